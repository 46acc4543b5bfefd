#include "interpreter/engine/blame.h"

#include "interpreter/engine/deduce/deduce.h"

static void add_symbol(const Engine *engine, SymbolId symbol)
{
    walker_add(engine->walker, rulebase_symbol(engine->rulebase, symbol)->value);
}

static void add_rule(const Engine *engine, Arena *arena, RuleId rule)
{
    Indices inputs = {0};
    deduce_list_inputs(engine, rule, arena, &inputs);
    while (inputs.count > 0)
        walker_add(engine->walker, array_pop(&inputs));
}

static void add_causes(const Engine *engine, Arena *arena, const Binding *binding)
{
    if (binding->because != NONE)
        add_symbol(engine, binding->because);
    if (binding->cause == CAUSE_REQUIREMENT)
        add_rule(engine, arena, binding->maker);
    if (binding->cause == CAUSE_PICK)
        walker_add(engine->walker, rulebase_symbol(engine->rulebase, binding->symbol)->visible);
}

/* A member that is off is so because the choice has picked another. */
static void add_rivals(const Engine *engine, SymbolId symbol)
{
    const NodeId node = rulebase_symbol(engine->rulebase, symbol)->value;
    if (!engine->agenda.rules || top_of(engine, symbol))
        return;
    index_each (rule, &engine->agenda.watchers, node) {
        const Conflict which = rule_as_conflict(engine->rulebase, *rule);
        if (which.kind != CONFLICT_CHOICE)
            continue;
        const SymbolId picked = deduce_picked_member(engine, which.index);
        if (picked != NONE)
            add_symbol(engine, picked);
    }
}

Indices blame_symbols(const Engine *engine, Arena *arena, Conflict conflict, bool every_operand)
{
    const RuleId rule = rule_of_conflict(engine->rulebase, conflict);
    Indices symbols = {0};
    walker_start(engine->walker, NODE_N);
    if (rule == NONE)
        add_symbol(engine, conflict.index);
    else
        add_rule(engine, arena, rule);
    for (NodeId id; (id = walker_next(engine->walker)) != NONE;) {
        const Node *node = &engine->rulebase->nodes.items[id];
        if (every_operand)
            walker_add_operands(engine->walker, id);
        else
            walker_add_reasons(engine->walker, engine->evaluator, id);
        if (node_is_input(node))
            add_symbol(engine, node_subject(node));
        if (node->op != OP_SYMBOL)
            continue;
        array_push(arena, &symbols, node_subject(node));
        if (top_of(engine, node_subject(node)))
            add_causes(engine, arena, top_of(engine, node_subject(node)));
        add_rivals(engine, node_subject(node));
    }
    return symbols;
}
