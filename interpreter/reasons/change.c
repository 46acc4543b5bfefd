#include "interpreter/reasons/change.h"

#include "common/model/suppose.h"
#include "interpreter/reasons/causes.h"
#include "interpreter/reasons/clauses.h"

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

/* A question behind a lost deduction's premises that has changed; else a derived symbol; or NONE.
 */
static SymbolId changed_premise(const Explainer *explainer, const Binding *lost)
{
    const Support support = engine_support(explainer->engine, lost);
    SymbolId derived = NONE;
    walker_start(explainer->walker, NODE_N);
    array_each (const Premise, premise, &support)
        walker_add(explainer->walker, premise->node);
    for (NodeId id; (id = walker_next(explainer->walker)) != NONE;) {
        const Node *node = &explainer->rulebase->nodes.items[id];
        const SymbolId symbol = node->op == OP_SYMBOL ? node_subject(node) : NONE;
        if (symbol != NONE && (symbol == lost->symbol || !has_changed(explainer->engine, symbol)))
            continue;
        if (symbol != NONE && engine_is_question(explainer->engine, symbol))
            return symbol;
        if (derived == NONE && symbol != NONE &&
            !(rulebase_symbol(explainer->rulebase, symbol)->flags & SYMBOL_ANONYMOUS))
            derived = symbol;
        walker_add_operands(explainer->walker, id);
    }
    return derived;
}

static bool find_lost_deduction(const Explainer *explainer, const Change *change, Reason *reason)
{
    const Binding *lost = engine_lost_binding(explainer->engine, change);
    if (!lost || lost->rule == NONE)
        return false;
    *reason = explainer_reason(explainer, REASON_RELEASED, change->symbol);
    cite_conflict(explainer, engine_rule_of(explainer->engine, lost), reason);
    reason->other = explainer_assignment(explainer, changed_premise(explainer, lost));
    return true;
}

static Value value_before(const void *engine, SymbolId symbol)
{
    return engine_value_before(engine, symbol);
}

static bool has_fallen(const Engine *engine, NodeId node)
{
    const Value before = suppose_values(engine_evaluator(engine), node, value_before, engine);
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
