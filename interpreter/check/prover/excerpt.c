#include "interpreter/check/prover/excerpt.h"

#include <stdlib.h>

Excerpt *excerpt_create(Arena *arena, const Encoding *encoding)
{
    SymbolId *questions = array_of_none(arena, encoding->end_of_answers);
    for (SymbolId symbol = 0; symbol < encoding->rulebase->symbols.count; symbol++)
        if (encoding->answered[symbol] != LITERAL_FALSE)
            questions[literal_gate(encoding->answered[symbol])] = symbol;
    for (uint32_t gate = 1; gate < encoding->end_of_answers; gate++)
        if (questions[gate] == NONE)
            questions[gate] = questions[gate - 1];

    const uint32_t gates = encoding->circuit->gates.count;
    Excerpt *excerpt = arena_new(arena, Excerpt, 1);
    *excerpt = (Excerpt){arena, encoding, questions, .is_met = arena_new(arena, bool, gates),
                         .copies = arena_new(arena, Literal, gates)};
    return excerpt;
}

void excerpt_clear(Excerpt *excerpt)
{
    array_each (const uint32_t, gate, &excerpt->met) {
        excerpt->is_met[*gate] = false;
        excerpt->copies[*gate] = LITERAL_FALSE;
    }
    excerpt->met.count = 0;
    excerpt->pending.count = 0;
    excerpt->taken.count = 0;
    excerpt->symbols.count = 0;
}

static SymbolId question_of(const Excerpt *excerpt, uint32_t gate)
{
    return gate < excerpt->encoding->end_of_answers ? excerpt->questions[gate] : NONE;
}

static void mark_met(Excerpt *excerpt, uint32_t gate)
{
    excerpt->is_met[gate] = true;
    array_push(excerpt->arena, &excerpt->met, gate);
}

static void take_answer(Excerpt *excerpt, SymbolId symbol)
{
    const uint32_t first = literal_gate(excerpt->encoding->answered[symbol]);
    array_push(excerpt->arena, &excerpt->symbols, symbol);
    for (uint32_t gate = first; question_of(excerpt, gate) == symbol; gate++) {
        mark_met(excerpt, gate);
        array_push(excerpt->arena, &excerpt->taken, gate);
    }
}

static void meet(Excerpt *excerpt, Literal literal)
{
    const uint32_t gate = literal_gate(literal);
    if (gate == 0 || excerpt->is_met[gate])
        return;
    const SymbolId question = question_of(excerpt, gate);
    if (question != NONE) {
        take_answer(excerpt, question);
    } else {
        mark_met(excerpt, gate);
        heap_push(excerpt->arena, &excerpt->pending, ~gate);
    }
}

bool excerpt_take(Excerpt *excerpt, Literal literal, uint32_t most_gates)
{
    const Gate *gates = excerpt->encoding->circuit->gates.items;
    meet(excerpt, literal);
    for (uint32_t count = 0; count < most_gates && excerpt->pending.count > 0; count++) {
        const uint32_t gate = ~heap_pop(&excerpt->pending);
        array_push(excerpt->arena, &excerpt->taken, gate);
        meet(excerpt, gates[gate].condition);
        meet(excerpt, gates[gate].then);
        meet(excerpt, gates[gate].otherwise);
    }
    return excerpt->pending.count == 0;
}

static int compare_indices(const void *a, const void *b)
{
    const uint32_t left = *(const uint32_t *)a;
    const uint32_t right = *(const uint32_t *)b;
    return (left > right) - (left < right);
}

static void sort(Indices *indices)
{
    if (indices->count > 1)
        qsort(indices->items, indices->count, sizeof *indices->items, compare_indices);
}

Circuit *excerpt_copy(Excerpt *excerpt, Arena *arena)
{
    Circuit *circuit = circuit_create(arena, false);
    sort(&excerpt->symbols);
    sort(&excerpt->taken);
    array_each (const uint32_t, at, &excerpt->taken) {
        const Gate gate = excerpt->encoding->circuit->gates.items[*at];
        if (gate.condition == LITERAL_FALSE)
            excerpt->copies[*at] = circuit_input(circuit);
        else
            excerpt->copies[*at] = circuit_if(circuit, excerpt_literal(excerpt, gate.condition),
                                              excerpt_literal(excerpt, gate.then),
                                              excerpt_literal(excerpt, gate.otherwise));
    }
    return circuit;
}
