#include "interpreter/reasons/refusal.h"

#include "interpreter/reasons/causes.h"
#include "interpreter/reasons/probes.h"

enum {
    MOST_CONFLICTS = 5, /* in one refusal */
    MOST_CAUSES = 8,    /* beneath one conflict */
};

/* The members that are on; or, if there are none, those that this transaction holds off. */
static Assignments members_involved(const Explainer *explainer, const Choice *choice)
{
    Assignments on = {0};
    Assignments held_off = {0};
    for (uint32_t at = 0; at < choice->count; at++) {
        const Assignment member =
            explainer_assignment(explainer, rulebase_member(explainer->rulebase, choice, at));
        const Binding *binding = engine_binding(explainer->engine, member.symbol);
        if (member.value != VALUE_N)
            array_push(explainer->arena, &on, member);
        else if (binding && binding->firmness >= FIRMNESS_CHILLED)
            array_push(explainer->arena, &held_off, member);
    }
    return on.count > 0 ? on : held_off;
}

/* The symbol that a conflict is listed under: its rule's owner, or the first that it names. */
static SymbolId subject_of(const Explainer *explainer, Conflict conflict)
{
    const Rulebase *rulebase = explainer->rulebase;
    if (conflict.kind == CONFLICT_LINK)
        return rulebase->links.items[conflict.index].dependent;
    if (conflict.kind == CONFLICT_CHOICE)
        return rulebase_member(rulebase, &rulebase->choices.items[conflict.index], 0);
    if (conflict.kind != CONFLICT_CONSTRAINT)
        return conflict.index;
    const Constraint *constraint = &rulebase->constraints.items[conflict.index];
    Indices named = {0};
    if (constraint->symbol == NONE)
        walker_list_symbols(explainer->walker, explainer->arena, constraint->condition, &named);
    return named.count > 0 ? named.items[0] : constraint->symbol;
}

/* Whether the reader may wonder where a value in a conflict comes from. */
static bool needs_explaining(const Engine *engine, SymbolId symbol)
{
    const Binding *binding = engine_binding(engine, symbol);
    if (!binding)
        return !engine_is_question(engine, symbol);
    if (binding->cause == CAUSE_ANSWER && engine_request_for(engine, symbol))
        return engine_requests(engine)->count > 1;
    return binding->firmness >= FIRMNESS_CHILLED || binding->cause == CAUSE_PICK;
}

static void add_new_symbols(Arena *arena, Indices *symbols, const Assignments *grounds)
{
    array_each (const Assignment, ground, grounds) {
        uint32_t at = 0;
        while (at < symbols->count && symbols->items[at] != ground->symbol)
            at++;
        if (at == symbols->count)
            array_push(arena, symbols, ground->symbol);
    }
}

/* Follows the grounds of a conflict, breadth first, back to what froze or forced them. */
static void add_causes(const Explainer *explainer, Reason *conflict)
{
    Indices pending = {0};
    add_new_symbols(explainer->arena, &pending, &conflict->grounds);
    for (uint32_t at = 0; at < pending.count && conflict->beneath.count < MOST_CAUSES; at++) {
        if (!needs_explaining(explainer->engine, pending.items[at]))
            continue;
        const Reason cause = causes_chief(explainer, pending.items[at]);
        array_push(explainer->arena, &conflict->beneath, cause);
        add_new_symbols(explainer->arena, &pending, &cause.grounds);
    }
}

static void cut_causes_short(Reason *reason)
{
    if (reason->beneath.count > MOST_CAUSES)
        reason->beneath.count = MOST_CAUSES;
}

Reason refusal_of_conflict(const Explainer *explainer, Conflict conflict)
{
    const SymbolId subject = subject_of(explainer, conflict);
    Reason reason = explainer_reason(explainer, REASON_BROKEN_RULE, subject);
    const Premises premises = cite_conflict(explainer, conflict, &reason);
    reason.grounds =
        conflict.kind == CONFLICT_CHOICE
            ? members_involved(explainer, &explainer->rulebase->choices.items[conflict.index])
            : citation_grounds(explainer, premises, NONE);
    if (reason.rule.kind == CITES_DEPENDENCIES) {
        reason.kind = REASON_UNMET_DEPENDENCY;
        causes_of_unmet_dependency(explainer, subject, reason.value, &reason.beneath);
        causes_of_value(explainer, subject, &reason.beneath);
        cut_causes_short(&reason);
        probes_add_behind(explainer, &reason.beneath, PROBES_IN_MESSAGE, &reason.beneath);
        return reason;
    }
    if (conflict.kind == CONFLICT_FAULT)
        reason.kind = REASON_FAULT;
    else if (reason.rule.kind == CITES_LEGAL_VALUES)
        reason.kind = REASON_OUT_OF_RANGE;
    add_causes(explainer, &reason);
    const Limit limit = engine_limit_behind(explainer->engine, conflict);
    if (limit != LIMIT_NOT_REACHED)
        array_push(explainer->arena, &reason.beneath,
                   explainer_reason(explainer,
                                    limit == LIMIT_OF_TURNS ? REASON_OSCILLATES : REASON_GAVE_UP,
                                    NONE));
    return reason;
}

/* Whether a requirement is broken although not all that it reads is settled. */
static bool is_ambiguous(const Engine *engine, Conflict conflict)
{
    if (conflict.kind != CONFLICT_CONSTRAINT ||
        engine_limit_behind(engine, conflict) == LIMIT_OF_TURNS)
        return false;
    const Constraint *constraint = &engine_rulebase(engine)->constraints.items[conflict.index];
    return constraint->kind == CONSTRAINT_REQUIREMENT &&
           evaluator_firmness(engine_evaluator(engine), constraint->condition) < FIRMNESS_OFFERED;
}

static void add_rule_conflict(const Explainer *explainer, Conflict conflict, Reason *refusal)
{
    Reason reason = refusal_of_conflict(explainer, conflict);
    if (is_ambiguous(explainer->engine, conflict))
        array_push(explainer->arena, &reason.beneath,
                   explainer_reason(explainer, REASON_AMBIGUOUS, NONE));
    array_push(explainer->arena, &refusal->beneath, reason);
}

/* For a symbol that does not have the value that it was given, now or when it was frozen. */
static void add_symbol_conflict(const Explainer *explainer, Conflict conflict, Reason *refusal)
{
    const Engine *engine = explainer->engine;
    const SymbolId symbol = conflict.index;
    const Request *request = engine_request_for(engine, symbol);
    const Binding *binding = engine_binding(engine, symbol);
    const bool has_moved = binding && !engine_has_value(engine, symbol, binding->value);
    Reason reason = explainer_reason(explainer, REASON_INEFFECTIVE, symbol);
    if (conflict.kind == CONFLICT_FROZEN && has_moved)
        reason = reason_about(REASON_FROZEN_WOULD_CHANGE, symbol, binding->value, binding->origin);
    else if (request)
        reason = reason_about(REASON_INEFFECTIVE, symbol, request->value, request->origin);
    if (has_moved)
        causes_against(explainer, symbol, binding->value, &reason.beneath);
    else
        causes_of_value(explainer, symbol, &reason.beneath);
    cut_causes_short(&reason);
    probes_add_behind(explainer, &reason.beneath, PROBES_IN_MESSAGE, &reason.beneath);
    array_push(explainer->arena, &refusal->beneath, reason);
}

Reason refusal_of_transaction(const Explainer *explainer)
{
    const Requests *requests = engine_requests(explainer->engine);
    const Request *first = requests->items;
    Reason refusal = reason_about(REASON_REFUSAL, NONE, NONE, NOWHERE);
    if (requests->count == 1)
        refusal = reason_about(REASON_REFUSAL, first->symbol, first->value, first->origin);
    else if (requests->count > 1)
        refusal.place.source = first->origin.source;
    array_each (const Conflict, conflict, engine_refusal(explainer->engine)) {
        if (refusal.beneath.count == MOST_CONFLICTS)
            refusal.omitted++;
        else if (conflict->kind == CONFLICT_FROZEN || conflict->kind == CONFLICT_INEFFECTIVE)
            add_symbol_conflict(explainer, *conflict, &refusal);
        else
            add_rule_conflict(explainer, *conflict, &refusal);
    }
    return refusal;
}

Reason refusal_of_offer(const Explainer *explainer, const Request *request)
{
    Reason shortfall =
        reason_about(REASON_SHORTFALL, request->symbol, request->value, request->origin);
    shortfall.other = explainer_assignment(explainer, request->symbol);
    if (request->dropped_for.kind == CONFLICT_NONE ||
        request->dropped_for.kind == CONFLICT_INEFFECTIVE) {
        causes_against(explainer, request->symbol, request->value, &shortfall.beneath);
        return shortfall;
    }
    Reason dropped = explainer_reason(explainer, REASON_DROPPED, request->symbol);
    cite_conflict(explainer, request->dropped_for, &dropped);
    array_push(explainer->arena, &shortfall.beneath, dropped);
    return shortfall;
}
