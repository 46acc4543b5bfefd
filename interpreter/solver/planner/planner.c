#include "interpreter/solver/planner/planner.h"

#include "interpreter/solver/encoder/replay.h"
#include "interpreter/solver/planner/trial.h"
#include "interpreter/solver/planner/wishes.h"
#include "interpreter/solver/sat/optimize.h"

/*
 * The best model may owe its few changes to answers that the aim does not need, such as one that
 * keeps a new menu shut. Without them it changes more, so another plan may be better after all.
 * This many are compared at most, and only on small rules: on large ones it hardly ever pays.
 */
enum { MOST_PROPOSALS = 8 };

/* Bounds on counting side effects: conflicts among wishes times gates, and those of one search. */
enum { WORK_FOR_EFFECTS = 1500000, CONFLICTS_FOR_EFFECTS = 500 };

typedef struct {
    Arena *arena;
    const SatLibrary *library;
    Engine *engine;
    const Aim *aim;
    Stakes stakes;
    Encoding *encoding;
    bool *is_vital; /* by symbol: the requirements plainly need an answer to it */
    Literals required;
    WishTiers tiers;
} Planner;

/* By tier: how many wishes fail. */
typedef Indices Score;

typedef struct {
    Requests answers;
    Score score;
    Score bound; /* no plan that is still to be found does better */
    bool was_costly;
} Proposal;

bool planner_is_needless(Arena *arena, Engine *engine, const Requests *settings)
{
    Trial trial = {arena, engine, .settings = settings};
    engine_find_conflicts(engine, arena, &trial.tolerated, &trial.tolerated);
    return trial_cost(&trial, &(Requests){0}) != NONE;
}

/* Requirements */

static Literal holds(const Planner *planner, const Request *request)
{
    return encoding_has_value(planner->encoding, request->symbol, request->value);
}

static void require(Planner *planner, Literal literal)
{
    array_push(planner->arena, &planner->required, literal);
}

static void require_aim(Planner *planner)
{
    array_each (const Request, setting, &planner->aim->settings) {
        require(planner, holds(planner, setting));
        if (aim_must_show(planner->engine, setting))
            require(planner, encoding_is_visible(planner->encoding, setting->symbol));
    }
    array_each (const Request, promise, &planner->stakes.promises)
        require(planner, holds(planner, promise));
    array_each (const Rule, rule, &planner->encoding->rules)
        if (literal_holds_at_rest(rule->holds))
            require(planner, rule->holds);
}

/* Whether the answer is given; or `loosely` one much like it: y for m, or some other number. */
static Literal is_repeated(const Planner *planner, const Request *answer, bool loosely)
{
    const Encoding *encoding = planner->encoding;
    const Literal answered = encoding->answered[answer->symbol];
    const Value present = engine_value(planner->engine, answer->symbol);
    /* The model has no answer for a value that it keeps, though the engine may need one. */
    if (answer->value == present)
        return holds(planner, answer);
    Literal matches = holds(planner, answer);
    if (loosely && !value_is_trit(answer->value))
        matches = LITERAL_TRUE;
    else if (loosely && present == VALUE_N)
        matches = encoding_symbol(encoding, answer->symbol).on;
    return circuit_and(encoding->circuit, answered, matches);
}

/* A plan that contains another has needless answers, so it goes too. */
static void rule_out(Planner *planner, const Requests *plan, bool loosely)
{
    Literal all = LITERAL_TRUE;
    array_each (const Request, answer, plan)
        all = circuit_and(planner->encoding->circuit, all, is_repeated(planner, answer, loosely));
    require(planner, literal_not(all));
}

/* Searching */

/* Each conflict costs a pass over all that the library holds. The work is bounded, not the time. */
static uint32_t patience_for_effects(const Sat *sat)
{
    const uint32_t affordable = WORK_FOR_EFFECTS / (sat_size(sat) + 1);
    return affordable < USUAL_PATIENCE ? affordable : USUAL_PATIENCE;
}

static bool is_small(const Sat *sat)
{
    return patience_for_effects(sat) == USUAL_PATIENCE;
}

/* Of plans that are equal in all else, a person would take the one that the rules list first. */
static void prefer_early_answers(const Planner *planner, Sat *sat)
{
    for (SymbolId symbol = planner->encoding->rulebase->symbols.count; symbol-- > 0;) {
        Literal unanswered = literal_not(planner->encoding->answered[symbol]);
        if (model_holds(sat_model(sat), unanswered) ||
            sat_solve(sat, &(Literals){&unanswered, 1, 1}) == VERDICT_POSSIBLE)
            sat_require(sat, unanswered);
    }
}

static Verdict find_best_model(const Planner *planner, Arena *arena, Sat *sat)
{
    sat_stop_at(sat, planner->aim->deadline);
    array_each (const Literal, literal, &planner->required)
        sat_require(sat, *literal);
    Verdict verdict = encoding_solve(planner->encoding, sat, LITERAL_TRUE);
    sat_require(sat, planner->encoding->terms.exact);
    for (SymbolId symbol = 0; symbol < planner->encoding->rulebase->symbols.count; symbol++)
        planner->is_vital[symbol] =
            engine_is_gated(planner->engine, symbol) &&
            sat_refutes(sat, literal_not(planner->encoding->answered[symbol]));
    const Optimizer optimizer = {arena, planner->encoding->circuit, sat};
    uint32_t at = 0;
    for (; at < planner->tiers.count - TIER_TOUCHED && verdict == VERDICT_POSSIBLE; at++)
        verdict = optimize_count(&optimizer, &planner->tiers.items[at], USUAL_PATIENCE);

    /* From here on the latest model is a plan in any case, so a search may be given up. */
    sat_stop_after(sat, CONFLICTS_FOR_EFFECTS);
    for (; at < planner->tiers.count && verdict == VERDICT_POSSIBLE; at++)
        optimize_count(&optimizer, &planner->tiers.items[at], patience_for_effects(sat));
    if (verdict == VERDICT_POSSIBLE && is_small(sat))
        prefer_early_answers(planner, sat);
    return verdict;
}

/* Niceties do not count, as the engine cannot tell what becomes of them. */
static Score score_of(const Planner *planner, const Lanes *model)
{
    Score score = {0};
    for (uint32_t at = 0; at < planner->tiers.count - TIER_NICETIES; at++) {
        array_push(planner->arena, &score, 0);
        array_each (const Literal, literal, &planner->tiers.items[at])
            array_last(&score) += !model_holds(model, *literal);
    }
    return score;
}

static bool is_better(const Score *a, const Score *b)
{
    for (uint32_t at = 0; at < a->count; at++)
        if (a->items[at] != b->items[at])
            return a->items[at] < b->items[at];
    return false;
}

static void promise_achieved(const Planner *planner, const Lanes *model, const Requests *values,
                             Trial *trial)
{
    const Encoding *encoding = planner->encoding;
    array_each (const Request, value, values) {
        const Term term = encoding_symbol(encoding, value->symbol);
        if (value_compare(encoding->rulebase->values, term_read(&term, model), value->value) == 0)
            array_push(trial->arena, &trial->promises, *value);
    }
}

/* Advice that is ignored already is for a repair to mend, not for any other plan. */
static bool may_stay_broken(const Planner *planner, const Rule *rule, const Lanes *model)
{
    if (!model_holds(model, rule->holds))
        return true;
    const bool is_repair = planner->aim->settings.count == 0;
    return !is_repair && rule->is_advisory && !literal_holds_at_rest(rule->holds);
}

/* A shorter plan must achieve as much as the model does. */
static Trial trial_like(const Planner *planner, Arena *arena, const Lanes *model)
{
    const Encoding *encoding = planner->encoding;
    Trial trial = {arena, planner->engine, .settings = &planner->aim->settings,
                   .is_vital = planner->is_vital};
    array_each (const Rule, rule, &encoding->rules)
        if (may_stay_broken(planner, rule, model))
            array_push(arena, &trial.tolerated, rule->conflict);
    array_each (const Request, promise, &planner->stakes.promises)
        array_push(arena, &trial.promises, *promise);
    array_each (const Tier, tier, &planner->stakes.tiers) {
        promise_achieved(planner, model, &tier->values, &trial);
        const uint32_t before = trial.promises.count;
        promise_achieved(planner, model, &tier->joint, &trial);
        if (trial.promises.count - before < tier->joint.count)
            trial.promises.count = before;
    }
    return trial;
}

static bool adopt_model(const Planner *planner, Arena *arena, const Lanes *model,
                        Proposal *proposal)
{
    Trial trial = trial_like(planner, arena, model);
    Requests answers = {0};
    const bool agrees =
        replay_model(arena, planner->engine, planner->encoding, model, trial.settings, &answers);
    engine_roll_back(planner->engine);
    if (!agrees || trial_cost(&trial, &answers) == NONE)
        return false;
    Trial stricter = trial;
    stricter.shows_answers = true;
    if (trial_cost(&stricter, &answers) != NONE)
        trial = stricter;
    trial_strike_out_needless(&trial, &answers);

    *proposal = (Proposal){requests_copy(planner->arena, answers), score_of(planner, model),
                           .bound = score_of(planner, model)};
    proposal->score.items[planner->tiers.count - TIER_TOUCHED] = trial_cost(&trial, &answers);
    proposal->score.items[planner->tiers.count - TIER_ANSWERS] = answers.count;
    return true;
}

static Verdict propose(const Planner *planner, Proposal *proposal)
{
    Arena *arena = arena_child(planner->arena);
    Sat *sat = sat_create(arena, planner->library, planner->encoding->circuit);
    Verdict verdict = find_best_model(planner, arena, sat);
    if (verdict == VERDICT_POSSIBLE && !adopt_model(planner, arena, sat_model(sat), proposal))
        verdict = VERDICT_UNDECIDED;
    proposal->was_costly = !is_small(sat);
    arena_free(arena);
    return verdict;
}

static bool was_passed(const Planner *planner, const Requests *answers)
{
    array_each (const Requests, plan, &planner->aim->passed)
        if (requests_are_same(plan, answers))
            return true;
    return false;
}

/* A model can come by a passed plan's values without its answers, and be cut down to it again. */
static Verdict propose_another(Planner *planner, Proposal *proposal)
{
    Verdict verdict;
    while ((verdict = propose(planner, proposal)) == VERDICT_POSSIBLE &&
           was_passed(planner, &proposal->answers))
        require(planner, literal_not(encoding_has_values(planner->encoding, &proposal->answers)));
    return verdict;
}

static Planner start_planner(Arena *arena, const SatLibrary *library, Engine *engine,
                             const Aim *aim)
{
    Planner planner = {arena,
                       library,
                       engine,
                       aim,
                       stakes_list(arena, engine, aim),
                       .is_vital = arena_new(arena, bool, engine_rulebase(engine)->symbols.count)};
    const Requests *of_interest = aim->settings.count > 0 ? &aim->settings : &aim->wishes;
    planner.encoding =
        encoding_create(arena, engine, (EncodingOptions){.of_interest = of_interest});
    require_aim(&planner);
    array_each (const Requests, plan, &aim->passed)
        rule_out(&planner, plan, true);
    planner.tiers = wishes_list(arena, planner.encoding, aim, &planner.stakes);
    return planner;
}

Verdict planner_search(Arena *arena, const SatLibrary *library, Engine *engine, const Aim *aim,
                       Requests *answers)
{
    Planner planner = start_planner(arena, library, engine, aim);
    Proposal latest;
    const Verdict verdict = propose_another(&planner, &latest);
    if (verdict != VERDICT_POSSIBLE)
        return verdict;
    Proposal best = latest;
    for (unsigned count = 1; count < MOST_PROPOSALS; count++) {
        if (latest.was_costly || !is_better(&latest.bound, &best.score))
            break;
        rule_out(&planner, &latest.answers, false);
        if (propose_another(&planner, &latest) != VERDICT_POSSIBLE)
            break;
        if (is_better(&latest.score, &best.score))
            best = latest;
    }
    *answers = best.answers;
    return VERDICT_POSSIBLE;
}
