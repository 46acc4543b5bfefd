#include "interpreter/solver/sat/circuit.h"

#include <string.h>

enum { LIMIT_GATES = 50 << 20, LITERAL_SKETCHED = 2 };

static Literal add_gate(Circuit *circuit, Gate gate)
{
    if (circuit->gates.count == LIMIT_GATES)
        arena_abandon(circuit->arena, "the rules are too large for the solver");
    array_push(circuit->arena, &circuit->gates, gate);
    return 2 * (circuit->gates.count - 1);
}

Circuit *circuit_create(Arena *arena, bool is_sketch)
{
    Circuit *circuit = arena_new(arena, Circuit, 1);
    *circuit = (Circuit){arena, .is_sketch = is_sketch};
    add_gate(circuit, (Gate){0});
    return circuit;
}

Literal circuit_input(Circuit *circuit)
{
    if (circuit->is_sketch)
        return LITERAL_SKETCHED;
    array_push(circuit->arena, &circuit->inputs, circuit->gates.count);
    return add_gate(circuit, (Gate){0});
}

/* Millions of gates pass through here, so this is quicker than table_hash(). */
static uint32_t hash_of(Gate gate)
{
    const uint64_t golden = 0x9e3779b97f4a7c15U;
    const uint64_t pair = ((uint64_t)gate.condition << 32 | gate.then) * golden;
    return (uint32_t)(((pair >> 29 ^ pair) + gate.otherwise) * golden >> 32);
}

static Literal intern(Circuit *circuit, Gate gate)
{
    const uint32_t hash = hash_of(gate);
    Probe probe = table_probe(&circuit->index, hash);
    for (uint32_t known; (known = table_next(&probe)) != NONE;)
        if (memcmp(&circuit->gates.items[known], &gate, sizeof gate) == 0)
            return 2 * known;
    table_insert(circuit->arena, &circuit->index, hash, circuit->gates.count);
    return add_gate(circuit, gate);
}

/* What a branch comes to, given that it is taken only while `known` holds. */
static Literal knowing(Literal known, Literal branch)
{
    if (literal_gate(branch) != literal_gate(known))
        return branch;
    return branch == known ? LITERAL_TRUE : LITERAL_FALSE;
}

Literal circuit_if(Circuit *circuit, Literal condition, Literal then, Literal otherwise)
{
    if (literal_holds_at_rest(condition))
        return circuit_if(circuit, literal_not(condition), otherwise, then);
    if (condition == LITERAL_FALSE)
        return otherwise;
    if (circuit->is_sketch)
        return then == otherwise ? then : LITERAL_SKETCHED;
    then = knowing(condition, then);
    otherwise = knowing(literal_not(condition), otherwise);
    if (then == otherwise)
        return then;
    if (literal_holds_at_rest(otherwise))
        return literal_not(
            circuit_if(circuit, condition, literal_not(then), literal_not(otherwise)));
    if (then == LITERAL_TRUE && otherwise == LITERAL_FALSE)
        return condition;
    return intern(circuit, (Gate){condition, then, otherwise});
}

Literal circuit_and(Circuit *circuit, Literal a, Literal b)
{
    return circuit_if(circuit, a < b ? a : b, a < b ? b : a, LITERAL_FALSE);
}

Literal circuit_or(Circuit *circuit, Literal a, Literal b)
{
    return literal_not(circuit_and(circuit, literal_not(a), literal_not(b)));
}

Literal circuit_implies(Circuit *circuit, Literal a, Literal b)
{
    return circuit_or(circuit, literal_not(a), b);
}

Literal circuit_same(Circuit *circuit, Literal a, Literal b)
{
    return circuit_if(circuit, a, b, literal_not(b));
}

bool circuit_split(const Circuit *circuit, Literal literal, Literal parts[static 2])
{
    const Gate gate = circuit->gates.items[literal_gate(literal)];
    const Literal then = gate.then ^ literal % 2;
    const Literal otherwise = gate.otherwise ^ literal % 2;
    parts[0] = then == LITERAL_FALSE ? literal_not(gate.condition) : gate.condition;
    parts[1] = then == LITERAL_FALSE ? otherwise : then;
    return gate.condition != LITERAL_FALSE && (then == LITERAL_FALSE || otherwise == LITERAL_FALSE);
}

bool circuit_contradicts_itself(const Circuit *circuit, Literal literal)
{
    enum { MOST_IMPLIED = 64 };
    Literal implied[MOST_IMPLIED] = {literal};
    uint32_t count = 1;
    for (uint32_t at = 0; at < count && count + 2 <= MOST_IMPLIED; at++) {
        if (!circuit_split(circuit, implied[at], implied + count))
            continue;
        count += 2;
        for (uint32_t earlier = 0; earlier < count; earlier++)
            if (literal_not(implied[earlier]) == implied[count - 1] ||
                literal_not(implied[earlier]) == implied[count - 2])
                return true;
    }
    return literal == LITERAL_FALSE;
}

void circuit_simulate(const Circuit *circuit, Lanes *lanes)
{
    lanes[0] = 0;
    for (uint32_t at = 1; at < circuit->gates.count; at++) {
        const Gate *gate = &circuit->gates.items[at];
        if (gate->condition == LITERAL_FALSE)
            continue;
        const Lanes condition = lanes_of(lanes, gate->condition);
        lanes[at] = (condition & lanes_of(lanes, gate->then)) |
                    (~condition & lanes_of(lanes, gate->otherwise));
    }
}

void circuit_trace(const Circuit *circuit, const Lanes *lanes, Lanes *marks)
{
    for (uint32_t at = circuit->gates.count; at-- > 1;) {
        const Gate *gate = &circuit->gates.items[at];
        const Lanes condition = lanes_of(lanes, gate->condition);
        marks[literal_gate(gate->condition)] |= marks[at];
        marks[literal_gate(gate->then)] |= marks[at] & condition;
        marks[literal_gate(gate->otherwise)] |= marks[at] & ~condition;
    }
}
