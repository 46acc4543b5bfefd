/*
 * Random answers, freezes, loads and undos on random rule sets, checking the engine's promises
 * after each. `property-promises FIRST COUNT` runs other seeds; with a third word, without
 * arithmetic or resets.
 */
#include "compiler/cml2/cml2.h"
#include "interpreter/loading/losses.h"
#include "interpreter/reasons/refusal.h"
#include "interpreter/session/state.h"
#include "interpreter/ui/batch.h"
#include "tests/property/needs.h"
#include "tests/property/random_rules.h"
#include "tests/property/saved.h"
#include "tests/property/truth.h"
#include "tests/support/support.h"

#include <setjmp.h>
#include <stdarg.h>
#include <stdlib.h>
#include <string.h>

#include <cmocka.h>

enum { STEPS = 25, MOST_FOR_BRUTE_FORCE = 10 };

typedef struct {
    int values[MOST_SYMBOLS];
    bool visible[MOST_SYMBOLS];
    bool frozen[MOST_SYMBOLS];
} State;

typedef struct {
    Arena *arena;
    uint64_t dice;
    RandomRules *rules;
    const Rulebase *rulebase;
    SymbolId ids[MOST_SYMBOLS];
    Session *session;
    Buffer log; /* the steps so far, and what the session said */
    Diagnostics diagnostics;
    State history[STEPS + 2]; /* by the number of steps that can be undone */
    const char *fault;
} Trial;

typedef struct {
    uint64_t seed;
    uint64_t count;
    bool is_plain; /* without arithmetic or resets */
    unsigned usable;
    unsigned accepted;
    unsigned refused;
    unsigned failed;
} Run;

static void expect(Trial *trial, bool condition, const char *fault)
{
    if (!condition && !trial->fault)
        trial->fault = fault;
}

static State state_of(const Trial *trial, const Engine *engine)
{
    State state = {0};
    for (int at = 0; at < trial->rules->symbol_count; at++) {
        state.values[at] =
            (int)value_datum(trial->rulebase->values, engine_value(engine, trial->ids[at]))
                .number.magnitude;
        state.visible[at] = engine_is_visible(engine, trial->ids[at]);
        state.frozen[at] = engine_is_frozen(engine, trial->ids[at]);
    }
    return state;
}

static State present(const Trial *trial)
{
    return state_of(trial, trial->session->engine);
}

static bool same_values(State a, State b)
{
    return memcmp(a.values, b.values, sizeof a.values) == 0;
}

static bool same_state(State a, State b)
{
    return same_values(a, b) && memcmp(a.frozen, b.frozen, sizeof a.frozen) == 0;
}

/* What the engine keeps up bit by bit must be what one plain pass over its answers gives. */
static void check_recomputation(Trial *trial)
{
    const Evaluator *evaluator = engine_evaluator(trial->session->engine);
    Value *values = arena_new(trial->arena, Value, trial->rulebase->nodes.count);
    for (NodeId id = 0; id < trial->rulebase->nodes.count; id++) {
        const Node *node = &trial->rulebase->nodes.items[id];
        const Value a = values[node->operands[0]];
        const Value b = values[node->operands[1]];
        const Binding *binding =
            node_is_input(node) ? engine_binding(trial->session->engine, node_subject(node)) : NULL;
        if (node->op == OP_CONSTANT || node->op == OP_SYMBOL)
            values[id] = node->op == OP_SYMBOL ? a : node_subject(node);
        else if (node_is_input(node))
            values[id] = node->op == OP_ANSWERED ? value_of_truth(binding)
                         : binding               ? binding->value
                                                 : b;
        else
            values[id] =
                operator_apply(trial->rulebase->values, node->op, a, b, values[node->operands[2]]);
        expect(trial, values[id] == evaluator->values[id],
               "a value differs from its recomputation");
    }
}

/* Whether an unanswered rival can take over, so that it stays hidden and no other answer is lost.
 */
static bool can_be_replaced(Trial *trial, const State *state, int member)
{
    Engine *engine = trial->session->state->engine;
    bool can = false;
    for (int rival = 0; rival < trial->rules->symbol_count && !can; rival++) {
        if (trial->rules->symbols[rival].group != trial->rules->symbols[member].group ||
            trial->rules->symbols[rival].kind != KIND_MEMBER || !state->visible[rival] ||
            engine_answer(engine, trial->ids[rival]))
            continue;
        engine_begin(engine);
        engine_set(engine, (Request){trial->ids[rival], VALUE_Y, .kind = REQUEST_ANSWER});
        can = engine_check(engine) && !engine_is_visible(engine, trial->ids[member]);
        array_each (const Change, change, engine_changes(engine))
            can &= change->symbol == trial->ids[rival] || !engine_answer(engine, change->symbol);
        engine_roll_back(engine);
    }
    return can;
}

static void check_hidden_members(Trial *trial, const State *state)
{
    for (int at = 0; at < trial->rules->symbol_count; at++) {
        if (!random_rules_is_stranded(trial->rules, at, state->values, state->visible))
            continue;
        const Binding *binding = engine_binding(trial->session->engine, trial->ids[at]);
        expect(trial,
               state->frozen[at] || binding->was_hidden || binding->cause != CAUSE_ANSWER ||
                   !can_be_replaced(trial, state, at),
               "a member that has gone out of view stays on");
    }
}

static void check_state(Trial *trial, State before)
{
    const State state = present(trial);
    const char *fault = random_rules_judge(trial->rules, state.values, state.visible);
    expect(trial, !fault, fault);
    for (int at = 0; at < trial->rules->symbol_count; at++)
        expect(trial, !before.frozen[at] || state.values[at] == before.values[at],
               "a frozen value moved");
    check_recomputation(trial);
    fault = trial->fault ? NULL : truth_check(trial->arena, trial->session->engine);
    if (!fault && !trial->fault)
        fault = needs_check(trial->arena, trial->session->engine);
    if (!fault && !trial->fault)
        fault = saved_check(trial->arena, trial->session->engine, &trial->log);
    expect(trial, !fault, fault);
    trial->history[engine_steps(trial->session->engine)] = state;
    check_hidden_members(trial, &state);
}

static Request random_request(Trial *trial, int at, RequestKind how)
{
    const Kind kind = trial->rules->symbols[at].kind;
    Request request = {.symbol = trial->ids[at], .kind = how};
    if (kind == KIND_NUMBER)
        request.value = value_of_number(trial->rulebase->values,
                                        (Number){.magnitude = support_roll(&trial->dice, 5)});
    else
        request.value = kind == KIND_TRIT ? support_roll(&trial->dice, 3)
                                          : value_of_truth(support_roll(&trial->dice, 5) > 1);
    return request;
}

static int random_symbol(Trial *trial)
{
    return (int)support_roll(&trial->dice, (uint32_t)trial->rules->symbol_count);
}

static bool answer(Trial *trial, Request request)
{
    const State before = present(trial);
    const uint32_t errors = trial->diagnostics.errors;
    buffer_format(
        &trial->log, "%s %s\n", request.kind == REQUEST_FREEZE ? "-D" : "--set",
        rulebase_setting(trial->rulebase->arena, trial->rulebase, request.symbol, request.value));
    const Reply reply = {request.symbol, request.value, .freezes = request.kind == REQUEST_FREEZE};
    const bool accepted = batch_print(trial->session, session_answer(trial->session, reply),
                                      &trial->diagnostics) == STATUS_DONE;
    if (accepted)
        expect(trial, engine_value(trial->session->engine, request.symbol) == request.value,
               "an accepted answer does not hold");
    else
        expect(trial, same_state(before, present(trial)) && trial->diagnostics.errors > errors,
               "a refusal changed something, or was silent");
    return accepted;
}

static void reset(Trial *trial)
{
    const int at = random_symbol(trial);
    buffer_format(&trial->log, "--reset S%d\n", at);
    batch_print(trial->session, session_reset(trial->session, trial->ids[at], 0),
                &trial->diagnostics);
}

static void undo(Trial *trial)
{
    Engine *engine = trial->session->state->engine;
    const State before = present(trial);
    if (!engine_undo(engine))
        return;
    buffer_add(&trial->log, "undo\n");
    expect(trial, same_state(present(trial), trial->history[engine_steps(engine)]),
           "undo gave another state");
    expect(trial, engine_redo(engine) && same_state(present(trial), before),
           "redo gave another state");
    engine_undo(engine);
}

/*
 * Changing an answer backs out its side effects: a value that the first answer changed stays only
 * if the second alone gives it too. Only those are compared, since what requirements force
 * can depend on the order in which they are met.
 */
static void change_of_mind(Trial *trial)
{
    Engine *engine = trial->session->state->engine;
    const int subject = random_symbol(trial);
    const Request first = random_request(trial, subject, REQUEST_ANSWER);
    const Request second = random_request(trial, subject, REQUEST_ANSWER);
    const uint32_t steps = engine_steps(engine);
    const State before = present(trial);
    /* Picking a member drops the choice's earlier answers for good, so members are left out. */
    if (trial->rules->symbols[subject].kind == KIND_MEMBER || first.value == second.value ||
        !answer(trial, first))
        return;
    const State after_first = present(trial);
    const bool changed = answer(trial, second);
    const State after_both = present(trial);
    bool is_left_over[MOST_SYMBOLS] = {false};
    for (int at = 0; at < trial->rules->symbol_count; at++)
        is_left_over[at] = after_first.values[at] != before.values[at] &&
                           after_both.values[at] == after_first.values[at];
    while (engine_steps(engine) > steps)
        engine_undo(engine);
    buffer_add(&trial->log, "undo those\n");
    const bool comparable = answer(trial, second) && changed;
    for (int at = 0; at < trial->rules->symbol_count && comparable; at++)
        if (is_left_over[at] && present(trial).values[at] != after_both.values[at])
            expect(trial, false,
                   string_format(trial->arena, "a changed answer left a side effect on S%d", at));
}

/* A file's lines, from a source that marks them as loaded. Returns how many are lost. */
static uint32_t load_lines(Trial *trial, Engine *engine, const Requests *lines, uint32_t mask,
                           uint32_t *lost_members)
{
    static const Source file = {.name = "file"};
    engine_begin(engine);
    for (uint32_t at = 0; at < lines->count; at++)
        if (mask >> at & 1)
            engine_set(engine, (Request){lines->items[at].symbol, lines->items[at].value,
                                         .origin = {&file, at + 1, 0}, .is_line = true});
    expect(trial, losses_check(engine, trial->arena).is_accepted, "offers were refused");
    uint32_t lost = *lost_members = 0;
    array_each (const Request, line, lines) {
        const bool is_lost = !engine_has_value(engine, line->symbol, line->value);
        lost += is_lost;
        *lost_members += is_lost && rulebase_choice_of(trial->rulebase, line->symbol) != NONE;
    }
    return lost;
}

/* Each symbol has one line at most, and each choice one member that is on. */
static Requests random_lines(Trial *trial)
{
    Requests lines = {0};
    uint32_t taken = 0;
    uint32_t picked = 0;
    for (uint32_t left = 1 + support_roll(&trial->dice, 8); left > 0; left--) {
        const int at = random_symbol(trial);
        const Described *symbol = &trial->rules->symbols[at];
        const Request line = random_request(trial, at, REQUEST_OFFER);
        const uint32_t choice =
            symbol->kind == KIND_MEMBER && line.value != VALUE_N ? 1U << symbol->group : 0;
        if (symbol->kind == KIND_DERIVED || taken >> at & 1 || picked & choice)
            continue;
        taken |= 1U << at;
        picked |= choice;
        array_push(trial->arena, &lines, line);
        buffer_format(&trial->log, " %s",
                      rulebase_setting(trial->arena, trial->rulebase, line.symbol, line.value));
    }
    return lines;
}

/* No part of the file, loaded by itself, may keep more of it. */
static void load_random_file(Trial *trial)
{
    Engine *engine = trial->session->state->engine;
    buffer_add(&trial->log, "-i");
    const Requests lines = random_lines(trial);
    buffer_put(&trial->log, '\n');
    const uint32_t all = (1U << lines.count) - 1;
    uint32_t members;
    const uint32_t lost = load_lines(trial, engine, &lines, all, &members);
    engine_roll_back(engine);
    for (uint32_t mask = 1; mask < all && lost > 0; mask++) {
        uint32_t other_members;
        const uint32_t other = load_lines(trial, engine, &lines, mask, &other_members);
        const bool keeps_just_those = other + (uint32_t)__builtin_popcount(mask) == lines.count;
        engine_roll_back(engine);
        if (keeps_just_those &&
            (other_members < members || (other_members == members && other < lost)) &&
            !trial->fault) {
            buffer_format(&trial->log, "the lines 0x%x do better\n", mask);
            expect(trial, false, "a file loses more than it must");
        }
    }
    load_lines(trial, engine, &lines, all, &members);
    engine_commit(engine);
    const Explainer explainer = explainer_create(trial->arena, engine);
    array_each (const Request, offer, engine_requests(engine))
        if (!engine_has_value(engine, offer->symbol, offer->value))
            expect(trial, refusal_of_offer(&explainer, offer).beneath.count > 0,
                   "a shortfall has no reason");
}

/* Tries every value of every question from `at` on, with no deduction. */
static bool has_configuration(const Trial *trial, Engine *as_is, int at)
{
    if (at == trial->rules->symbol_count) {
        const State state = state_of(trial, as_is);
        return !random_rules_judge(trial->rules, state.values, state.visible);
    }
    const Kind kind = trial->rules->symbols[at].kind;
    if (kind == KIND_DERIVED)
        return has_configuration(trial, as_is, at + 1);
    for (uint32_t number = 0; number < (kind == KIND_NUMBER ? 4 : 3);
         number += kind == KIND_NUMBER || kind == KIND_TRIT ? 1 : 2) {
        const Value value = kind == KIND_NUMBER
                                ? value_of_number(trial->rulebase->values, (Number){number, false})
                                : number;
        const uint32_t steps = engine_steps(as_is);
        engine_try(as_is, (Request){trial->ids[at], value, .kind = REQUEST_FREEZE});
        const bool is_found = has_configuration(trial, as_is, at + 1);
        while (engine_steps(as_is) > steps)
            engine_undo(as_is);
        if (is_found)
            return true;
    }
    return false;
}

static void take_step(Trial *trial, Run *run)
{
    const uint32_t which = support_roll(&trial->dice, run->is_plain ? 20 : 24);
    State before = present(trial);
    if (which < 2) {
        undo(trial);
        before = present(trial);
    } else if (which < 4) {
        load_random_file(trial);
    } else if (which < 8) {
        change_of_mind(trial);
    } else if (which >= 20) {
        reset(trial);
    } else {
        const Request request = random_request(trial, random_symbol(trial),
                                               which == 8 ? REQUEST_FREEZE : REQUEST_ANSWER);
        ++*(answer(trial, request) ? &run->accepted : &run->refused);
    }
    check_state(trial, before);
}

static void run_trial(Arena *arena, void *context)
{
    Run *run = context;
    Trial trial = {.arena = arena, .dice = run->seed * 0x9e3779b97f4a7c15U, .log.arena = arena};
    trial.diagnostics = diagnostics_into(&trial.log);
    trial.rules = random_rules(arena, &trial.dice, (RandomStyle){.has_arithmetic = !run->is_plain});
    Buffer messages = {.arena = arena};
    trial.rulebase =
        support_compile(arena, cml2_compile, buffer_text(&trial.rules->text), &messages);
    if (!trial.rulebase)
        return; /* its defaults break its rules */
    for (int at = 0; at < trial.rules->symbol_count; at++) {
        const char *name = string_format(arena, "S%d", at);
        trial.ids[at] = rulebase_find(trial.rulebase, name, strlen(name));
    }
    trial.session = session_open(arena, trial.rulebase, (SessionOptions){0});
    Conflicts conflicts = {0};
    engine_find_conflicts(trial.session->engine, arena, &conflicts, &conflicts);
    if (conflicts.count > 0 &&
        (trial.rules->symbol_count > MOST_FOR_BRUTE_FORCE ||
         !has_configuration(&trial, engine_create(arena, trial.rulebase, true), 0)))
        return;

    run->usable++;
    expect(&trial, conflicts.count == 0, "the start finds no configuration, although there is one");
    check_state(&trial, present(&trial));
    for (int step = 0; step < STEPS && !trial.fault; step++)
        take_step(&trial, run);
    if (trial.fault && run->failed++ < 3)
        fprintf(stderr, "seed %llu: %s\n%s\n%s\n", (unsigned long long)run->seed, trial.fault,
                buffer_text(&trial.rules->text), buffer_text(&trial.log));
    else if (trial.fault)
        print_error("seed %llu: %s\n", (unsigned long long)run->seed, trial.fault);
}

static void promises_hold(void **state)
{
    Run *run = *state;
    for (const uint64_t end = run->seed + run->count; run->seed < end; run->seed++)
        assert_null(arena_guard(run_trial, run));
    print_message("%u rule sets, %u answers accepted, %u refused\n", run->usable, run->accepted,
                  run->refused);
    assert_int_equal(run->failed, 0);
    assert_true(run->usable > run->count / 5 && run->accepted > run->refused && run->refused > 0);
}

static void check_seeds(Run run, const uint64_t *seeds, size_t count)
{
    for (size_t at = 0; at < count; at++) {
        run.seed = seeds[at];
        assert_null(arena_guard(run_trial, &run));
    }
    assert_int_equal(run.usable, count);
    assert_int_equal(run.failed, 0);
}

static void rare_seeds_hold(void **state)
{
    (void)state;
    static const uint64_t seeds[] = {/* A file can lose more lines than it must, or be refused. */
                                     15226, 26915, 46689, 57700, 60781, 89829, 102608, 114506,
                                     123240, 129833, 160637,
                                     /* A pick can hide itself, or be all that shows its choice. */
                                     40925, 74056, 80614, 126573, 135346,
                                     /* A value that passes at once can leave a deduction behind. */
                                     55784, 76278, 81755, 388411,
                                     /* What the start has guessed or forced can outlast a load. */
                                     7423, 140616, 346668, 509721, 541015};
    /* These need the generator's arithmetic, resets and bases. */
    static const uint64_t rich_seeds[] = {
        764,     1056,    2868,    3365,    10928,   17613,   19510,   21092,   21480,   26665,
        33063,   38996,   42745,   46592,   1018309, 1032807, 1035269, 1036392, 1044629, 2007488,
        2027312, 3002510, 3013908, 3014365, 3015176, 3016844, 3019521, 4023371, 4028483, 4040050};
    check_seeds((Run){.is_plain = true}, seeds, COUNT_OF(seeds));
    check_seeds((Run){0}, rich_seeds, COUNT_OF(rich_seeds));
}

int main(int argc, char **argv)
{
    Run run = {.seed = argc > 1 ? strtoull(argv[1], NULL, 10) : 1,
               .count = argc > 2 ? strtoull(argv[2], NULL, 10) : 3000,
               .is_plain = argc > 3};
    const struct CMUnitTest tests[] = {cmocka_unit_test_prestate(promises_hold, &run),
                                       cmocka_unit_test(rare_seeds_hold)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
