/*
 * Loses lines on random Kconfig and CDL, and checks that each reason names only what could change
 * the result. `property-relevance FIRST COUNT` runs other seeds.
 *
 * The rules are given what the generators lack: ranges between two symbols, and prompts under a
 * switch of their own, which no dependency reads.
 */
#include "compiler/cdl/cdl.h"
#include "compiler/kconfig/kconfig.h"
#include "interpreter/reasons/refusal.h"
#include "interpreter/reasons/wording.h"
#include "tests/property/random_cdl.h"
#include "tests/property/random_kconfig.h"
#include "tests/support/support.h"

#include <setjmp.h>
#include <stdarg.h>
#include <stdlib.h>
#include <string.h>

#include <cmocka.h>

enum { STEPS = 16, LOW = 1, HIGH = 2 };

typedef struct {
    FrontEnd *compile;
    const char *(*make_rules)(Arena *arena, uint64_t *dice);
    uint64_t seed;
    uint64_t count;
    unsigned guards; /* how many of each were checked */
    unsigned bounds;
    unsigned failed;
} Run;

/* A line that has not taken effect, in the configuration that its transaction would give. */
typedef struct {
    Run *run;
    Arena *arena;
    const Engine *engine;
    const Rulebase *rulebase;
    Request line;
} Loss;

/* Replaces about one in `rarity` of the places where `old` stands. */
static const char *replace_some(Arena *arena, uint64_t *dice, const char *text, const char *old,
                                const char *replacement, uint32_t rarity)
{
    Buffer out = {.arena = arena};
    for (const char *at; (at = strstr(text, old)); text = at + strlen(old)) {
        buffer_append(&out, text, (size_t)(at - text));
        buffer_add(&out, support_roll(dice, rarity) == 0 ? replacement : old);
    }
    buffer_add(&out, text);
    return buffer_text(&out);
}

static const char *make_kconfig(Arena *arena, uint64_t *dice)
{
    const char *rules = random_kconfig(arena, dice, NULL);
    rules = replace_some(arena, dice, rules, "range 0 3", "range LOW HIGH", 1);
    rules = replace_some(arena, dice, rules, "\"\n\tdepends", "\" if GURU\n\tdepends", 2);
    return string_format(arena,
                         "%sconfig GURU\n\tbool \"Guru\"\nconfig LOW\n\tint\n\tdefault %d\n"
                         "config HIGH\n\tint\n\tdefault %d\n",
                         rules, LOW, HIGH);
}

static const char *make_cdl(Arena *arena, uint64_t *dice)
{
    const char *rules = random_cdl(arena, dice, NULL);
    rules = replace_some(arena, dice, rules, "0 to 3", "LOW to HIGH", 1);
    return string_format(arena,
                         "%scdl_option LOW { flavor data; calculated %d }\n"
                         "cdl_option HIGH { flavor data; calculated %d }\n",
                         rules, LOW, HIGH);
}

static SymbolId symbol_named(const Rulebase *rulebase, const char *name)
{
    return rulebase_find(rulebase, name, strlen(name));
}

static bool has_ground(const Loss *loss, const Reason *reason, const char *name)
{
    array_each (const Assignment, ground, &reason->grounds)
        if (ground->symbol == symbol_named(loss->rulebase, name))
            return true;
    return false;
}

static bool is_cited(const Loss *loss, const Reason *reason, Place place, Prose text)
{
    return place.line == reason->place.line &&
           rulebase_prose(loss->rulebase, text) == reason->rule.text;
}

static const char *check_guard(const Loss *loss, const Reason *reason)
{
    const Guard *guards = rulebase_details(loss->rulebase)->guards.items;
    const EntryId entry = rulebase_symbol(loss->rulebase, reason->symbol)->entry;
    const Guard *cited = NULL;
    for (uint32_t at = rulebase_caption(loss->rulebase, entry)->guard; at != NONE;
         at = guards[at].outer)
        if (is_cited(loss, reason, guards[at].place, guards[at].text))
            cited = &guards[at];
    loss->run->guards++;
    if (!cited)
        return "the guard is not the symbol's";
    const Value value = engine_node_value(loss->engine, cited->condition);
    if (value != (reason->kind == REASON_HIDDEN ? VALUE_N : VALUE_M))
        return "the guard has another value";
    const bool allows_line = value == VALUE_M && loss->line.value != VALUE_Y;
    return allows_line ? "the guard allows the line" : NULL;
}

/* A definition's second line has its prompt, and the guards after that are dependencies. */
static bool lacks_dependency(const Loss *loss)
{
    const Guard *guards = rulebase_details(loss->rulebase)->guards.items;
    const EntryId entry = rulebase_symbol(loss->rulebase, loss->line.symbol)->entry;
    const Caption *caption = rulebase_caption(loss->rulebase, entry);
    for (uint32_t at = caption->guard; at != NONE; at = guards[at].outer)
        if (guards[at].place.line > caption->place.line + 1 &&
            !engine_holds(loss->engine, guards[at].condition))
            return true;
    return false;
}

static const char *check_bound(const Loss *loss, const Reason *reason)
{
    Values *values = loss->rulebase->values;
    const Value high = value_of_number(values, (Number){HIGH, false});
    const bool is_above = value_compare(values, loss->line.value, high) > 0;
    loss->run->bounds++;
    if (!has_ground(loss, reason, is_above ? "HIGH" : "LOW"))
        return "the bound that was passed is not named";
    if (has_ground(loss, reason, is_above ? "LOW" : "HIGH"))
        return "the other bound is named";
    if (reason->kind == REASON_CLAUSE && reason->grounds.count > 1)
        return "a dependency that is met is named";
    return NULL;
}

/* A clause that is a cause applies, and one that is offered as a remedy does not. */
static const char *check_clause(const Loss *loss, const Reason *reason)
{
    const Clauses clauses = rulebase_clauses(loss->rulebase, reason->symbol);
    array_each (const Clause, clause, &clauses) {
        if (!is_cited(loss, reason, clause->place, clause->text))
            continue;
        const bool is_pull = clause->kind == CLAUSE_SELECT || clause->kind == CLAUSE_IMPLY;
        const bool applies =
            engine_holds(loss->engine, is_pull ? clause->value : clause->condition);
        if (applies != (reason->kind == REASON_CLAUSE))
            return applies ? "the remedy applies already" : "the clause does not apply";
        const bool bounds_line =
            clause->kind == CLAUSE_RANGE && engine_heeds_answer(loss->engine, reason->symbol);
        return bounds_line ? check_bound(loss, reason) : NULL;
    }
    return "the clause is not the symbol's";
}

static const char *check_cause(const Loss *loss, const Reason *reason)
{
    array_each (const Assignment, ground, &reason->grounds)
        if (engine_value(loss->engine, ground->symbol) != ground->value)
            return "a ground has another value";
    if (reason->rule.kind == CITES_GUARD)
        return check_guard(loss, reason);
    return reason->rule.kind == CITES_CLAUSE ? check_clause(loss, reason) : NULL;
}

static const char *check_shortfall(const Loss *loss, const Reason *shortfall)
{
    const Reason *chief = shortfall->beneath.items;
    if (chief->kind == REASON_NOT_A_QUESTION)
        return "no cause is named";
    if (has_ground(loss, chief, "GURU") && lacks_dependency(loss))
        return "the prompt's condition is named in place of the dependency";
    array_each (const Reason, cause, &shortfall->beneath) {
        const char *fault = check_cause(loss, cause);
        if (fault)
            return fault;
    }
    return NULL;
}

/* Returns what is wrong with the reason why the line does not hold, or NULL. */
static const char *check_loss(const Loss *loss)
{
    const Explainer explainer = explainer_create(loss->arena, loss->engine);
    Reason reason = refusal_of_offer(&explainer, &loss->line);
    const char *fault = NULL;
    if (!engine_has_value(loss->engine, loss->line.symbol, loss->line.value))
        fault = check_shortfall(loss, &reason);
    array_each (const Conflict, conflict, engine_refusal(loss->engine)) {
        if (fault || conflict->kind != CONFLICT_CONSTRAINT)
            continue;
        reason = refusal_of_conflict(&explainer, *conflict);
        if (reason.kind == REASON_OUT_OF_RANGE && reason.symbol == loss->line.symbol)
            fault = check_bound(loss, &reason);
    }
    return fault ? string_format(loss->arena, "%s: %s", fault,
                                 wording_phrase(loss->arena, loss->rulebase, &reason))
                 : NULL;
}

static Request random_line(const Rulebase *rulebase, uint64_t *dice)
{
    Request line = {.symbol = support_roll(dice, rulebase->symbols.count), .kind = REQUEST_ANSWER};
    const Type type = rulebase_symbol(rulebase, line.symbol)->type;
    if (type == TYPE_TRIT)
        line.value = support_roll(dice, 3);
    else if (type == TYPE_BOOL)
        line.value = value_of_truth(support_roll(dice, 3) > 0);
    else
        line.value = value_of_number(rulebase->values, (Number){support_roll(dice, 4), false});
    return line;
}

static void run_trial(Arena *arena, void *context)
{
    Run *run = context;
    uint64_t dice = run->seed * 0x9e3779b97f4a7c15U;
    const char *rules = run->make_rules(arena, &dice);
    const Rulebase *rulebase =
        support_compile(arena, run->compile, rules, &(Buffer){.arena = arena});
    if (!rulebase)
        return;
    Engine *engine = engine_create(arena, rulebase, false);
    Buffer log = {.arena = arena};
    const char *fault = NULL;
    for (int step = 0; step < STEPS && !fault; step++) {
        const Loss loss = {run, arena, engine, rulebase, random_line(rulebase, &dice)};
        if (rulebase_symbol(rulebase, loss.line.symbol)->flags & SYMBOL_ANONYMOUS)
            continue;
        engine_begin(engine);
        engine_set(engine, loss.line);
        if (engine_check(engine)) {
            engine_commit(engine);
            buffer_format(&log, "--set %s\n",
                          rulebase_setting(arena, rulebase, loss.line.symbol, loss.line.value));
            continue;
        }
        fault = check_loss(&loss);
        engine_roll_back(engine);
    }
    if (fault)
        fprintf(stderr, "seed %llu: %s\n", (unsigned long long)run->seed, fault);
    if (fault && run->failed++ < 3)
        fprintf(stderr, "%s\n%s\n", rules, buffer_text(&log));
}

static void reasons_are_relevant(void **state)
{
    Run *run = *state;
    for (const uint64_t end = run->seed + run->count; run->seed < end; run->seed++)
        assert_null(arena_guard(run_trial, run));
    print_message("%u guards, %u bounds\n", run->guards, run->bounds);
    assert_int_equal(run->failed, 0);
    assert_true(run->guards > run->count / 10 && run->bounds > run->count / 10);
}

int main(int argc, char **argv)
{
    const uint64_t seed = argc > 1 ? strtoull(argv[1], NULL, 10) : 1;
    const uint64_t count = argc > 2 ? strtoull(argv[2], NULL, 10) : 1000;
    Run kconfig = {kconfig_compile, make_kconfig, seed, .count = count};
    Run cdl = {cdl_compile, make_cdl, seed, .count = (count + 2) / 3};
    const struct CMUnitTest tests[] = {
        {"kconfig", reasons_are_relevant, .initial_state = &kconfig},
        {"cdl", reasons_are_relevant, .initial_state = &cdl},
    };
    return _cmocka_run_group_tests("relevance", tests, HAVE_CDL ? 2 : 1, NULL, NULL);
}
