#include "interpreter/reasons/change.h"

#include "interpreter/engine/clauses.h"
#include "interpreter/engine/suppose.h"
#include "interpreter/reasons/causes.h"

static bool has_changed(const Engine *engine, SymbolId symbol)
{
    return symbol != NONE && engine_value_before(engine, symbol) != engine_value(engine, symbol);
}

/* The first of a reason's grounds that has changed too, or NONE. */
static SymbolId changed_ground(const Engine *engine, const Reason *reason)
{
    array_each (const Assignment, ground, &reason->grounds)
        if (has_changed(engine, ground->symbol))
            return ground->symbol;
    return NONE;
}

static bool tells_of_change(const Engine *engine, const Reason *reason)
{
    const bool is_passive = reason->kind == REASON_ANSWERED || reason->kind == REASON_LOADED ||
                            reason->kind == REASON_CLAUSE || reason->kind == REASON_HIDDEN ||
                            reason->kind == REASON_LIMITED || reason->kind == REASON_UNANSWERED ||
                            reason->kind == REASON_UNSET;
    return !is_passive || changed_ground(engine, reason) != NONE;
}

/* Completes a reason whose rule has ceased to apply. Returns whether it can say why. */
static bool blame(const Explainer *explainer, Premises premises, Reason *reason)
{
    reason->grounds = citation_grounds(explainer, premises, reason->symbol);
    reason->other = explainer_assignment(explainer, changed_ground(explainer->engine, reason));
    return reason->other.symbol != NONE;
}

static bool find_lost_deduction(const Explainer *explainer, const Change *change, Reason *reason)
{
    const Binding *lost = engine_lost_binding(explainer->engine, change);
    if (!lost || lost->maker == NONE)
        return false;
    *reason = explainer_reason(explainer, REASON_RELEASED, change->symbol);
    const Premises premises =
        cite_conflict(explainer, engine_rule_of(explainer->engine, lost), reason);
    if (has_changed(explainer->engine, lost->because))
        reason->other = explainer_assignment(explainer, lost->because);
    else
        blame(explainer, premises, reason);
    return true;
}

static bool has_fallen(const Engine *engine, NodeId node)
{
    const Value before = supposed_value(suppose_before(engine, node), node);
    const Value now = engine_node_value(engine, node);
    return value_is_trit(before) && value_is_trit(now) && now < before;
}

static bool find_lapsed_clause(const Explainer *explainer, SymbolId symbol, Reason *reason)
{
    const Clauses clauses = rulebase_clauses(explainer->rulebase, symbol);
    array_each (const Clause, clause, &clauses) {
        const NodeId node = clause_is_pull(clause) ? clause->value : clause->condition;
        if (!has_fallen(explainer->engine, node))
            continue;
        *reason = explainer_reason(explainer, REASON_LAPSED, symbol);
        cite_clause(explainer, clause, reason);
        if (blame(explainer, (Premises){.nodes = {node}}, reason))
            return true;
    }
    return false;
}

/*
 * Adds to a reason what has let it count: a guard that has come to hold, or a cap that is lifted.
 */
static void find_enabler(const Explainer *explainer, Reason *reason)
{
    const Symbol *symbol = rulebase_symbol(explainer->rulebase, reason->symbol);
    Indices inputs = {0};
    walker_list_symbols(explainer->walker, explainer->arena,
                        explainer->rulebase->nodes.items[symbol->value].operands[0], &inputs);
    array_each (const SymbolId, input, &inputs) {
        if (has_changed(explainer->engine, *input) &&
            !(rulebase_symbol(explainer->rulebase, *input)->flags & SYMBOL_ANONYMOUS)) {
            reason->trigger = explainer_assignment(explainer, *input);
            return;
        }
    }
}

Reason change_cause(const Explainer *explainer, const Change *change)
{
    Reasons causes = {0};
    causes_of_value(explainer, change->symbol, &causes);
    array_each (const Reason, cause, &causes)
        if (cause->kind != REASON_OVERRULED && tells_of_change(explainer->engine, cause))
            return *cause;
    Reason reason;
    if (find_lost_deduction(explainer, change, &reason) ||
        find_lapsed_clause(explainer, change->symbol, &reason))
        return reason;
    find_enabler(explainer, &causes.items[0]);
    return causes.items[0];
}
