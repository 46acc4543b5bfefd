/*
 * The last try at a fact that the solver has left open, as it does where arithmetic has too many
 * results to encode. The engine computes them for a bounded number of answers: each candidate of
 * each question that the fact reads, and then a few of those at a time.
 */
#ifndef INTERPRETER_CHECK_PROVER_SWEEP_H
#define INTERPRETER_CHECK_PROVER_SWEEP_H

#include "common/model/walker.h"
#include "interpreter/check/prover/claims.h"

/* Returns whether the fact has held. The engine must obey the rules, and is left as it was. */
bool sweep_finds(Arena *arena, Engine *engine, const Encoding *encoding, Walker *walker,
                 const Claim *claim, Fact fact);

#endif
