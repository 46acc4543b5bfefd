/* Requirements, which force values, and the ranges of numbers. */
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
        if (clause->kind != CLAUSE_RANGE || !engine_holds(engine, clause->condition))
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
 * At first, all that this transaction has asked for counts as fixed. If that leaves several ways to
 * mend the rule, it waits until the choices have picked. Then earlier answers count as fixed too,
 * which may leave one way. Only if nothing else helps may offers be what moves.
 */
static Stage mend(Engine *engine, RuleId rule, Stage stage)
{
    const NodeId condition = engine->rulebase->constraints.items[rule].condition;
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
        !keep_default_in_range(engine, rule) && !support_keep_values(engine, rule, condition))
        force_constraint(engine, rule, FIRMNESS_CHILLED, false);
    return STAGE_COUNT;
}

const Deducer requirement_deducer = {
    .stages = 1U << STAGE_REQUIRE, .watches_symbols = true, .mend = mend};
