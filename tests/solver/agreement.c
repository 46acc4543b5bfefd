/*
 * On small random CML2 and Kconfig rule sets, the solver's models, findings and plans must agree
 * with brute force. `solver-agreement FIRST COUNT` runs other seeds.
 */
#include "common/process.h"
#include "compiler/cml2/cml2.h"
#include "compiler/kconfig/kconfig.h"
#include "interpreter/check/prover/check.h"
#include "interpreter/reasons/wording.h"
#include "interpreter/session/planning.h"
#include "interpreter/solver/encoder/replay.h"
#include "tests/property/random_kconfig.h"
#include "tests/solver/brute_force.h"
#include "tests/support/support.h"

#include <setjmp.h>
#include <stdarg.h>
#include <stdlib.h>
#include <string.h>

#include <cmocka.h>

enum { MOST_ANSWER_SETS = 6000, PLANS_FOR_EACH = 6, MOST_OFFERS = 4, SECONDS = 600 };

typedef struct {
    bool is_kconfig;
    uint64_t seed;
    uint64_t count;
    unsigned usable;
    unsigned failed;
    unsigned findings[FINDING_KIND_COUNT];
    unsigned plans[3]; /* of no other answer, one, and more */
    unsigned impossible;
    unsigned alternatives;
} Run;

typedef struct {
    Arena *arena;
    Run *run;
    uint64_t dice;
    const SatLibrary *library;
    const Rulebase *rulebase;
    Worlds worlds;
    Findings findings;
    Buffer log;
    const char *fault;
} Trial;

static void expect(Trial *trial, bool condition, const char *fault)
{
    if (!condition && !trial->fault)
        trial->fault = fault;
}

static bool holds(World world, NodeId node)
{
    return world[node] == VALUE_M || world[node] == VALUE_Y;
}

/* Models */

/* Adds the values of the bools and trits, as a word, and returns whether that is new. */
static bool add_switches(const Trial *trial, Dictionary *words, const Value *values_by_node)
{
    char word[MOST_SYMBOLS] = "";
    size_t length = 0;
    array_each (const Symbol, symbol, &trial->rulebase->symbols)
        if (type_is_logical(symbol->type))
            word[length++] = "nmy"[values_by_node[symbol->value]];
    const uint32_t known = words->words.count;
    return dictionary_add(trial->arena, words, word, length) == known;
}

static void rule_out_switches(const Trial *trial, Encoding *encoding, Sat *sat,
                              const Engine *engine)
{
    Literal same = LITERAL_TRUE;
    for (SymbolId id = 0; id < trial->rulebase->symbols.count; id++)
        if (type_is_logical(rulebase_symbol(trial->rulebase, id)->type))
            same = circuit_and(encoding->circuit, same,
                               encoding_has_value(encoding, id, engine_value(engine, id)));
    sat_require(sat, literal_not(same));
}

static void compare_models(Trial *trial)
{
    Dictionary real = {0};
    array_each (const World, world, &trial->worlds)
        add_switches(trial, &real, *world);

    Engine *engine = engine_create(trial->arena, trial->rulebase, false);
    Encoding *encoding = encoding_create(trial->arena, engine, (EncodingOptions){0});
    Sat *sat = sat_create(trial->arena, trial->library, encoding->circuit);
    sat_stop_at(sat, process_clock() + SECONDS);
    array_each (const Rule, rule, &encoding->rules)
        sat_require(sat, rule->is_advisory ? LITERAL_TRUE : rule->holds);
    uint32_t models = 0;
    Verdict verdict;
    while ((verdict = encoding_solve(encoding, sat, LITERAL_TRUE)) == VERDICT_POSSIBLE &&
           !trial->fault) {
        expect(trial,
               replay_model(trial->arena, engine, encoding, sat_model(sat), &(Requests){0},
                            &(Requests){0}),
               "the engine rejects a model");
        expect(trial, !add_switches(trial, &real, engine_evaluator(engine)->values),
               "a model is no configuration");
        rule_out_switches(trial, encoding, sat, engine);
        engine_roll_back(engine);
        models++;
    }
    expect(trial, verdict == VERDICT_IMPOSSIBLE, "the models are undecided");
    expect(trial, models == real.words.count, "a configuration is no model");
}

/* Findings */

/* What some world shows of one symbol. */
typedef struct {
    bool alive;
    bool shown;
    bool shown_off;
    bool shown_on;
    uint32_t overridden_by; /* a bit for each symbol */
    uint32_t defaulted;     /* a bit for each clause */
} Sightings;

static void sight_clauses(const Rulebase *rulebase, SymbolId id, World world, Sightings *seen)
{
    const Value value = world[rulebase_symbol(rulebase, id)->value];
    const Clauses clauses = rulebase_clauses(rulebase, id);
    bool is_first = true;
    array_each (const Clause, clause, &clauses) {
        const Value wished = world[clause->value];
        if (clause->kind == CLAUSE_SELECT && wished > world[clause->limit])
            seen->overridden_by |= 1U << clause->other;
        if (clause->kind != CLAUSE_DEFAULT || !is_first || !holds(world, clause->condition))
            continue;
        is_first = false;
        if (value_is_trit(value) ? (value == VALUE_N) == (wished == VALUE_N)
                                 : value_compare(rulebase->values, value, wished) == 0)
            seen->defaulted |= 1U << (clause - clauses.items);
    }
}

static Sightings sight(const Trial *trial, SymbolId id)
{
    const Symbol *symbol = rulebase_symbol(trial->rulebase, id);
    Sightings seen = {0};
    array_each (const World, each, &trial->worlds) {
        const bool on = holds(*each, symbol->value);
        const bool shown = holds(*each, symbol->visible);
        seen.alive |= type_is_logical(symbol->type) ? on
                                                    : shown || holds(*each, symbol->saved) ||
                                                          !(symbol->flags & SYMBOL_QUESTION);
        seen.shown |= shown;
        seen.shown_off |= shown && !on;
        seen.shown_on |= shown && on;
        sight_clauses(trial->rulebase, id, *each, &seen);
    }
    return seen;
}

static void compare_symbol(Trial *trial, const Findings *findings, SymbolId id)
{
    const Symbol *symbol = rulebase_symbol(trial->rulebase, id);
    const Sightings seen = sight(trial, id);
    uint32_t found[FINDING_KIND_COUNT] = {0};
    uint32_t selectors = 0;
    array_each (const Finding, finding, findings) {
        if (strcmp(finding->symbol, rulebase_symbol_name(trial->rulebase, id)) != 0)
            continue;
        if (strstr(finding->text, "while it is hidden"))
            expect(trial, seen.alive && !seen.shown_on, "a symbol is wrongly called unreachable");
        else
            found[finding->kind]++;
        if (finding->kind == FINDING_UNMET)
            selectors |=
                1U << rulebase_find(trial->rulebase, finding->selector, strlen(finding->selector));
    }
    uint32_t idle_defaults = 0;
    const Clauses clauses = rulebase_clauses(trial->rulebase, id);
    for (uint32_t at = 0; at < clauses.count && seen.alive; at++)
        idle_defaults += clauses.items[at].kind == CLAUSE_DEFAULT && !(seen.defaulted >> at & 1);
    const bool is_forced = type_is_logical(symbol->type) && symbol->flags & SYMBOL_QUESTION &&
                           seen.shown && !seen.shown_off;
    expect(trial, found[FINDING_DEAD] == !seen.alive, "dead symbols differ");
    expect(trial, found[FINDING_FORCED] == is_forced, "forced symbols differ");
    expect(trial, selectors == seen.overridden_by, "unmet selects differ");
    expect(trial, found[FINDING_DEFAULT] == idle_defaults, "idle defaults differ");
}

static void collect(void *context, const Finding *finding)
{
    Trial *trial = context;
    const Finding copy = finding_copy(trial->arena, finding);
    array_push(trial->arena, &trial->findings, copy);
}

static void compare_findings(Trial *trial)
{
    CheckOptions options = {.patience.seconds = SECONDS, .report = collect, .context = trial};
    memset(options.scope.wanted, true, sizeof options.scope.wanted);
    check_rulebase(trial->arena, trial->library, trial->rulebase, &options);
    const Findings findings = trial->findings;
    array_each (const Finding, finding, &findings) {
        buffer_format(&trial->log, "%s\n", finding->text);
        expect(trial, finding->standing == STANDING_PROVED, "a check is undecided");
        expect(trial, finding->kind != FINDING_DEAD || finding->notes.count > 0,
               "a dead symbol has no reason");
        trial->run->findings[finding->kind]++;
    }
    const bool is_void = findings.count > 0 && findings.items[0].kind == FINDING_VOID;
    expect(trial, is_void == (trial->worlds.count == 0), "voidness differs");
    for (SymbolId id = 0; id < trial->rulebase->symbols.count && !is_void; id++)
        compare_symbol(trial, &findings, id);
}

/* Plans */

static Request random_request(Trial *trial, RequestKind kind)
{
    const SymbolId id = support_roll(&trial->dice, trial->rulebase->symbols.count);
    const Type type = rulebase_symbol(trial->rulebase, id)->type;
    const uint32_t roll = support_roll(&trial->dice, 4);
    const Value value = !type_is_logical(type)
                            ? value_of_number(trial->rulebase->values, (Number){roll, false})
                        : roll == VALUE_N || (roll == VALUE_M && type == TYPE_TRIT) ? roll
                                                                                    : VALUE_Y;
    buffer_format(&trial->log, " %s %s", kind == REQUEST_FREEZE ? "-D" : "--set",
                  rulebase_setting(trial->rulebase->arena, trial->rulebase, id, value));
    return (Request){id, value, .kind = kind};
}

static bool has_conflicts(const Engine *engine)
{
    Conflicts conflicts = {0};
    engine_find_conflicts(engine, engine_rulebase(engine)->arena, &conflicts, &conflicts);
    return conflicts.count > 0;
}

static bool would_do(Engine *engine, const Requests *answers, Request setting)
{
    const uint32_t flags = rulebase_symbol(engine_rulebase(engine), setting.symbol)->flags;
    const bool may_hide = flags != SYMBOL_QUESTION || setting.value == VALUE_N;
    const bool works = replay_answers(engine, answers, &(Requests){&setting, 1, 1}) &&
                       !has_conflicts(engine) &&
                       (may_hide || engine_is_visible(engine, setting.symbol));
    engine_roll_back(engine);
    return works;
}

typedef struct {
    uint32_t touched; /* how many symbols it answers or changes */
    bool hides_answer;
    bool hides_deduction;
} Footprint;

static bool is_set_in_hiding(const Engine *engine, SymbolId symbol)
{
    return engine_enforces_answer(engine, symbol) && engine_binding(engine, symbol) &&
           engine_value(engine, symbol) != VALUE_N && !engine_is_visible(engine, symbol);
}

static Footprint footprint_of(Engine *engine, const Requests *answers, Request setting)
{
    replay_answers(engine, answers, &(Requests){&setting, 1, 1});
    Footprint footprint = {.touched = answers->count};
    array_each (const Request, answer, answers)
        footprint.hides_answer |= is_set_in_hiding(engine, answer->symbol);
    array_each (const Change, change, engine_changes(engine)) {
        if (engine_request_for(engine, change->symbol) ||
            rulebase_symbol(engine_rulebase(engine), change->symbol)->flags & SYMBOL_ANONYMOUS)
            continue;
        footprint.touched++;
        footprint.hides_deduction |= is_set_in_hiding(engine, change->symbol);
    }
    engine_roll_back(engine);
    return footprint;
}

/* An answer that brings another into view is not needless. */
static bool has_needless_answers(Engine *engine, const Requests *answers, Request setting)
{
    Request *items = arena_new(engine_rulebase(engine)->arena, Request, answers->count);
    for (uint32_t mask = 0; mask + 1 < 1U << answers->count; mask++) {
        Requests subset = {.items = items};
        for (uint32_t at = 0; at < answers->count; at++)
            if (mask >> at & 1)
                subset.items[subset.count++] = answers->items[at];
        if (would_do(engine, &subset, setting) &&
            (!footprint_of(engine, &subset, setting).hides_answer ||
             footprint_of(engine, answers, setting).hides_answer))
            return true;
    }
    return false;
}

/* In CML2, some answers may have the answers of another plan for their side effects. */
static bool brings_about(Engine *engine, const Requests *answers, Request setting, const Plan *plan)
{
    replay_answers(engine, answers, &(Requests){&setting, 1, 1});
    bool all = plan->answer_count > 0;
    for (uint32_t at = 0; at < plan->answer_count; at++) {
        const Request *answer = &plan->requests.items[at];
        all &= engine_enforces_answer(engine, answer->symbol) &&
               !engine_request_for(engine, answer->symbol) &&
               (engine_value(engine, answer->symbol) == VALUE_N) == (answer->value == VALUE_N);
    }
    engine_roll_back(engine);
    return all;
}

/* Returns whether there is a plan, and the least that a rival without needless answers touches. */
static bool find_best_plan(Trial *trial, Engine *engine, Request setting, const Plan *plan,
                           uint32_t *least)
{
    Requests answers = {.items = arena_new(trial->arena, Request, MOST_SYMBOLS)};
    bool exists = false;
    *least = NONE;
    for (uint64_t number = 0; number < brute_force_count(trial->rulebase); number++) {
        brute_force_answers(trial->rulebase, number, &answers);
        if (answers.count >= *least || !would_do(engine, &answers, setting))
            continue;
        exists = true;
        const Footprint footprint = footprint_of(engine, &answers, setting);
        const bool hides = footprint.hides_answer || footprint.hides_deduction;
        const uint32_t touched = hides ? NONE : footprint.touched;
        if (touched < *least && !brings_about(engine, &answers, setting, plan) &&
            !has_needless_answers(engine, &answers, setting)) {
            *least = touched;
            buffer_format(&trial->log, " (%u touched by", touched);
            array_each (const Request, answer, &answers)
                buffer_format(
                    &trial->log, " %s",
                    rulebase_setting(trial->arena, trial->rulebase, answer->symbol, answer->value));
            buffer_put(&trial->log, ')');
        }
    }
    return exists;
}

static void compare_offers(Trial *trial, Session *session, Request setting)
{
    Engine *engine = session->state->engine;
    AnswerSets passed = {0};
    while (passed.count < MOST_OFFERS) {
        const Plan plan = planning_offer(session, &(Requests){&setting, 1, 1}, &passed);
        if (!plan_is_found(&plan)) {
            expect(trial, plan.reason.kind == REASON_PLANS_EXHAUSTED,
                   "a further plan is undecided");
            return;
        }
        const Requests answers = plan_answers(&plan);
        expect(trial, would_do(engine, &answers, setting), "a further plan does not work");
        array_each (const Requests, earlier, &passed)
            expect(trial, !requests_are_same(earlier, &answers), "a plan is offered twice");
        trial->run->alternatives += passed.count > 0;
        array_push(trial->arena, &passed, answers);
    }
}

/* Frozen values may not be overturned, so only a plain answer can make a larger plan the better. */
static void compare_plan(Trial *trial)
{
    Session *session = session_open(trial->arena, trial->rulebase, (SessionOptions){0});
    session->state->scratch = trial->arena;
    Engine *engine = session->state->engine;
    const RequestKind kind = support_roll(&trial->dice, 2) ? REQUEST_FREEZE : REQUEST_ANSWER;
    buffer_add(&trial->log, "\n");
    for (uint32_t left = support_roll(&trial->dice, 3); left > 0; left--)
        engine_try(engine, random_request(trial, kind));
    if (has_conflicts(engine))
        return;

    const uint32_t steps = engine_steps(engine);
    Request setting = random_request(trial, REQUEST_ANSWER);
    const Plan plan = planning_find(session, &(Requests){&setting, 1, 1});
    uint32_t least;
    const bool exists = find_best_plan(trial, engine, setting, &plan, &least);
    const Strings lines = wording_list(trial->arena, trial->rulebase, &plan.reason);
    buffer_format(&trial->log, ": %s", wording_phrase(trial->arena, trial->rulebase, &plan.reason));
    array_each (const char *const, line, &lines)
        buffer_format(&trial->log, " %s", *line);
    expect(trial, plan.reason.kind == (exists ? REASON_PLAN : REASON_PLAN_IMPOSSIBLE),
           "whether there is a plan differs");
    if (!plan_is_found(&plan)) {
        expect(trial, plan.reason.beneath.count > 0, "a contradiction cites nothing");
        trial->run->impossible++;
        return;
    }
    const Requests answers = plan_answers(&plan);
    trial->run->plans[answers.count < 2 ? answers.count : 2]++;
    expect(trial, would_do(engine, &answers, setting), "a plan does not work");
    const bool may_save_answers = kind == REQUEST_ANSWER && steps > 0;
    expect(trial, !has_needless_answers(engine, &answers, setting) || may_save_answers,
           "part of a plan would do");
    const Footprint footprint = footprint_of(engine, &answers, setting);
    expect(trial, footprint.touched <= least || may_save_answers,
           "another plan touches fewer symbols");
    expect(trial, !footprint.hides_answer || least == NONE || may_save_answers,
           "a plan answers a hidden question, though another does not");
    compare_offers(trial, session, setting);
    expect(trial, planning_apply(session, &plan) && engine_steps(engine) <= steps + 1,
           "a plan is not applied as one step");
}

static void run_trial(Arena *arena, void *context)
{
    Run *run = context;
    const char *problem;
    Trial trial = {arena, run, run->seed, sat_load_library(arena, &problem), .log.arena = arena};
    assert_non_null(trial.library);
    RandomRules *description =
        run->is_kconfig ? NULL : random_rules(arena, &trial.dice, (RandomStyle){0});
    const char *text =
        description ? buffer_text(&description->text) : random_kconfig(arena, &trial.dice, NULL);
    trial.rulebase = support_compile(arena, description ? cml2_compile : kconfig_compile, text,
                                     &(Buffer){.arena = arena});
    if (!trial.rulebase || brute_force_count(trial.rulebase) > MOST_ANSWER_SETS)
        return;

    run->usable++;
    trial.worlds = brute_force_worlds(arena, trial.rulebase, description);
    compare_models(&trial);
    compare_findings(&trial);
    for (int round = 0; round < PLANS_FOR_EACH && !trial.fault; round++)
        compare_plan(&trial);
    if (trial.fault)
        fprintf(stderr, "seed %llu: %s\n", (unsigned long long)run->seed, trial.fault);
    if (trial.fault && run->failed++ < 3)
        fprintf(stderr, "%s\n%s\n\n", text, buffer_text(&trial.log));
}

static void solver_agrees(void **state)
{
    Run *run = *state;
    for (const uint64_t end = run->seed + run->count; run->seed < end; run->seed++)
        assert_null(arena_guard(run_trial, run));
    const unsigned *found = run->findings;
    print_message("%u rule sets: %u dead, %u forced, %u unmet, %u default; "
                  "%u, %u and %u plans of 0, 1 and more answers, %u impossible\n",
                  run->usable, found[FINDING_DEAD], found[FINDING_FORCED], found[FINDING_UNMET],
                  found[FINDING_DEFAULT], run->plans[0], run->plans[1], run->plans[2],
                  run->impossible);
    assert_int_equal(run->failed, 0);
    assert_true(found[FINDING_DEAD] && found[FINDING_FORCED]);
    assert_true((found[FINDING_UNMET] && found[FINDING_DEFAULT]) || !run->is_kconfig);
    assert_true(run->plans[1] && run->plans[2] && run->impossible && run->alternatives);
}

static void rare_seeds_agree(void **state)
{
    (void)state;
    static const uint64_t seeds[] = {
        /* What the engine has only tried can sway what it deduces. */
        1014982, 2008243,
        /* A number that has left its default can still go back to it. */
        900140, 2009585};
    Run run = {0};
    for (size_t at = 0; at < COUNT_OF(seeds); at++) {
        run.seed = seeds[at];
        assert_null(arena_guard(run_trial, &run));
    }
    assert_int_equal(run.usable, COUNT_OF(seeds));
    assert_int_equal(run.failed, 0);
}

int main(int argc, char **argv)
{
    Run cml2 = {.seed = argc > 1 ? strtoull(argv[1], NULL, 10) : 1,
                .count = argc > 2 ? strtoull(argv[2], NULL, 10) : 500};
    Run kconfig = cml2;
    kconfig.is_kconfig = true;
    cml2.count *= 4; /* since most are too large for brute force */
    const struct CMUnitTest tests[] = {
        {"cml2", solver_agrees, .initial_state = &cml2},
        {"kconfig", solver_agrees, .initial_state = &kconfig},
        cmocka_unit_test(rare_seeds_agree),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
