/*
 * Copies the gates that some literals read into a small circuit of their own. A search of that
 * costs the same however large the rulebase is.
 */
#ifndef INTERPRETER_CHECK_PROVER_EXCERPT_H
#define INTERPRETER_CHECK_PROVER_EXCERPT_H

#include "interpreter/solver/encoder/encoding.h"

/* Its arrays are as large as the circuit, so one serves for excerpt after excerpt. */
typedef struct {
    Arena *arena;
    const Encoding *encoding;
    SymbolId *questions; /* by gate before `end_of_answers`: whose answer it is part of, or NONE */
    bool *is_met;        /* by gate */
    Literal *copies;     /* by gate: what stands for it. Zero is false, as the gate is at rest */

    Indices met;     /* the gates that have been come upon */
    Indices pending; /* a heap of the complements of those not yet taken, so the latest is first */
    Indices taken;
    Indices symbols; /* whose answers are among the taken */
} Excerpt;

/* It knows the literals that exist by now. */
Excerpt *excerpt_create(Arena *arena, const Encoding *encoding);

/* Begins another excerpt. */
void excerpt_clear(Excerpt *excerpt);

/*
 * Takes what a literal reads, up to so many more gates, the nearest first. An answer is taken whole
 * and does not count. Returns whether nothing is left out.
 */
bool excerpt_take(Excerpt *excerpt, Literal literal, uint32_t most_gates);

/* Copies what is taken, with all else at rest, and puts `symbols` in order. */
Circuit *excerpt_copy(Excerpt *excerpt, Arena *arena);

/* What stands for a literal in the copy. */
static inline Literal excerpt_literal(const Excerpt *excerpt, Literal literal)
{
    return excerpt->copies[literal_gate(literal)] ^ literal % 2;
}

#endif
