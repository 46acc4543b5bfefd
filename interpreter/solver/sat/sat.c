#include "interpreter/solver/sat/sat.h"

#include "common/module.h"
#include "common/process.h"
#include "interpreter/solver/sat/cnf.h"

/* A long chain of rules would come in one by one. After this many rounds, all come in. */
enum { MOST_LAZY_ROUNDS = 32 };

typedef ARRAY(Lanes) Run;

struct Sat {
    Arena *arena;
    const SatLibrary *library;
    void *solver;
    Cnf cnf;
    Literals withheld; /* required, but not yet given to the library */
    Run trial;         /* of the library's latest solution, which may break what is withheld */
    Run model;
    double deadline;
    int most_conflicts;
    const atomic_bool *stop_flag; /* or NULL */
};

const SatLibrary *sat_load_library(Arena *arena, const char **problem)
{
    return module_load(arena, "sat", "libcadical-dev", problem);
}

static int is_out_of_time(void *context)
{
    const Sat *sat = context;
    return process_clock() > sat->deadline || (sat->stop_flag && *sat->stop_flag);
}

static void abandon(void *context)
{
    const Sat *sat = context;
    arena_abandon(sat->arena, "out of memory");
}

Sat *sat_create(Arena *arena, const SatLibrary *library, const Circuit *circuit)
{
    Sat *sat = arena_new(arena, Sat, 1);
    SatSolver *solver = arena_new(arena, SatSolver, 1);
    *solver = (SatSolver){is_out_of_time, abandon, .context = sat};
    *sat = (Sat){arena, library, solver, .cnf = {arena, circuit, library->add, .receiver = solver},
                 .most_conflicts = -1};
    arena_defer(arena, library->release, solver);
    library->start(solver);
    return sat;
}

void sat_stop_at(Sat *sat, double deadline)
{
    sat->deadline = deadline;
}

void sat_stop_on(Sat *sat, const atomic_bool *flag)
{
    sat->stop_flag = flag;
}

void sat_stop_after(Sat *sat, int conflicts)
{
    sat->most_conflicts = conflicts;
}

bool sat_knows(const Sat *sat, Literal literal)
{
    return cnf_find(&sat->cnf, literal) != 0;
}

bool sat_borders_on(const Sat *sat, Literal literal)
{
    const Gate *gate = &sat->cnf.circuit->gates.items[literal_gate(literal)];
    const Literal parts[] = {literal, gate->condition, gate->then, gate->otherwise};
    for (size_t at = 0; at < COUNT_OF(parts); at++)
        if (parts[at] > LITERAL_TRUE && sat_knows(sat, parts[at]))
            return true;
    return false;
}

void sat_learn(Sat *sat, Literal literal)
{
    cnf_define(&sat->cnf, literal);
}

bool sat_refutes(const Sat *sat, Literal literal)
{
    return sat_knows(sat, literal) &&
           sat->library->refutes(sat->solver, cnf_find(&sat->cnf, literal));
}

uint32_t sat_size(const Sat *sat)
{
    return (uint32_t)sat->cnf.variables;
}

static void enforce(Sat *sat, Literal literal)
{
    cnf_add_clause(&sat->cnf, cnf_define(&sat->cnf, literal), 0, 0);
}

void sat_require(Sat *sat, Literal literal)
{
    if (sat_knows(sat, literal) || !literal_holds_at_rest(literal))
        enforce(sat, literal);
    else if (literal != LITERAL_TRUE)
        array_push(sat->arena, &sat->withheld, literal);
}

/* Defines the literals that fail in the trial, or all. Returns whether there were any. */
static bool define_failed(Sat *sat, const Literals *literals, bool all)
{
    bool found = false;
    array_each (const Literal, literal, literals) {
        const bool fails = !model_holds(sat->trial.items, *literal);
        if (fails || all)
            cnf_define(&sat->cnf, *literal);
        found |= fails;
    }
    return found;
}

/* Gives the library what its latest solution broke. Returns whether there was anything. */
static bool refine(Sat *sat, const Literals *assumptions, bool all)
{
    const bool requirement_fails = define_failed(sat, &sat->withheld, all);
    const bool assumption_fails = define_failed(sat, assumptions, all);
    uint32_t kept = 0;
    array_each (const Literal, literal, &sat->withheld) {
        if (sat_knows(sat, *literal))
            enforce(sat, *literal);
        else
            sat->withheld.items[kept++] = *literal;
    }
    sat->withheld.count = kept;
    return requirement_fails || assumption_fails;
}

/* Solves for those of the requirements and assumptions that are defined by now. */
static Verdict solve_defined(Sat *sat, const Literals *assumptions)
{
    array_each (const Literal, literal, assumptions)
        if (sat_knows(sat, *literal))
            sat->library->assume(sat->solver, cnf_find(&sat->cnf, *literal));
    return sat->library->solve(sat->solver, sat->most_conflicts);
}

static void cover_circuit(const Sat *sat, Run *run)
{
    while (run->count < sat->cnf.circuit->gates.count)
        array_push(sat->arena, run, 0);
}

static void run_solution(Sat *sat)
{
    const Circuit *circuit = sat->cnf.circuit;
    cover_circuit(sat, &sat->trial);
    array_each (const uint32_t, input, &circuit->inputs) {
        const int variable = cnf_find(&sat->cnf, 2 * *input);
        sat->trial.items[*input] = variable && sat->library->holds(sat->solver, variable);
    }
    circuit_simulate(circuit, sat->trial.items);
}

Verdict sat_solve(Sat *sat, const Literals *assumptions)
{
    array_each (const Literal, literal, assumptions)
        if (!literal_holds_at_rest(*literal))
            cnf_define(&sat->cnf, *literal);
    unsigned rounds = 0;
    do {
        const Verdict verdict =
            is_out_of_time(sat) ? VERDICT_UNDECIDED : solve_defined(sat, assumptions);
        if (verdict != VERDICT_POSSIBLE)
            return verdict;
        run_solution(sat);
    } while (refine(sat, assumptions, ++rounds >= MOST_LAZY_ROUNDS));

    const Run spare = sat->model;
    sat->model = sat->trial;
    sat->trial = spare;
    return VERDICT_POSSIBLE;
}

const Lanes *sat_model(Sat *sat)
{
    if (sat->model.count < sat->cnf.circuit->gates.count) {
        cover_circuit(sat, &sat->model);
        circuit_simulate(sat->cnf.circuit, sat->model.items);
    }
    return sat->model.items;
}

bool sat_blames(const Sat *sat, Literal assumption)
{
    const int number = cnf_find(&sat->cnf, assumption);
    return number && sat->library->blames(sat->solver, number);
}
