#include "interpreter/solver/sat/cnf.h"

enum { SEVERAL = 2 };

void cnf_add_clause(Cnf *cnf, int a, int b, int c)
{
    const int numbers[] = {a, b, c};
    for (size_t at = 0; at < COUNT_OF(numbers); at++)
        if (numbers[at] != 0)
            cnf->add(cnf->receiver, numbers[at]);
    cnf->add(cnf->receiver, 0);
    cnf->clauses++;
}

/* The literal's number. A gate that is new gets a variable now, and its clauses later. */
static int number_of(Cnf *cnf, Literal literal)
{
    if (!cnf_find(cnf, literal)) {
        cnf->variable_of.items[literal_gate(literal)] = ++cnf->variables;
        array_push(cnf->arena, &cnf->pending, literal_gate(literal));
    }
    return cnf_find(cnf, literal);
}

/* Whether a literal is only a part of one conjunction, and can be merged into that. */
static bool merges(Cnf *cnf, Literal literal, Literal parts[static 2])
{
    uint8_t *readers = &cnf->readers.items[literal_gate(literal)];
    if (*readers != 1 || cnf_find(cnf, literal) || !circuit_split(cnf->circuit, literal, parts))
        return false;
    *readers = SEVERAL; /* so that no gate is written out over and over */
    return true;
}

static void define_and(Cnf *cnf, int result, const Literal parts[static 2])
{
    Literals *all = &cnf->conjuncts;
    all->count = 0;
    array_push(cnf->arena, all, parts[0]);
    array_push(cnf->arena, all, parts[1]);
    for (uint32_t at = 0; at < all->count; at++) {
        for (Literal inner[2]; merges(cnf, all->items[at], inner);) {
            all->items[at] = inner[0];
            array_push(cnf->arena, all, inner[1]);
        }
        cnf_add_clause(cnf, -result, number_of(cnf, all->items[at]), 0);
    }
    array_each (const Literal, conjunct, all)
        cnf->add(cnf->receiver, -cnf_find(cnf, *conjunct));
    cnf_add_clause(cnf, result, 0, 0);
}

static void define_if(Cnf *cnf, int result, Gate gate)
{
    const int condition = number_of(cnf, gate.condition);
    const int then = number_of(cnf, gate.then);
    const int otherwise = number_of(cnf, gate.otherwise);
    cnf_add_clause(cnf, -condition, -then, result);
    cnf_add_clause(cnf, -condition, then, -result);
    cnf_add_clause(cnf, condition, -otherwise, result);
    cnf_add_clause(cnf, condition, otherwise, -result);
}

static void define_gate(Cnf *cnf, uint32_t at)
{
    const Gate gate = cnf->circuit->gates.items[at];
    const int result = cnf->variable_of.items[at];
    Literal parts[2];
    if (at == 0)
        cnf_add_clause(cnf, -result, 0, 0);
    else if (circuit_split(cnf->circuit, 2 * at, parts))
        define_and(cnf, result, parts);
    else if (circuit_split(cnf->circuit, literal_not(2 * at), parts))
        define_and(cnf, -result, parts);
    else if (gate.condition != LITERAL_FALSE)
        define_if(cnf, result, gate);
}

static void cover_circuit(Cnf *cnf)
{
    for (uint32_t at = cnf->variable_of.count; at < cnf->circuit->gates.count; at++) {
        const Gate *gate = &cnf->circuit->gates.items[at];
        const Literal inputs[] = {gate->condition, gate->then, gate->otherwise};
        array_push(cnf->arena, &cnf->variable_of, 0);
        array_push(cnf->arena, &cnf->readers, 0);
        for (size_t each = 0; each < COUNT_OF(inputs); each++) {
            uint8_t *readers = &cnf->readers.items[literal_gate(inputs[each])];
            *readers = *readers == 0 ? 1 : SEVERAL;
        }
    }
}

int cnf_define(Cnf *cnf, Literal literal)
{
    cover_circuit(cnf);
    const int number = number_of(cnf, literal);
    while (cnf->pending.count > 0)
        define_gate(cnf, array_pop(&cnf->pending));
    return number;
}
