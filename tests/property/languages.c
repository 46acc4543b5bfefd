/*
 * Random answers, resets and undos on random Kconfig and CDL, checking saved files and reasons
 * after each. `property-languages FIRST COUNT` runs other seeds.
 */
#include "compiler/cdl/cdl.h"
#include "compiler/kconfig/kconfig.h"
#include "interpreter/session/session.h"
#include "tests/property/needs.h"
#include "tests/property/random_cdl.h"
#include "tests/property/random_kconfig.h"
#include "tests/property/saved.h"
#include "tests/property/truth.h"
#include "tests/support/support.h"

#include <setjmp.h>
#include <stdarg.h>
#include <stdlib.h>

#include <cmocka.h>

enum { STEPS = 12, NUMBERS = 4 };

typedef struct {
    FrontEnd *compile;
    const char *(*make_rules)(Arena *arena, uint64_t *dice, const char *padding);
    uint64_t seed;
    uint64_t count;
    unsigned usable;
    unsigned accepted;
    unsigned failed;
} Run;

static bool is_valid(Arena *arena, const Engine *engine)
{
    Conflicts broken = {0};
    engine_find_conflicts(engine, arena, &broken, &(Conflicts){0});
    return broken.count == 0;
}

/* Tries every value of every question from `symbol` on, with no deduction. */
static bool has_configuration(Arena *arena, Engine *as_is, SymbolId symbol)
{
    const Rulebase *rulebase = engine_rulebase(as_is);
    if (symbol == rulebase->symbols.count)
        return is_valid(arena, as_is);
    if (!engine_is_question(as_is, symbol))
        return has_configuration(arena, as_is, symbol + 1);
    const bool is_logical = type_is_logical(rulebase_symbol(rulebase, symbol)->type);
    for (uint64_t at = 0; at < (is_logical ? 2 : NUMBERS); at++) {
        const Value value = is_logical ? value_of_truth(at)
                                       : value_of_number(rulebase->values, (Number){at, false});
        engine_try(as_is, (Request){symbol, value, .kind = REQUEST_ANSWER});
        if (has_configuration(arena, as_is, symbol + 1))
            return true;
    }
    return false;
}

static void take_step(Session *session, uint64_t *dice, Run *run, Buffer *log)
{
    static const char *const texts[] = {"n", "y", "y", "m", "0", "1", "2", "3"};
    const SymbolId symbol = support_roll(dice, session->rulebase->symbols.count);
    const char *name = rulebase_symbol_name(session->rulebase, symbol);
    const bool is_logical = type_is_logical(rulebase_symbol(session->rulebase, symbol)->type);
    const char *text = texts[support_roll(dice, 4) + (is_logical ? 0 : 4)];
    const uint32_t which = support_roll(dice, 10);
    if (rulebase_symbol(session->rulebase, symbol)->flags & SYMBOL_ANONYMOUS)
        return;
    const Report *report = which == 0   ? session_undo(session)
                           : which == 1 ? session_reset(session, symbol, 0)
                                        : session_answer(session, (Reply){symbol, .text = text});
    if (report->outcome != OUTCOME_DONE)
        return;
    run->accepted++;
    buffer_format(log,
                  which == 0   ? "undo\n"
                  : which == 1 ? "--reset %s\n"
                               : "--set %s=%s\n",
                  name, text);
}

static const char *check(Arena *arena, const Engine *engine, Buffer *log)
{
    const char *fault = is_valid(arena, engine) ? truth_check(arena, engine) : "a rule is broken";
    fault = fault ? fault : needs_check(arena, engine);
    return fault ? fault : saved_check(arena, engine, log);
}

static void run_trial(Arena *arena, void *context)
{
    Run *run = context;
    uint64_t dice = run->seed * 0x9e3779b97f4a7c15U;
    Buffer log = {.arena = arena};
    const char *rules = run->make_rules(arena, &dice, NULL);
    const Rulebase *rulebase =
        support_compile(arena, run->compile, rules, &(Buffer){.arena = arena});
    if (!rulebase)
        return;
    Session *session = session_open(arena, rulebase, (SessionOptions){0});
    const char *fault = NULL;
    if (!is_valid(arena, session->engine) &&
        !has_configuration(arena, engine_create(arena, rulebase, true), 0))
        return;
    run->usable++;
    for (int step = 0; step < STEPS && !(fault = check(arena, session->engine, &log)); step++)
        take_step(session, &dice, run, &log);
    if (fault)
        fprintf(stderr, "seed %llu: %s\n", (unsigned long long)run->seed, fault);
    if (fault && run->failed++ < 3)
        fprintf(stderr, "%s\n%s\n", rules, buffer_text(&log));
}

static void promises_hold(void **state)
{
    Run *run = *state;
    for (const uint64_t end = run->seed + run->count; run->seed < end; run->seed++)
        assert_null(arena_guard(run_trial, run));
    print_message("%u rule sets, %u steps\n", run->usable, run->accepted);
    assert_int_equal(run->failed, 0);
    assert_true(run->usable > run->count / 2 && run->accepted > 2 * run->usable);
}

int main(int argc, char **argv)
{
    const uint64_t seed = argc > 1 ? strtoull(argv[1], NULL, 10) : 1;
    const uint64_t count = argc > 2 ? strtoull(argv[2], NULL, 10) : 1000;
    Run kconfig = {kconfig_compile, random_kconfig, seed, .count = count};
    Run cdl = {cdl_compile, random_cdl, seed, .count = (count + 2) / 3};
    const struct CMUnitTest tests[] = {
        {"kconfig", promises_hold, .initial_state = &kconfig},
        {"cdl", promises_hold, .initial_state = &cdl},
    };
    return _cmocka_run_group_tests("languages", tests, HAVE_CDL ? 2 : 1, NULL, NULL);
}
