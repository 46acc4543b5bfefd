#include "interpreter/engine/blame.h"

#include "interpreter/engine/deduce/choice.h"

/* Two members that are on break a choice whatever the others are. */
static bool add_two_members(const Engine *engine, const Choice *choice)
{
    uint32_t count = 0;
    choice_each (member, engine->rulebase, choice)
        if (engine_value(engine, *member) != VALUE_N && count++ < 2)
            walker_add(engine->walker, node_of(engine, *member));
    return count >= 2;
}

static void add_causes(const Engine *engine, const Binding *binding, BlameScope scope)
{
    const Support support = engine_support(engine, binding);
    array_each (const Premise, premise, &support)
        if (premise->value != NONE || binding->cause == CAUSE_PICK)
            walker_add(engine->walker, premise->node);
    const bool has_own_inputs = binding->cause == CAUSE_REQUIREMENT && scope == BLAME_ALL;
    if (binding->rule != NONE && (has_own_inputs || binding_is_guess(binding)))
        walker_add_rule(engine->walker, binding->rule);
}

/* A member that is off is so because the choice has picked another. `last` has been looked at. */
static void add_rivals(const Engine *engine, SymbolId symbol, RuleId *last)
{
    for (RuleId rule = NONE; (rule = state_choice_of(engine, symbol, rule)) != NONE;) {
        const SymbolId selected = rule == *last ? NONE : choice_selection(engine, rule);
        if (selected != NONE)
            walker_add(engine->walker, node_of(engine, selected));
        *last = rule;
    }
}

/* The gate of an answer that holds is no cause of its value. */
static void add_enough(const Engine *engine, NodeId id)
{
    const Node *node = &engine->rulebase->nodes.items[id];
    unsigned reason = evaluator_reason(engine->evaluator, id);
    if (node->op == OP_ANSWER &&
        engine->evaluator->answers[node_subject(node)].value == engine_node_value(engine, id))
        reason &= ~(unsigned)FIRST_OPERAND;
    walker_add_some(engine->walker, id, reason);
}

Indices blame_symbols(const Engine *engine, Arena *arena, Conflict conflict, BlameScope scope)
{
    const RuleId rule = rule_of_conflict(engine->rulebase, conflict);
    Indices symbols = {0};
    RuleId last_choice = NONE;
    walker_start(engine->walker, NODE_N);
    if (rule == NONE)
        walker_add(engine->walker, node_of(engine, conflict.index));
    else if (conflict.kind != CONFLICT_CHOICE ||
             !add_two_members(engine, rule_choice(engine->rulebase, rule)))
        walker_add_rule(engine->walker, rule);
    for (NodeId id; (id = walker_next(engine->walker)) != NONE;) {
        const Node *node = &engine->rulebase->nodes.items[id];
        if (scope == BLAME_ALL)
            walker_add_operands(engine->walker, id);
        else
            add_enough(engine, id);
        if (node_is_input(node))
            walker_add(engine->walker, node_of(engine, node_subject(node)));
        if (node->op != OP_SYMBOL)
            continue;
        const SymbolId symbol = node_subject(node);
        array_push(arena, &symbols, symbol);
        if (top_of(engine, symbol))
            add_causes(engine, top_of(engine, symbol), scope);
        else
            add_rivals(engine, symbol, &last_choice);
    }
    return symbols;
}
