#include "interpreter/check/prover/prover.h"

#include "common/process.h"
#include "interpreter/solver/encoder/replay.h"
#include "interpreter/solver/sat/optimize.h"

static Sat *allow_time(const Prover *prover, Sat *sat)
{
    sat_stop_at(sat, process_clock() + prover->patience.seconds);
    sat_stop_on(sat, prover->patience.stop_flag);
    return sat;
}

Sat *prover_start_solver(const Prover *prover, Arena *arena)
{
    Sat *sat = sat_create(arena, prover->library, prover->encoding->circuit);
    array_each (const Rule, rule, &prover->encoding->rules)
        if (!rule->is_advisory)
            sat_require(sat, rule->holds);
    return allow_time(prover, sat);
}

Prover *prover_create(Arena *arena, const SatLibrary *library, Engine *engine, Encoding *encoding,
                      Patience patience)
{
    Prover *prover = arena_new(arena, Prover, 1);
    *prover = (Prover){arena,    library,  engine,
                       encoding, patience, .sampler = sampler_create(arena, encoding)};
    prover->neighbourhood = neighbourhood_create(arena, library, encoding);
    prover->sat = prover_start_solver(prover, arena);
    return prover;
}

/* The solver runs the whole circuit to find each rule that matters. Without rules it is quicker. */
static bool is_refuted_nearby(const Prover *prover, Literal literal)
{
    if (!prover->neighbourhood->has_rules)
        return false;
    Arena *scratch = arena_child(prover->arena);
    const Core core =
        neighbourhood_refute(prover->neighbourhood, scratch, &(Literals){&literal, 1, 1});
    arena_free(scratch);
    return core.is_found;
}

static bool holds_in_last_model(const Prover *prover, Literal literal)
{
    return prover->has_model && model_holds(sat_model(prover->sat), literal) &&
           model_holds(sat_model(prover->sat), prover->sampler->valid);
}

Verdict prover_find(Prover *prover, Literal literal, const Lanes **model)
{
    Sat *sat = prover->sat;
    Verdict verdict = VERDICT_POSSIBLE;
    if (circuit_contradicts_itself(prover->encoding->circuit, literal) ||
        is_refuted_nearby(prover, literal))
        return VERDICT_IMPOSSIBLE;
    if (!holds_in_last_model(prover, literal))
        verdict = encoding_solve(prover->encoding, allow_time(prover, sat), literal);
    if (verdict == VERDICT_IMPOSSIBLE)
        sat_require(sat, literal_not(literal));
    prover->has_model |= verdict == VERDICT_POSSIBLE;
    *model = verdict == VERDICT_POSSIBLE ? sat_model(sat) : NULL;
    return verdict;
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

/*
 * Along a chain, each model reaches only a little further than the last, while one for the far end
 * passes through all of it. So when models have become many, that is looked for now and then.
 */
static void look_ahead(Prover *prover)
{
    enum { FEW_MODELS = 16 };
    const uint32_t count = ++prover->models_learnt;
    const bool is_power_of_two = (count & (count - 1)) == 0;
    const Literal farthest = sampler_farthest(prover->sampler);
    if (count < FEW_MODELS || !is_power_of_two || farthest == LITERAL_FALSE)
        return;
    const Lanes *model;
    if (prover_find(prover, farthest, &model) == VERDICT_POSSIBLE && engine_agrees(prover, model))
        sampler_learn(prover->sampler, model);
}

Verdict prover_decide(Prover *prover, Literal literal)
{
    if (prover->sampler->seen[literal])
        return VERDICT_POSSIBLE;
    const Lanes *model;
    Verdict verdict = prover_find(prover, literal, &model);
    if (verdict == VERDICT_POSSIBLE && !engine_agrees(prover, model))
        verdict = VERDICT_UNDECIDED;
    if (verdict == VERDICT_POSSIBLE) {
        sampler_learn(prover->sampler, model);
        look_ahead(prover);
    } else {
        sampler_give_up(prover->sampler, literal);
    }
    return verdict;
}

bool prover_excludes(Prover *prover, Arena *arena, Literals *literals)
{
    if (literals->count == 0 || (literals->count == 1 && prover->sampler->seen[*literals->items]))
        return false;
    const Core nearby = neighbourhood_refute(prover->neighbourhood, arena, literals);
    if (nearby.is_found) {
        *literals = nearby.literals;
        return true;
    }
    Sat *sat = allow_time(prover, prover->sat);
    if (sat_solve(sat, literals) != VERDICT_IMPOSSIBLE)
        return false;
    optimize_blame(&(Optimizer){arena, prover->encoding->circuit, sat}, literals);
    return true;
}

Conflicts prover_blame_rules(Prover *prover, Arena *arena, Literal literal)
{
    const Encoding *encoding = prover->encoding;
    Conflicts blamed = {0};
    if (literal == LITERAL_FALSE)
        return blamed;
    const Core nearby =
        neighbourhood_refute(prover->neighbourhood, arena, &(Literals){&literal, 1, 1});
    array_each (const uint32_t, rule, &nearby.rules)
        array_push(arena, &blamed, encoding->rules.items[*rule].conflict);
    if (nearby.is_found)
        return blamed;
    if (!prover->without_rules)
        prover->without_rules = sat_create(prover->arena, prover->library, encoding->circuit);
    Sat *sat = allow_time(prover, prover->without_rules);
    Literals core = {0};
    array_push(arena, &core, literal);
    array_each (const Rule, rule, &encoding->rules)
        if (!rule->is_advisory)
            array_push(arena, &core, rule->holds);
    if (sat_solve(sat, &core) != VERDICT_IMPOSSIBLE)
        return blamed;
    optimize_blame(&(Optimizer){arena, encoding->circuit, sat}, &core);
    array_each (const Rule, rule, &encoding->rules)
        array_each (Literal, needed, &core)
            if (*needed == rule->holds && !rule->is_advisory) {
                array_push(arena, &blamed, rule->conflict);
                *needed = LITERAL_TRUE;
            }
    return blamed;
}
