#include "interpreter/solver/prover.h"

#include "common/process.h"
#include "interpreter/solver/optimize.h"
#include "interpreter/solver/replay.h"

#include <string.h>

enum {
    SPARSEST = 7,       /* in random runs, as few as one input in 2^7 is false */
    FIRST_SAMPLES = 32, /* how often all densities are tried before the first search */
    MOST_RETREATS = 4,  /* from runs that break a rule, before they are given up */
};

struct Prover {
    Arena *arena;
    const SatLibrary *library;
    Engine *engine;
    Encoding *encoding;
    unsigned seconds;
    Sat *sat;

    uint32_t gates; /* how many there were at the start; later ones are not tracked */
    Literal valid;  /* the model is exact, and obeys all rules */
    Lanes *lanes;
    Lanes *blame;    /* by gate: the runs in which it helps to break a rule */
    Lanes *seen;     /* by literal: nonzero once it has held in a valid model */
    bool *is_leader; /* by gate: the first input of a question, which says if it is answered */
    uint64_t dice;
};

/* The generator is xorshift64. */
static Lanes roll(Prover *prover)
{
    prover->dice ^= prover->dice << 13;
    prover->dice ^= prover->dice >> 7;
    return prover->dice ^= prover->dice << 17;
}

/* Lanes of which about one in 2^rarity is set. */
static Lanes roll_rare(Prover *prover, unsigned rarity)
{
    Lanes lanes = roll(prover);
    while (--rarity > 0)
        lanes &= roll(prover);
    return lanes;
}

static void remember(const Prover *prover, const Lanes *lanes, Lanes valid)
{
    for (size_t gate = 0; gate < prover->gates; gate++) {
        prover->seen[2 * gate] |= lanes[gate] & valid;
        prover->seen[2 * gate + 1] |= ~lanes[gate] & valid;
    }
}

/* In each run, gives the inputs behind a broken rule their values in the model, or at rest. */
static void retreat(const Prover *prover, const Circuit *circuit, const Lanes *model)
{
    Lanes *blame = memset(prover->blame, 0, prover->gates * sizeof *blame);
    array_each (const Rule, rule, &prover->encoding->rules)
        if (!rule->is_advisory)
            blame[literal_gate(rule->holds)] |= ~lanes_of(prover->lanes, rule->holds);
    circuit_trace(circuit, prover->lanes, blame);
    array_each (const uint32_t, input, &circuit->inputs) {
        if (model && model_holds(model, 2 * *input))
            prover->lanes[*input] |= blame[*input];
        else
            prover->lanes[*input] &= ~blame[*input];
    }
    circuit_simulate(circuit, prover->lanes);
}

/* Runs 64 configurations that keep a model's answers, if there is one, and mostly say y besides. */
static void vary(Prover *prover, const Lanes *model, unsigned rarity)
{
    Circuit circuit = *prover->encoding->circuit;
    circuit.gates.count = prover->gates;
    bool keeps = false;
    array_each (const uint32_t, input, &circuit.inputs) {
        if (prover->is_leader[*input])
            keeps = model && model_holds(model, 2 * *input);
        prover->lanes[*input] = keeps ? 0 - (model[*input] & 1) : ~roll_rare(prover, rarity);
    }
    prover->lanes[literal_gate(prover->encoding->terms.relaxed)] = 0;
    circuit_simulate(&circuit, prover->lanes);
    for (unsigned round = 0; round < MOST_RETREATS && ~lanes_of(prover->lanes, prover->valid);
         round++)
        retreat(prover, &circuit, model);
    remember(prover, prover->lanes, lanes_of(prover->lanes, prover->valid));
}

static void explore(Prover *prover, const Lanes *model)
{
    for (unsigned rarity = 1; rarity <= SPARSEST; rarity++)
        vary(prover, model, rarity);
}

static Sat *start_solver(const Prover *prover, Arena *arena)
{
    Sat *sat = sat_create(arena, prover->library, prover->encoding->circuit);
    array_each (const Rule, rule, &prover->encoding->rules)
        if (!rule->is_advisory)
            sat_require(sat, rule->holds);
    return sat;
}

Prover *prover_create(Arena *arena, const SatLibrary *library, Engine *engine, Encoding *encoding,
                      unsigned seconds)
{
    Prover *prover = arena_new(arena, Prover, 1);
    *prover = (Prover){arena,
                       library,
                       engine,
                       encoding,
                       seconds,
                       .valid = encoding->terms.exact,
                       .dice = 0x9e3779b97f4a7c15U};
    array_each (const Rule, rule, &encoding->rules)
        if (!rule->is_advisory)
            prover->valid = circuit_and(encoding->circuit, prover->valid, rule->holds);
    prover->sat = start_solver(prover, arena);

    const size_t gates = prover->gates = encoding->circuit->gates.count;
    prover->lanes = arena_new(arena, Lanes, gates);
    prover->blame = arena_new(arena, Lanes, gates);
    prover->seen = arena_new(arena, Lanes, 2 * gates);
    prover->is_leader = arena_new(arena, bool, gates);
    for (SymbolId symbol = 0; symbol < encoding->rulebase->symbols.count; symbol++)
        prover->is_leader[literal_gate(encoding->answered[symbol])] = true;
    for (unsigned round = 0; round < FIRST_SAMPLES; round++)
        explore(prover, NULL);
    return prover;
}

static bool engine_agrees(const Prover *prover, const Lanes *model)
{
    Arena *scratch = arena_child(prover->arena);
    const bool agrees = replay_model(scratch, prover->engine, prover->encoding, model,
                                     &(Requests){0}, &(Requests){0});
    engine_roll_back(prover->engine);
    arena_free(scratch);
    return agrees;
}

Verdict prover_decide(Prover *prover, Literal literal)
{
    if (literal == LITERAL_FALSE)
        return VERDICT_IMPOSSIBLE;
    if (prover->seen[literal])
        return VERDICT_POSSIBLE;
    sat_stop_at(prover->sat, process_clock() + prover->seconds);
    const Verdict verdict = encoding_solve(prover->encoding, prover->sat, literal);
    if (verdict == VERDICT_IMPOSSIBLE)
        sat_require(prover->sat, literal_not(literal));
    if (verdict != VERDICT_POSSIBLE)
        return verdict;

    const Lanes *model = sat_model(prover->sat);
    if (!engine_agrees(prover, model))
        return VERDICT_UNDECIDED;
    remember(prover, model, 1);
    explore(prover, model);
    return verdict;
}

bool prover_demonstrate(const Prover *prover, Arena *arena, Literal literal, Requests *answers)
{
    const Encoding *encoding = prover->encoding;
    Sat *sat = start_solver(prover, arena);
    sat_stop_at(sat, process_clock() + prover->seconds);
    sat_require(sat, literal);
    sat_require(sat, encoding->terms.exact);
    engine_begin(prover->engine);
    if (sat_solve(sat, &(Literals){0}) != VERDICT_POSSIBLE)
        return false;

    /* If time runs out on this, the latest model still makes the point. */
    Literals wishes = {0};
    for (SymbolId symbol = 0; symbol < encoding->rulebase->symbols.count; symbol++)
        array_push(arena, &wishes, literal_not(encoding->answered[symbol]));
    optimize_count(&(Optimizer){arena, encoding->circuit, sat}, &wishes, USUAL_PATIENCE);
    return replay_model(arena, prover->engine, encoding, sat_model(sat), &(Requests){0}, answers);
}
