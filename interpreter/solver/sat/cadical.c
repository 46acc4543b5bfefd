/* The module "sat", made of CaDiCaL. */
#include "interpreter/solver/sat/library.h"

#include <ccadical.h>
#include <stddef.h>

/* The solver that this thread called last. Operator new has no other way to know. */
static _Thread_local SatSolver *busy;

/*
 * C cannot catch the exception that operator new throws, and a new handler would be that of the
 * whole process. So the linker sends CaDiCaL's allocations, and no others, through here. The names
 * are those of the C++ ABI; CMakeLists.txt supplies the letter that it has for size_t.
 */
extern const char nothrow __asm__("_ZSt7nothrow");
void *new_or_null(size_t size, const void *tag) __asm__("_Znw" SIZE_LETTER "RKSt9nothrow_t");
void *new_array_or_null(size_t size, const void *tag) __asm__("_Zna" SIZE_LETTER "RKSt9nothrow_t");
void *new_object(size_t size) __asm__("__wrap__Znw" SIZE_LETTER);
void *new_array(size_t size) __asm__("__wrap__Zna" SIZE_LETTER);

static void *checked(void *memory)
{
    if (!memory) {
        busy->state = NULL; /* it may now be in any state, so it cannot even be released */
        busy->lacks_memory(busy->context);
    }
    return memory;
}

void *new_object(size_t size)
{
    return checked(new_or_null(size, &nothrow));
}

void *new_array(size_t size)
{
    return checked(new_array_or_null(size, &nothrow));
}

static CCaDiCaL *enter(void *solver)
{
    busy = solver;
    return busy->state;
}

static void start(void *solver)
{
    enter(solver);
    CCaDiCaL *cadical = busy->state = ccadical_init();
    ccadical_set_option(cadical, "quiet", 1);
    ccadical_set_option(cadical, "phase", 0);
    ccadical_set_option(cadical, "forcephase", 1);
    ccadical_set_option(cadical, "lucky", 0);
    /* Thousands of easy searches would each have to undo what was simplified away before. */
    ccadical_set_option(cadical, "inprocessing", 0);
    ccadical_set_terminate(cadical, busy->context, busy->should_stop);
}

static void release(void *solver)
{
    if (enter(solver))
        ccadical_release(enter(solver));
}

static void add(void *solver, int number)
{
    ccadical_add(enter(solver), number);
}

static void assume(void *solver, int number)
{
    ccadical_assume(enter(solver), number);
}

static Verdict solve(void *solver, int most_conflicts)
{
    enum { SATISFIABLE = 10, UNSATISFIABLE = 20 };
    ccadical_limit(enter(solver), "conflicts", most_conflicts);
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

static bool refutes(void *solver, int number)
{
    return ccadical_fixed(enter(solver), number) < 0;
}

const SatLibrary sat_module = {start, release, add, assume, solve, holds, blames, refutes};
