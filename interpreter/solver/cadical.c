/* The module "sat", made of CaDiCaL. */
#include "interpreter/solver/library.h"

#include <ccadical.h>

static void *create(int (*should_stop)(void *context), void *context)
{
    CCaDiCaL *solver = ccadical_init();
    ccadical_set_option(solver, "quiet", 1);
    ccadical_set_option(solver, "phase", 0);
    ccadical_set_option(solver, "forcephase", 1);
    ccadical_set_option(solver, "lucky", 0);
    ccadical_set_terminate(solver, context, should_stop);
    return solver;
}

static void release(void *solver)
{
    ccadical_release(solver);
}

static void add(void *solver, int number)
{
    ccadical_add(solver, number);
}

static void assume(void *solver, int number)
{
    ccadical_assume(solver, number);
}

static Verdict solve(void *solver)
{
    enum { SATISFIABLE = 10, UNSATISFIABLE = 20 };
    const int result = ccadical_solve(solver);
    if (result == SATISFIABLE)
        return VERDICT_POSSIBLE;
    return result == UNSATISFIABLE ? VERDICT_IMPOSSIBLE : VERDICT_UNDECIDED;
}

static bool holds(void *solver, int variable)
{
    return ccadical_val(solver, variable) > 0;
}

static bool blames(void *solver, int number)
{
    return ccadical_failed(solver, number);
}

const SatLibrary sat_module = {create, release, add, assume, solve, holds, blames};
