#include "interpreter/engine/attempt.h"

#include "interpreter/engine/deduce/deduce.h"

/* In units of about one binding. The fixed part is a small fraction of a second. */
enum { FIXED_EFFORT = 300000, ATTEMPTS_BESIDES = 100 };

const Parts *engine_parts(Engine *engine)
{
    if (!engine->parts) {
        Parts *parts = parts_find(engine->arena, engine->rulebase);
        engine->witnesses = arena_new(engine->arena, uint32_t, parts->count);
        engine->parts = parts;
    }
    return engine->parts;
}

static uint32_t size_of_task(const Engine *engine)
{
    const Task *task = &engine->task;
    if (task->occasion != OCCASION_START || task->part == NONE)
        return task->requests.count;
    return engine->parts->rules.starts[task->part + 1] - engine->parts->rules.starts[task->part];
}

void attempt_grant_effort(Engine *engine)
{
    engine->task.effort_left = FIXED_EFFORT + (uint64_t)ATTEMPTS_BESIDES * 2 * size_of_task(engine);
}

SymbolId attempt_lone_answer(const Engine *engine)
{
    if (!engine->agenda.rules || engine->requests.count != 1 || engine->others.count > 0)
        return NONE;
    const Request *request = engine->requests.items;
    return request->kind == REQUEST_ANSWER ? request->symbol : NONE;
}

static bool is_step_near(Engine *engine, uint32_t step, SymbolId symbol)
{
    const SymbolId other = journal_step_binding(&engine->journal, step)->symbol;
    return other == symbol || parts_join(engine_parts(engine), other, symbol);
}

/* The latest transaction in the symbol's part, if that was an answer to it alone; else NULL. */
static const LoneAnswer *find_last_answer(Engine *engine, SymbolId symbol)
{
    const Binding *answer = engine_answer(engine, symbol);
    if (answer ? answer->is_line : engine_is_question(engine, symbol))
        return NULL;
    uint32_t step = engine->start.steps;
    for (uint32_t at = engine->lone_answers.count; at-- > 0;) {
        const LoneAnswer *lone = &engine->lone_answers.items[at];
        for (; step > lone->end_step; step--)
            if (is_step_near(engine, step - 1, symbol))
                return NULL;
        if (lone->symbol == symbol)
            return lone;
    }
    return NULL;
}

/*
 * Withdrawing an answer does not bring back what it caused to be withdrawn, which has to be deduced
 * afresh and may come out otherwise. For the latest answer, the exact way back is known.
 */
static void take_back_last_answer(Engine *engine, SymbolId symbol)
{
    const LoneAnswer *last = find_last_answer(engine, symbol);
    if (!last)
        return;
    const bool is_latest_of_all = last->end_step == engine->start.steps;
    for (uint32_t step = last->end_step; step-- > last->first_step;)
        if (is_latest_of_all || is_step_near(engine, step, symbol))
            journal_revert(&engine->journal, step);
    state_refresh_quietly(engine);
    state_rebase(engine);
}

/* A guess that overrules the answer is needed only because of it, and goes too. */
static void withdraw_answer(Engine *engine, SymbolId symbol)
{
    const Binding *answer = engine_answer(engine, symbol);
    if (!answer || answer->firmness == FIRMNESS_FROZEN)
        return;
    for (const Binding *each = top_of(engine, symbol); each != answer;
         each = journal_below(&engine->journal, each))
        if (binding_is_guess(each))
            state_withdraw(engine, each, 0);
    engine->task.withdraws_answer = true;
    state_withdraw(engine, answer, 0);
}

static void reset_answer(Engine *engine, SymbolId symbol)
{
    const Rulebase *rulebase = engine->rulebase;
    withdraw_answer(engine, symbol);
    for (uint32_t at = 0; at < rulebase->presets.count; at++)
        if (rulebase->presets.items[at].symbol == symbol && rulebase->presets.items[at].is_answer)
            state_bind_preset(engine, at);
}

static bool comes_from_user(const Binding *binding)
{
    return binding->rule == NONE && binding->occasion != OCCASION_START;
}

/* It looks first where it last found one, so that resetting all in turn takes one pass in all. */
static bool has_answer_left(const Engine *engine, uint32_t part)
{
    const Index *symbols = &engine->parts->symbols;
    const uint32_t count = symbols->starts[part + 1] - symbols->starts[part];
    uint32_t *at = &engine->witnesses[part];
    for (uint32_t left = count; left > 0; left--, *at = (*at + 1) % count)
        stack_each (each, &engine->journal, symbols->items[symbols->starts[part] + *at])
            if (comes_from_user(each))
                return true;
    return false;
}

/* Where several ways meet the rules, history decides. A part without answers has none to go by. */
static void start_afresh(Engine *engine)
{
    Journal *journal = &engine->journal;
    index_each (symbol, &engine->parts->symbols, engine->task.part)
        stack_each (each, journal, *symbol)
            if (each->rule != NONE || binding_is_guess(each))
                journal_withdraw(journal, journal_id(journal, each));
    state_refresh_quietly(engine);
    state_rebase(engine);
    engine->attempt = ++engine->clock;
    engine->task.occasion = OCCASION_START;
}

static void reset_answers(Engine *engine)
{
    const Task *task = &engine->task;
    const bool only_resets = engine->agenda.rules && task->requests.count == 0 &&
                             task->others.count > 0 && engine->resets == engine->others.count;
    array_each (const uint32_t, at, &task->others)
        if (only_resets)
            take_back_last_answer(engine, engine->others.items[*at].symbol);
    array_each (const uint32_t, at, &task->others)
        if (engine->others.items[*at].kind == REQUEST_RESET)
            reset_answer(engine, engine->others.items[*at].symbol);
    if (only_resets && task->part != NONE && !has_answer_left(engine, task->part))
        start_afresh(engine);
}

/* What has been inferred since could meet the goals in another way than the earlier run did. */
static void recall_inference(Engine *engine, Request recall)
{
    for (const Binding *own; (own = journal_find(&engine->journal, recall.symbol, CAUSE_GOAL));)
        state_withdraw(engine, own, 0);
    if (recall.value != NONE)
        state_recall(engine, recall, OCCASION_LOAD);
}

static void withdraw_pick(Engine *engine, SymbolId member)
{
    const Binding *pick = journal_find(&engine->journal, member, CAUSE_PICK);
    if (pick)
        state_withdraw(engine, pick, 0);
}

/* A new member replaces whatever was answered or picked before. This is done once for a choice. */
static void make_room(Engine *engine, SymbolId symbol)
{
    for (RuleId rule = NONE; (rule = state_choice_of(engine, symbol, rule)) != NONE;) {
        const Choice *choice = rule_choice(engine->rulebase, rule);
        if (choice->entry == NONE || engine->agenda.rules[rule].waiting)
            continue;
        agenda_wake_rule(&engine->agenda, rule);
        choice_each (member, engine->rulebase, choice) {
            withdraw_pick(engine, *member);
            withdraw_answer(engine, *member);
        }
    }
}

static bool is_dropped(const Request *request)
{
    return request->dropped_for.kind != CONFLICT_NONE;
}

/* A symbol that is no question ignores answers. It is bound only to keep it from moving. */
static bool is_to_be_bound(const Engine *engine, const Request *request)
{
    if (engine_is_frozen(engine, request->symbol))
        return false;
    if (is_dropped(request) && !engine->task.binds_dropped)
        return false;
    return engine_is_question(engine, request->symbol) || request->kind == REQUEST_FREEZE;
}

static void bind_request(Engine *engine, const Request *request)
{
    static const uint8_t firmness[] = {[REQUEST_OFFER] = FIRMNESS_OFFERED,
                                       [REQUEST_ANSWER] = FIRMNESS_CHILLED,
                                       [REQUEST_FREEZE] = FIRMNESS_FROZEN};
    journal_bind(
        &engine->journal,
        (Binding){.symbol = request->symbol,
                  .value = request->value,
                  .rule = NONE,
                  .firmness = is_dropped(request) ? FIRMNESS_FREE : firmness[request->kind],
                  .cause = CAUSE_ANSWER,
                  .occasion = (uint8_t)engine->task.occasion,
                  .is_line = request->is_line,
                  .origin = request->origin},
        NULL);
}

/* Offers that were dropped are bound first, if at all, so that they are older than the rest. */
static void bind_requests(Engine *engine)
{
    const Task *task = &engine->task;
    const Request *requests = engine->requests.items;
    array_each (const uint32_t, at, &task->requests) {
        if (!is_to_be_bound(engine, &requests[*at]))
            continue;
        withdraw_answer(engine, requests[*at].symbol);
        if (requests[*at].value != VALUE_N)
            make_room(engine, requests[*at].symbol);
    }
    array_each (const uint32_t, at, &task->others)
        if (engine->others.items[*at].kind == REQUEST_RECALL)
            recall_inference(engine, engine->others.items[*at]);
    array_reserve(engine->arena, &engine->journal.bindings, task->requests.count);
    for (int dropped = task->binds_dropped; dropped >= 0; dropped--)
        array_each (const uint32_t, at, &task->requests)
            if (is_dropped(&requests[*at]) == dropped && is_to_be_bound(engine, &requests[*at]))
                bind_request(engine, &requests[*at]);
}

static void assume(Engine *engine, const Assumption *assumption)
{
    if (assumption->value != NONE) {
        journal_bind(&engine->journal,
                     (Binding){assumption->symbol, assumption->value,
                               rule_of_conflict(engine->rulebase, assumption->conflict),
                               FIRMNESS_CHILLED, CAUSE_GUESS,
                               .occasion = (uint8_t)engine->task.occasion},
                     NULL);
        return;
    }
    withdraw_pick(engine, assumption->symbol);
    agenda_schedule(&engine->agenda, assumption->choice, STAGE_PICK);
}

static void add_conflict(Engine *engine, ConflictKind kind, uint32_t index)
{
    array_push(engine->arena, &engine->task.conflicts, (Conflict){kind, index});
}

static bool was_frozen_before(const Engine *engine, SymbolId symbol)
{
    return engine_is_frozen(engine, symbol) && !is_new(engine, top_of(engine, symbol));
}

static void list_conflicts(Engine *engine)
{
    Task *task = &engine->task;
    task->conflicts.count = 0;
    array_each (const uint32_t, at, &task->requests) {
        const Request *request = &engine->requests.items[*at];
        const SymbolId symbol = request->symbol;
        if (request->kind != REQUEST_OFFER && !engine_has_value(engine, symbol, request->value))
            add_conflict(engine,
                         was_frozen_before(engine, symbol) ? CONFLICT_FROZEN : CONFLICT_INEFFECTIVE,
                         symbol);
    }
    for (uint32_t at = task->first_change; at < engine->changes.count; at++) {
        const SymbolId symbol = engine->changes.items[at].symbol;
        if (engine_value(engine, symbol) == engine->changes.items[at].before)
            continue;
        if (value_is_fault(engine_value(engine, symbol)))
            add_conflict(engine, CONFLICT_FAULT, symbol);
        else if (was_frozen_before(engine, symbol) &&
                 !engine_has_value(engine, symbol, top_of(engine, symbol)->value))
            add_conflict(engine, CONFLICT_FROZEN, symbol);
    }
    Indices *broken = &engine->agenda.broken;
    sort_indices(broken->items, broken->count);
    array_each (const RuleId, rule, broken)
        if (!engine->agenda.rules[*rule].is_tolerated)
            array_push(engine->arena, &task->conflicts, rule_as_conflict(engine->rulebase, *rule));
}

void attempt_task(Engine *engine)
{
    Task *task = &engine->task;
    state_rewind(engine, task->start);
    engine->changes.count = task->first_change;
    agenda_forget_broken(&engine->agenda, 0);
    engine->attempt = ++engine->clock;
    task->wants_released = task->withdraws_answer = false;
    if (attempt_lone_answer(engine) != NONE)
        take_back_last_answer(engine, attempt_lone_answer(engine));
    engine->first_step = engine->journal.steps.count;
    reset_answers(engine);
    bind_requests(engine);
    array_each (const Assumption, assumption, &task->assumptions)
        assume(engine, assumption);
    deduce_side_effects(engine);
    attempt_spend(task, 1 + engine->journal.steps.count - task->start.steps + size_of_task(engine));
    list_conflicts(engine);
}
