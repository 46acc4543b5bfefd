#include "interpreter/solver/planner.h"

#include "interpreter/solver/optimize.h"
#include "interpreter/solver/replay.h"

#include <stdlib.h>

/* Of a plan up to this size, the engine tries every subset. Of a larger, each answer in turn. */
enum { SMALL_PLAN = 10 };

/* What the engine must confirm of a plan. */
typedef struct {
    Arena *arena;
    Engine *engine;
    const Requests *settings;
    Requests promises;   /* further values that must hold */
    Conflicts tolerated; /* rules that are broken now, and may stay so */
} Trial;

typedef struct {
    Arena *arena;
    Engine *engine;
    const Aim *aim;
    Encoding *encoding;
    Optimizer optimizer;
    bool *is_set;      /* by symbol: it is among the settings */
    Requests standing; /* the user's answers that are in force, and that the aim does not name */
    Requests loaded;   /* the same for lines of files, in their order */
    Trial trial;
} Planner;

bool planner_must_show(const Engine *engine, const Request *setting)
{
    return engine_enforces_answer(engine, setting->symbol) && setting->value != VALUE_N &&
           !setting->origin.source;
}

static bool is_tolerated(const Trial *trial, const Conflict *conflict)
{
    array_each (const Conflict, known, &trial->tolerated)
        if (known->kind == conflict->kind && known->index == conflict->index)
            return true;
    return false;
}

/* Judges the engine's open transaction. */
static bool is_confirmed(const Trial *trial)
{
    const Engine *engine = trial->engine;
    array_each (const Request, setting, trial->settings)
        if (planner_must_show(engine, setting) && !engine_is_visible(engine, setting->symbol))
            return false;
    array_each (const Request, promise, &trial->promises)
        if (!engine_has_value(engine, promise->symbol, promise->value))
            return false;
    Conflicts conflicts = {0};
    engine_find_conflicts(engine, trial->arena, &conflicts, &conflicts);
    array_each (const Conflict, conflict, &conflicts)
        if (!is_tolerated(trial, conflict))
            return false;
    return true;
}

static bool would_do(const Trial *trial, const Requests *answers)
{
    const bool works =
        replay_answers(trial->engine, answers, trial->settings) && is_confirmed(trial);
    engine_roll_back(trial->engine);
    return works;
}

bool planner_is_needless(Arena *arena, Engine *engine, const Requests *settings)
{
    Trial trial = {arena, engine, .settings = settings};
    engine_find_conflicts(engine, arena, &trial.tolerated, &trial.tolerated);
    return would_do(&trial, &(Requests){0});
}

/* Leaves out the answers from `first` on that `mask` has bits for, if the others would do. */
static bool spare(const Trial *trial, Requests *answers, Requests *scratch, uint32_t first,
                  uint32_t mask)
{
    scratch->count = 0;
    for (uint32_t at = 0; at < answers->count; at++)
        if (at < first || at >= first + SMALL_PLAN || !(mask >> (at - first) & 1))
            scratch->items[scratch->count++] = answers->items[at];
    if (!would_do(trial, scratch))
        return false;
    const Requests longer = *answers;
    *answers = *scratch;
    *scratch = longer;
    return true;
}

/* Until no answer can go, nor in a small plan any several of them. */
static void strike_out_needless(const Planner *planner, Requests *answers)
{
    Requests scratch = {0};
    array_reserve(planner->arena, &scratch, answers->count);
    for (bool shrank = true; shrank;) {
        shrank = false;
        for (uint32_t at = answers->count; at-- > 0;)
            shrank |= spare(&planner->trial, answers, &scratch, at, 1);
        const uint32_t subsets = answers->count <= SMALL_PLAN ? 1U << answers->count : 0;
        for (uint32_t mask = 3; mask < subsets && !shrank; mask++)
            shrank = spare(&planner->trial, answers, &scratch, 0, mask);
    }
}

static Literal holds(const Planner *planner, const Request *request)
{
    return encoding_has_value(planner->encoding, request->symbol, request->value);
}

/* Requires the settings, and the rules that hold now. Returns whether they can hold together. */
static Verdict require_aim(const Planner *planner)
{
    Encoding *encoding = planner->encoding;
    Sat *sat = planner->optimizer.sat;
    array_each (const Request, setting, &planner->aim->settings) {
        sat_require(sat, holds(planner, setting));
        if (planner_must_show(planner->engine, setting))
            sat_require(sat, encoding_is_visible(encoding, setting->symbol));
    }
    array_each (const Request, promise, &planner->trial.promises)
        sat_require(sat, holds(planner, promise));
    array_each (const Rule, rule, &encoding->rules)
        if (literal_holds_at_rest(rule->holds))
            sat_require(sat, rule->holds);
    const Verdict verdict = encoding_solve(encoding, sat, LITERAL_TRUE);
    sat_require(sat, encoding->terms.exact);
    return verdict;
}

static void wish_broken_rules_mended(const Planner *planner, Literals *wishes)
{
    array_each (const Rule, rule, &planner->encoding->rules)
        if (!literal_holds_at_rest(rule->holds))
            array_push(planner->arena, wishes, rule->holds);
}

static void wish_answers_kept(const Planner *planner, Literals *wishes)
{
    array_each (const Request, answer, &planner->standing)
        array_push(planner->arena, wishes, holds(planner, answer));
}

static void wish_nothing_hidden_on(const Planner *planner, Literals *wishes)
{
    Encoding *encoding = planner->encoding;
    for (SymbolId symbol = 0; symbol < encoding->rulebase->symbols.count; symbol++) {
        if (planner->is_set[symbol] || encoding->answered[symbol] == LITERAL_FALSE ||
            engine_is_gated(planner->engine, symbol))
            continue;
        const Literal switched_on = circuit_and(encoding->circuit, encoding->answered[symbol],
                                                encoding_symbol(encoding, symbol).on);
        array_push(
            planner->arena, wishes,
            circuit_implies(encoding->circuit, switched_on, encoding_is_visible(encoding, symbol)));
    }
}

static void wish_no_answers(const Planner *planner, Literals *wishes)
{
    for (SymbolId symbol = 0; symbol < planner->encoding->rulebase->symbols.count; symbol++)
        if (!planner->is_set[symbol])
            array_push(planner->arena, wishes, literal_not(planner->encoding->answered[symbol]));
}

/* That a literal stays as it is at rest. */
static Literal unmoved(Literal literal)
{
    return literal_holds_at_rest(literal) ? literal : literal_not(literal);
}

static void wish_nothing_moved(const Planner *planner, Literals *wishes)
{
    const Encoding *encoding = planner->encoding;
    for (SymbolId symbol = 0; symbol < encoding->rulebase->symbols.count; symbol++) {
        array_push(planner->arena, wishes, unmoved(encoding_symbol(encoding, symbol).on));
        array_push(planner->arena, wishes, unmoved(encoding_symbol(encoding, symbol).full));
    }
    array_each (const Literal, stray, &encoding->strays)
        array_push(planner->arena, wishes, literal_not(*stray));
}

typedef void Preference(const Planner *planner, Literals *wishes);

static Verdict prefer(const Planner *planner, Verdict so_far, Preference *preference)
{
    Literals wishes = {0};
    if (so_far == VERDICT_POSSIBLE)
        preference(planner, &wishes);
    return wishes.count > 0 ? optimize_count(&planner->optimizer, &wishes) : so_far;
}

/*
 * Keeps the lines of each file in turn, from the last back, as the later wins without a plan too.
 * Among equals, a line that switches something on is more likely to be meant than one that does
 * not.
 */
static Verdict prefer_lines(const Planner *planner, Verdict verdict, const Requests *lines)
{
    for (uint32_t end = lines->count; end > 0 && verdict == VERDICT_POSSIBLE;) {
        const Source *file = lines->items[end - 1].origin.source;
        Literals all = {0};
        Literals features = {0};
        for (; end > 0 && lines->items[end - 1].origin.source == file; end--) {
            const Request *line = &lines->items[end - 1];
            array_push(planner->arena, &all, holds(planner, line));
            if (line->value != VALUE_N)
                array_push(planner->arena, &features, holds(planner, line));
        }
        verdict = optimize_count(&planner->optimizer, &all);
        if (verdict == VERDICT_POSSIBLE && features.count > 0)
            verdict = optimize_count(&planner->optimizer, &features);
    }
    return verdict;
}

/* The most important preference comes first. */
static Verdict find_best_model(const Planner *planner)
{
    Verdict verdict = prefer(planner, require_aim(planner), wish_broken_rules_mended);
    verdict = prefer(planner, verdict, wish_answers_kept);
    verdict = prefer_lines(planner, verdict, &planner->loaded);
    verdict = prefer_lines(planner, verdict, &planner->aim->wishes);
    verdict = prefer(planner, verdict, wish_nothing_hidden_on);
    verdict = prefer(planner, verdict, wish_no_answers);
    /* If the time runs out here, the latest model is still a plan with the fewest answers. */
    prefer(planner, verdict, wish_nothing_moved);
    return verdict;
}

/* A shorter plan must achieve as much as the model does. */
static void note_achievements(Planner *planner, const Lanes *model)
{
    Trial *trial = &planner->trial;
    const Encoding *encoding = planner->encoding;
    array_each (const Rule, rule, &encoding->rules)
        if (!model_holds(model, rule->holds))
            array_push(planner->arena, &trial->tolerated, rule->conflict);
    array_each (const Request, line, &planner->aim->wishes) {
        const Term term = encoding_symbol(encoding, line->symbol);
        if (value_compare(encoding->rulebase->values, term_read(&term, model), line->value) == 0)
            array_push(planner->arena, &trial->promises, *line);
    }
}

static bool *mark_symbols(Arena *arena, const Engine *engine, const Requests *requests,
                          Requests *all)
{
    bool *marks = arena_new(arena, bool, engine_rulebase(engine)->symbols.count);
    array_each (const Request, request, requests) {
        marks[request->symbol] = true;
        array_push(arena, all, *request);
    }
    return marks;
}

static int compare_bindings(const void *a, const void *b)
{
    const Binding *left = *(const Binding *const *)a;
    const Binding *right = *(const Binding *const *)b;
    return (left > right) - (left < right);
}

/* A setting may overturn an earlier answer, but the repair of a file may not. */
static void list_standing_answers(Planner *planner, const bool *is_wished)
{
    const Engine *engine = planner->engine;
    const Rulebase *rulebase = engine_rulebase(engine);
    ARRAY(const Binding *) lines = {0};
    for (SymbolId symbol = 0; symbol < rulebase->symbols.count; symbol++) {
        const Binding *binding = engine_binding(engine, symbol);
        if (!binding || binding->cause != CAUSE_ANSWER || planner->is_set[symbol] ||
            is_wished[symbol] || !engine_has_value(engine, symbol, binding->value))
            continue;
        const Request answer = {symbol, .value = binding->value};
        if (planner->aim->settings.count == 0)
            array_push(planner->arena, &planner->trial.promises, answer);
        else if (!binding->origin.source)
            array_push(planner->arena, &planner->standing, answer);
        else
            array_push(planner->arena, &lines, binding);
    }
    if (lines.count > 1)
        qsort(lines.items, lines.count, sizeof(const Binding *), compare_bindings);
    for (uint32_t at = 0; at < lines.count; at++)
        array_push(planner->arena, &planner->loaded,
                   (Request){lines.items[at]->symbol, lines.items[at]->value,
                             .origin = lines.items[at]->origin});
}

Verdict planner_search(Arena *arena, const SatLibrary *library, Engine *engine, const Aim *aim,
                       Requests *answers)
{
    Planner planner = {arena, engine, aim, .trial = {arena, engine, .settings = &aim->settings}};
    Requests all = {0};
    planner.is_set = mark_symbols(arena, engine, &aim->settings, &all);
    list_standing_answers(&planner, mark_symbols(arena, engine, &aim->wishes, &all));
    planner.encoding = encoding_create(arena, engine, (EncodingOptions){.of_interest = &all});
    Sat *sat = sat_create(arena, library, planner.encoding->circuit);
    planner.optimizer = (Optimizer){arena, planner.encoding->circuit, sat};
    sat_allow(sat, aim->seconds);

    const Verdict verdict = find_best_model(&planner);
    if (verdict != VERDICT_POSSIBLE)
        return verdict;
    const Lanes *model = sat_model(sat);
    note_achievements(&planner, model);
    const bool works =
        replay_model(arena, engine, planner.encoding, model, &aim->settings, answers) &&
        is_confirmed(&planner.trial);
    engine_roll_back(engine);
    if (!works)
        return VERDICT_UNDECIDED;
    strike_out_needless(&planner, answers);
    return VERDICT_POSSIBLE;
}
