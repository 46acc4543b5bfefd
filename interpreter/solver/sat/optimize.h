/* Searches for the best model, or the shortest reason that there is none. */
#ifndef INTERPRETER_SOLVER_SAT_OPTIMIZE_H
#define INTERPRETER_SOLVER_SAT_OPTIMIZE_H

#include "interpreter/solver/sat/sat.h"

typedef struct {
    Arena *arena;
    Circuit *circuit;
    Sat *sat;
} Optimizer;

enum { USUAL_PATIENCE = 300 };

/*
 * Goes from the latest model, which must meet all requirements, to one in which as many wishes hold
 * as can, and requires later models to do as well. Calls in turn therefore rank their wishes. After
 * `patience` conflicts among several wishes, a good model will do.
 */
Verdict optimize_count(const Optimizer *optimizer, const Literals *wishes, uint32_t patience);

/*
 * Of assumptions that the latest search found impossible, keeps only some that still are. None of
 * those can be spared, unless time runs out.
 */
void optimize_blame(const Optimizer *optimizer, Literals *assumptions);

#endif
