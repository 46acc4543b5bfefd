#include "interpreter/solver/sat.h"

#include "common/module.h"
#include "common/process.h"
#include "interpreter/solver/cnf.h"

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
};

const SatLibrary *sat_load_library(Arena *arena, const char **problem)
{
    return module_load(arena, "sat", "libcadical-dev", problem);
}

static int is_out_of_time(void *context)
{
    const Sat *sat = context;
    return process_clock() > sat->deadline;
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
    *sat = (Sat){arena, library, solver, .cnf = {arena, circuit, library->add, .receiver = solver}};
    arena_defer(arena, library->release, solver);
    library->start(solver);
    return sat;
}

void sat_allow(Sat *sat, unsigned seconds)
{
    sat->deadline = process_clock() + seconds;
}

void sat_require(Sat *sat, Literal literal)
{
    if (literal != LITERAL_TRUE)
        array_push(sat->arena, &sat->withheld, literal);
}

/* Defines the literals that are false in a run, or at rest. Returns whether there were any. */
static bool define_false_ones(Sat *sat, const Literals *literals, const Lanes *run)
{
    bool found = false;
    array_each (const Literal, literal, literals) {
        if (run ? model_holds(run, *literal) : literal_holds_at_rest(*literal))
            continue;
        cnf_define(&sat->cnf, *literal);
        found = true;
    }
    return found;
}

static bool define_what_fails(Sat *sat, const Literals *assumptions, const Lanes *run)
{
    const bool requirement_fails = define_false_ones(sat, &sat->withheld, run);
    return define_false_ones(sat, assumptions, run) || requirement_fails;
}

static void define_all(Sat *sat, const Literals *literals)
{
    array_each (const Literal, literal, literals)
        cnf_define(&sat->cnf, *literal);
}

/* Solves for those of the requirements and assumptions that are defined by now. */
static Verdict solve_defined(Sat *sat, const Literals *assumptions)
{
    uint32_t kept = 0;
    array_each (const Literal, literal, &sat->withheld) {
        if (cnf_find(&sat->cnf, *literal))
            cnf_add_clause(&sat->cnf, cnf_find(&sat->cnf, *literal), 0, 0);
        else
            sat->withheld.items[kept++] = *literal;
    }
    sat->withheld.count = kept;
    array_each (const Literal, literal, assumptions)
        if (cnf_find(&sat->cnf, *literal))
            sat->library->assume(sat->solver, cnf_find(&sat->cnf, *literal));
    return sat->library->solve(sat->solver);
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
    define_what_fails(sat, assumptions, NULL);
    unsigned round = 0;
    do {
        if (++round > MOST_LAZY_ROUNDS) {
            define_all(sat, &sat->withheld);
            define_all(sat, assumptions);
        }
        const Verdict verdict =
            is_out_of_time(sat) ? VERDICT_UNDECIDED : solve_defined(sat, assumptions);
        if (verdict != VERDICT_POSSIBLE)
            return verdict;
        run_solution(sat);
    } while (define_what_fails(sat, assumptions, sat->trial.items));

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
