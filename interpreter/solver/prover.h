/*
 * Decides whether literals of an encoding can hold in a configuration that obeys the rules. The
 * cheap ways come first: the structure of the circuit, then every configuration seen so far, and
 * only then the solver. Each model that it finds is varied at random, to settle more.
 */
#ifndef INTERPRETER_SOLVER_PROVER_H
#define INTERPRETER_SOLVER_PROVER_H

#include "interpreter/solver/encoding.h"

typedef struct Prover Prover;

/* It knows the literals that exist by now. `seconds` is the limit for each search. */
Prover *prover_create(Arena *arena, const SatLibrary *library, Engine *engine, Encoding *encoding,
                      unsigned seconds);

Verdict prover_decide(Prover *prover, Literal literal);

/*
 * Finds few answers under which a literal holds. If it does, the engine has accepted them, in a
 * transaction that is still open. Either way, the caller rolls the engine back.
 */
bool prover_demonstrate(const Prover *prover, Arena *arena, Literal literal, Requests *answers);

#endif
