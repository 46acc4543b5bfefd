/* Requirements, which force values, and the ranges of numbers. */
#include "interpreter/engine/clauses.h"
#include "interpreter/engine/deduce/deducer.h"
#include "interpreter/engine/deduce/force.h"
#include "interpreter/engine/deduce/support.h"

static Value distance(Values *values, Value a, Value b)
{
    if (value_compare(values, a, b) < 0)
        return operator_apply(values, OP_SUBTRACT, b, a, 0);
    return operator_apply(values, OP_SUBTRACT, a, b, 0);
}

/* The bound of a range that is nearest to the symbol's value; or NONE. Labels are in no order. */
static Value nearest_bound(const Engine *engine, SymbolId symbol)
{
    Values *values = engine->rulebase->values;
    const Value present = engine_value(engine, symbol);
    const Clauses clauses = rulebase_clauses(engine->rulebase, symbol);
    Value nearest = NONE;
    array_each (const Clause, clause, &clauses) {
        if (clause->kind != CLAUSE_RANGE || !clause_applies(engine, clause))
            continue;
        const Value low = engine_node_value(engine, clause->value);
        const Value bound = value_compare(values, present, low) < 0
                                ? low
                                : engine_node_value(engine, clause->limit);
        if (nearest == NONE || value_compare(values, distance(values, present, bound),
                                             distance(values, present, nearest)) < 0)
            nearest = bound;
    }
    return nearest;
}

/* A default that has left its range gives way to the nearest legal value. */
static bool keep_default_in_range(Engine *engine, RuleId rule)
{
    const Constraint *range = &engine->rulebase->constraints.items[rule];
    if (range->kind != CONSTRAINT_RANGE || top_of(engine, range->symbol) ||
        value_is_fault(engine_value(engine, range->symbol)))
        return false;
    const Value bound = nearest_bound(engine, range->symbol);
    if (bound == NONE)
        return false;
    support_begin(engine);
    support_add(engine, rulebase_symbol(engine->rulebase, range->symbol)->fallback);
    support_bind(engine,
                 (Binding){range->symbol, bound, rule, FIRMNESS_CHILLED, .cause = CAUSE_RANGE});
    return true;
}

/*
 * An answer that has come back is never overruled in this way. Nor is a number or a text that has
 * only followed its default, since its old value has nothing to do with the rule.
 */
static bool may_keep(Engine *engine, SymbolId symbol)
{
    const Binding *binding = engine_binding(engine, symbol);
    const Value before = state_base_value(engine, symbol);
    if (before == engine_value(engine, symbol) || firmness_of(engine, symbol) >= FIRMNESS_OFFERED ||
        (binding && binding->cause == CAUSE_ANSWER))
        return false;
    if (engine->released_in[symbol] == engine->attempt) {
        engine->task.wants_released = true;
        return engine->task.may_keep_released;
    }
    return value_is_trit(before) && rulebase_choice_of(engine->rulebase, symbol) == NONE;
}

/* Of several ways to mend a rule, to leave things as they were is no guess at what the user wants.
 */
static bool keep_as_they_were(Engine *engine, RuleId rule)
{
    bool is_any_kept = false;
    support_begin(engine);
    walker_start(engine->walker, engine->rulebase->constraints.items[rule].condition);
    for (NodeId id; (id = walker_next(engine->walker)) != NONE;) {
        const Node *node = &engine->rulebase->nodes.items[id];
        const SymbolId symbol = node_subject(node);
        if (node->op != OP_SYMBOL || !engine_is_question(engine, symbol)) {
            walker_add_operands(engine->walker, id);
        } else if (may_keep(engine, symbol)) {
            support_bind(engine, (Binding){symbol, state_base_value(engine, symbol), rule,
                                           FIRMNESS_CHILLED, .cause = CAUSE_GUESS});
            is_any_kept = true;
        }
    }
    return is_any_kept;
}

/*
 * At first, all that this transaction has asked for counts as fixed. If that leaves several ways to
 * mend the rule, it waits until the choices have picked. Then earlier answers count as fixed too,
 * which may leave one way. Only if nothing else helps may offers be what moves.
 */
static Stage mend(Engine *engine, RuleId rule, Stage stage)
{
    const bool is_late = stage == STAGE_YIELD;
    /* While its premises keep changing, it would only use up its turns. */
    if (!is_late && state_turns(engine, rule) > 1)
        return STAGE_YIELD;
    if (force_constraint(engine, rule, FIRMNESS_OFFERED, !is_late) ||
        rule_holds(engine->evaluator, rule))
        return STAGE_COUNT;
    if (!is_late)
        return STAGE_YIELD;
    if (!force_constraint(engine, rule, FIRMNESS_ANSWERED, false) &&
        !keep_default_in_range(engine, rule) && !keep_as_they_were(engine, rule))
        force_constraint(engine, rule, FIRMNESS_CHILLED, false);
    return STAGE_COUNT;
}

const Deducer requirement_deducer = {
    .stages = 1U << STAGE_REQUIRE, .watches_symbols = true, .mend = mend};
