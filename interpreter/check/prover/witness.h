/* Turns a model into a short list of answers that a person can follow. */
#ifndef INTERPRETER_CHECK_PROVER_WITNESS_H
#define INTERPRETER_CHECK_PROVER_WITNESS_H

#include "interpreter/check/prover/prover.h"

typedef struct {
    Literal literal;
    const Lanes *model; /* in which it holds */
    bool is_shortest;   /* else it is enough that no answer can be left out */
} Exhibit;

/*
 * Finds answers under which the literal holds. Returns whether the engine has accepted them, in a
 * transaction that is still open. Either way, the caller rolls the engine back.
 */
bool witness_show(Arena *arena, const Prover *prover, Exhibit exhibit, Requests *answers);

#endif
