#include "interpreter/engine/attempt.h"

#include "interpreter/engine/deduce/deduce.h"

#include <stdlib.h>

/* In units of about one binding. It is a small fraction of a second. */
enum { FIXED_EFFORT = 300000, ATTEMPTS_PER_SEARCH = 16 };

void attempt_renew_effort(Engine *engine)
{
    const uint64_t size = engine->is_starting ? engine->agenda.rule_count : engine->requests.count;
    engine->effort_limit = engine->effort + FIXED_EFFORT + ATTEMPTS_PER_SEARCH * size;
}

bool attempt_is_affordable(const Engine *engine)
{
    return engine->effort < engine->effort_limit;
}

SymbolId attempt_single_symbol(const Engine *engine)
{
    const Request *request = engine->requests.items;
    if (engine->requests.count + engine->resets.count != 1 || engine->recalled.count > 0)
        return NONE;
    return engine->resets.count > 0          ? engine->resets.items[0]
           : request->kind == REQUEST_ANSWER ? request->symbol
                                             : NONE;
}

/* A symbol that is no question ignores answers. It is bound only to keep it from moving. */
static bool is_to_be_bound(const Engine *engine, const Request *request)
{
    return (engine_is_question(engine, request->symbol) || request->kind == REQUEST_FREEZE) &&
           request->dropped_for.kind == CONFLICT_NONE && !engine_is_frozen(engine, request->symbol);
}

/*
 * Backing out undoes what an answer bound, but not what it caused to be withdrawn, which has to be
 * deduced afresh and may come out otherwise. For the latest answer, the exact way back is known.
 */
static void take_back_last_answer(Engine *engine)
{
    const Commit *last = engine->is_starting ? NULL : &engine->history.items[engine->present];
    const SymbolId answered = attempt_single_symbol(engine);
    if (last && answered != NONE && answered == last->answered) {
        journal_revert(&engine->journal, last->first_step);
        state_refresh_quietly(engine);
        state_rebase(engine);
    }
    engine->first_step = engine->journal.steps.count;
}

static void reset_answers(Engine *engine)
{
    const Rulebase *rulebase = engine->rulebase;
    array_each (const SymbolId, symbol, &engine->resets) {
        journal_back_out(&engine->journal, *symbol);
        for (uint32_t at = 0; at < rulebase->presets.count; at++)
            if (rulebase->presets.items[at].symbol == *symbol &&
                rulebase->presets.items[at].is_answer)
                state_bind_preset(engine, at);
    }
}

/* What has been inferred since could meet the goals in another way than the earlier run did. */
static void recall_inferences(Engine *engine)
{
    array_each (const Request, earlier, &engine->recalled) {
        for (const Binding *own; (own = state_find_inference(engine, earlier->symbol));)
            if (own->cause == CAUSE_GOAL)
                journal_back_out(&engine->journal, own->owner);
            else
                journal_withdraw(&engine->journal, engine->journal.top[own->symbol]);
        if (earlier->value != NONE)
            state_recall(engine, earlier->symbol, earlier->value, earlier->origin);
    }
}

static void bind_requests(Engine *engine)
{
    static const Firmness firmness[] = {[REQUEST_OFFER] = FIRMNESS_OFFERED,
                                        [REQUEST_ANSWER] = FIRMNESS_CHILLED,
                                        [REQUEST_FREEZE] = FIRMNESS_FROZEN};
    array_each (const Request, request, &engine->requests) {
        if (!is_to_be_bound(engine, request))
            continue;
        journal_back_out(&engine->journal, request->symbol);
        if (request->value != VALUE_N)
            deduce_make_room(engine, request->symbol);
    }
    recall_inferences(engine);
    array_reserve(engine->arena, &engine->journal.bindings, engine->requests.count);
    array_each (const Request, request, &engine->requests) {
        const bool freezes = request->kind == REQUEST_FREEZE;
        if (is_to_be_bound(engine, request))
            journal_bind(
                &engine->journal,
                (Binding){
                    .symbol = request->symbol,
                    .value = request->value,
                    .owner = freezes ? root_owner(engine) : request->symbol,
                    .firmness =
                        (uint8_t)firmness[request->is_insisted_on ? REQUEST_ANSWER : request->kind],
                    .cause = CAUSE_ANSWER,
                    .maker = NONE,
                    .because = NONE,
                    .origin = request->origin});
    }
}

static void refuse(Engine *engine, ConflictKind kind, uint32_t index)
{
    array_push(engine->arena, &engine->refusal, (Conflict){kind, index});
}

static bool was_frozen_before(const Engine *engine, SymbolId symbol)
{
    return engine_is_frozen(engine, symbol) && !is_newly_bound(engine, symbol);
}

static int compare_rules(const void *a, const void *b)
{
    return (*(const RuleId *)a > *(const RuleId *)b) - (*(const RuleId *)a < *(const RuleId *)b);
}

static void list_conflicts(Engine *engine)
{
    engine->refusal.count = 0;
    array_each (const Request, request, &engine->requests)
        if ((request->kind != REQUEST_OFFER || request->is_insisted_on) &&
            !engine_has_value(engine, request->symbol, request->value))
            refuse(engine,
                   was_frozen_before(engine, request->symbol) ? CONFLICT_FROZEN
                                                              : CONFLICT_INEFFECTIVE,
                   request->symbol);
    array_each (const Change, change, &engine->changes) {
        if (value_is_fault(engine_value(engine, change->symbol)))
            refuse(engine, CONFLICT_FAULT, change->symbol);
        else if (was_frozen_before(engine, change->symbol) &&
                 !engine_has_value(engine, change->symbol, top_of(engine, change->symbol)->value))
            refuse(engine, CONFLICT_FROZEN, change->symbol);
    }
    if (engine->self_defeating != NONE)
        array_push(engine->arena, &engine->refusal,
                   rule_as_conflict(engine->rulebase, engine->self_defeating));
    if (engine->agenda.broken.count > 1)
        qsort(engine->agenda.broken.items, engine->agenda.broken.count, sizeof(RuleId),
              compare_rules);
    array_each (const RuleId, rule, &engine->agenda.broken)
        if (!engine->agenda.rules[*rule].is_tolerated)
            array_push(engine->arena, &engine->refusal, rule_as_conflict(engine->rulebase, *rule));
}

void attempt_requests(Engine *engine)
{
    state_rewind(engine, engine->start);
    deduce_reset(engine);
    engine->self_defeating = NONE;
    take_back_last_answer(engine);
    reset_answers(engine);
    bind_requests(engine);
    array_each (const Assumption, assumption, &engine->assumptions)
        deduce_assume(engine, assumption);
    deduce_side_effects(engine);
    engine->effort += 1 + engine->journal.steps.count - engine->start.steps +
                      engine->requests.count +
                      (engine->is_starting ? engine->agenda.rule_count : 0);
    state_tidy_changes(engine);
    list_conflicts(engine);
}
