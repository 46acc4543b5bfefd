/*
 * What the module "sat" provides: an incremental SAT solver that tries false before true. It uses
 * nothing of the program that loads it, so libcml can load it too, and solvers share no state.
 */
#ifndef INTERPRETER_SOLVER_SAT_LIBRARY_H
#define INTERPRETER_SOLVER_SAT_LIBRARY_H

#include <stdbool.h>

typedef enum { VERDICT_POSSIBLE, VERDICT_IMPOSSIBLE, VERDICT_UNDECIDED } Verdict;

typedef struct {
    int (*should_stop)(void *context);   /* is asked now and then; nonzero ends the search */
    void (*lacks_memory)(void *context); /* must not return */
    void *context;
    void *state; /* the module's own */
} SatSolver;

/* Each `solver` is a SatSolver. */
typedef struct {
    void (*start)(void *solver);
    void (*release)(void *solver); /* even if it never started, or ran out of memory */

    void (*add)(void *solver, int number);              /* a zero ends the clause */
    void (*assume)(void *solver, int number);           /* for the next search only */
    Verdict (*solve)(void *solver, int most_conflicts); /* negative for no limit */

    bool (*holds)(void *solver, int variable); /* in the solution */
    bool (*blames)(void *solver, int number);  /* the assumption helped to rule out a solution */
    bool (*refutes)(void *solver, int number); /* it knows by now that this never holds */
} SatLibrary;

extern const SatLibrary sat_module;

#endif
