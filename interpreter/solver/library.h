/* What the module "sat" provides: an incremental SAT solver that tries false before true. */
#ifndef INTERPRETER_SOLVER_LIBRARY_H
#define INTERPRETER_SOLVER_LIBRARY_H

#include "common/arena.h"

#include <stdbool.h>

typedef enum { VERDICT_POSSIBLE, VERDICT_IMPOSSIBLE, VERDICT_UNDECIDED } Verdict;

typedef struct {
    /*
     * The solver lives as long as the arena. A search gives up when `should_stop`, which it calls
     * now and then, returns nonzero.
     */
    void *(*create)(Arena *arena, int (*should_stop)(void *context), void *context);

    void (*add)(void *solver, int number);    /* a zero ends the clause */
    void (*assume)(void *solver, int number); /* for the next search only */
    Verdict (*solve)(void *solver);

    bool (*holds)(void *solver, int variable); /* in the solution */
    bool (*blames)(void *solver, int number);  /* the assumption helped to rule out a solution */
} SatLibrary;

extern const SatLibrary sat_module;

#endif
