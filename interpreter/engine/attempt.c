#include "interpreter/engine/attempt.h"

#include "interpreter/engine/deduce/deduce.h"

/* A symbol that is no question ignores answers. It is bound only to keep it from moving. */
static bool is_to_be_bound(const Engine *engine, const Request *request)
{
    return (engine_is_question(engine, request->symbol) || request->stance == STANCE_FREEZE) &&
           request->dropped_for.kind == CONFLICT_NONE && !engine_is_frozen(engine, request->symbol);
}

static void bind_requests(Engine *engine)
{
    static const Firmness firmness[] = {[STANCE_OFFER] = FIRMNESS_OFFERED,
                                        [STANCE_ANSWER] = FIRMNESS_CHILLED,
                                        [STANCE_FREEZE] = FIRMNESS_FROZEN};
    array_each (const Request, request, &engine->requests) {
        if (!is_to_be_bound(engine, request))
            continue;
        journal_back_out(&engine->journal, request->symbol);
        if (request->value != VALUE_N)
            deduce_make_room(engine, request->symbol);
    }
    array_each (const Request, inference, &engine->recalled)
        state_recall(engine, inference->symbol, inference->value, inference->origin);
    array_reserve(engine->arena, &engine->journal.bindings, engine->requests.count);
    array_each (const Request, request, &engine->requests) {
        const bool freezes = request->stance == STANCE_FREEZE;
        if (is_to_be_bound(engine, request))
            journal_bind(&engine->journal,
                         (Binding){.symbol = request->symbol,
                                   .value = request->value,
                                   .owner = freezes ? root_owner(engine) : request->symbol,
                                   .firmness = (uint8_t)firmness[request->stance],
                                   .cause = CAUSE_ANSWER,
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

static void list_conflicts(Engine *engine)
{
    engine->refusal.count = 0;
    array_each (const Request, request, &engine->requests)
        if (request->stance != STANCE_OFFER &&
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
    array_each (const RuleId, rule, &engine->agenda.broken)
        if (!engine->agenda.rules[*rule].is_tolerated)
            array_push(engine->arena, &engine->refusal, rule_as_conflict(engine->rulebase, *rule));
}

void attempt_requests(Engine *engine)
{
    state_rewind(engine, engine->start);
    deduce_reset(engine);
    bind_requests(engine);
    deduce_side_effects(engine);
    state_tidy_changes(engine);
    list_conflicts(engine);
}
