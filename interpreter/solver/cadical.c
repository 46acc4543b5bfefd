/* The module "sat", made of CaDiCaL. */
#include "interpreter/solver/library.h"

#include <ccadical.h>

typedef struct {
    CCaDiCaL *cadical; /* NULL if it ran out of memory, since it may then be in any state */
    Arena *arena;
} Solver;

/* std::set_new_handler(), by the name that the C++ ABI gives it. */
typedef void NewHandler(void);
NewHandler *set_new_handler(NewHandler *handler) __asm__("_ZSt15set_new_handlerPFvvE");

/* The one that was called last. A new handler has no other way to know. */
static Solver *busy;

static void on_lack_of_memory(void)
{
    busy->cadical = NULL;
    arena_abandon(busy->arena, "out of memory");
}

static CCaDiCaL *enter(void *solver)
{
    busy = solver;
    return busy->cadical;
}

static void release(void *solver)
{
    if (enter(solver))
        ccadical_release(enter(solver));
}

static void *create(Arena *arena, int (*should_stop)(void *context), void *context)
{
    Solver *solver = arena_new(arena, Solver, 1);
    solver->arena = arena;
    arena_defer(arena, release, solver);
    busy = solver;
    set_new_handler(on_lack_of_memory);
    solver->cadical = ccadical_init();
    ccadical_set_option(solver->cadical, "quiet", 1);
    ccadical_set_option(solver->cadical, "phase", 0);
    ccadical_set_option(solver->cadical, "forcephase", 1);
    ccadical_set_option(solver->cadical, "lucky", 0);
    ccadical_set_terminate(solver->cadical, context, should_stop);
    return solver;
}

static void add(void *solver, int number)
{
    ccadical_add(enter(solver), number);
}

static void assume(void *solver, int number)
{
    ccadical_assume(enter(solver), number);
}

static Verdict solve(void *solver)
{
    enum { SATISFIABLE = 10, UNSATISFIABLE = 20 };
    const int result = ccadical_solve(enter(solver));
    if (result == SATISFIABLE)
        return VERDICT_POSSIBLE;
    return result == UNSATISFIABLE ? VERDICT_IMPOSSIBLE : VERDICT_UNDECIDED;
}

static bool holds(void *solver, int variable)
{
    return ccadical_val(enter(solver), variable) > 0;
}

static bool blames(void *solver, int number)
{
    return ccadical_failed(enter(solver), number);
}

const SatLibrary sat_module = {create, add, assume, solve, holds, blames};
