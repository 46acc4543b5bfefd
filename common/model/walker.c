#include "common/model/walker.h"

Walker *walker_create(Arena *arena, const Rulebase *rulebase)
{
    Walker *walker = arena_new(arena, Walker, 1);
    walker->arena = arena;
    walker->rulebase = rulebase;
    return walker;
}

void walker_start(Walker *walker, NodeId root)
{
    if (!walker->seen || walker->walk == UINT32_MAX) {
        walker->seen = arena_new(walker->arena, uint32_t, walker->rulebase->nodes.count);
        walker->walk = 0;
    }
    walker->walk++;
    walker->stack.count = walker->inputs.count = 0;
    walker_add(walker, root);
}

void walker_add(Walker *walker, NodeId node)
{
    if (walker->seen[node] != walker->walk)
        array_push(walker->arena, &walker->stack, node);
}

bool walker_claim(Walker *walker, NodeId node)
{
    const bool is_first = walker->seen[node] != walker->walk;
    walker->seen[node] = walker->walk;
    return is_first;
}

NodeId walker_next(Walker *walker)
{
    while (walker->stack.count > 0) {
        const NodeId node = array_pop(&walker->stack);
        if (walker_claim(walker, node))
            return node;
    }
    return NONE;
}

void walker_add_operands(Walker *walker, NodeId node)
{
    const Node *user = &walker->rulebase->nodes.items[node];
    for (uint32_t left = node_arity(user); left > 0; left--)
        walker_add(walker, user->operands[left - 1]);
}

void walker_add_some(Walker *walker, NodeId node, unsigned which)
{
    const Node *user = &walker->rulebase->nodes.items[node];
    for (uint32_t left = node_arity(user); left > 0; left--)
        if (which >> (left - 1) & 1)
            walker_add(walker, user->operands[left - 1]);
}

void walker_add_rule(Walker *walker, RuleId rule)
{
    rule_list_inputs(walker->rulebase, rule, walker->arena, &walker->inputs);
    while (walker->inputs.count > 0)
        walker_add(walker, array_pop(&walker->inputs));
}

/* A value that lies outside a range owes nothing to the bound on the other side. */
static bool is_idle_bound(const Evaluator *evaluator, const Node *within, uint32_t operand)
{
    const Value value = evaluator->values[within->operands[0]];
    const Value low = evaluator->values[within->operands[1]];
    const Value high = evaluator->values[within->operands[2]];
    Values *values = evaluator->rulebase->values;
    if (operator_apply(values, OP_UNTYPED_LESS, value, low, VALUE_N) == VALUE_Y)
        return operand == 2;
    return operand == 1 && operator_apply(values, OP_UNTYPED_LESS, high, value, VALUE_N) == VALUE_Y;
}

bool walker_is_reason(const Evaluator *evaluator, NodeId id, uint32_t operand)
{
    const Node *node = &evaluator->rulebase->nodes.items[id];
    const Value a = evaluator->values[node->operands[0]];
    switch (node->op) {
    case OP_MIN:
    case OP_MAX:
        return evaluator->values[node->operands[operand]] == evaluator->values[id];
    case OP_RAISE:
        return operand == 0 || a != evaluator->values[id];
    case OP_IF:
        return operand == 0 || operand == (a != VALUE_N ? 1 : 2);
    case OP_WITHIN:
        return !is_idle_bound(evaluator, node, operand);
    case OP_ANSWER: {
        const Value answer = evaluator->answers[node_subject(node)].value;
        if (operand == 0)
            return answer != NONE && answer != evaluator->values[id];
        return answer == NONE || a == VALUE_N;
    }
    default:
        return true;
    }
}

void walker_add_reasons(Walker *walker, const Evaluator *evaluator, NodeId node)
{
    const Node *user = &walker->rulebase->nodes.items[node];
    for (uint32_t left = node_arity(user); left > 0; left--)
        if (walker_is_reason(evaluator, node, left - 1))
            walker_add(walker, user->operands[left - 1]);
}

void walker_list_symbols(Walker *walker, Arena *arena, NodeId formula, Indices *symbols)
{
    walker_start(walker, formula);
    for (NodeId id; (id = walker_next(walker)) != NONE;) {
        const Node *node = &walker->rulebase->nodes.items[id];
        if (node->op == OP_SYMBOL)
            array_push(arena, symbols, node_subject(node));
        else
            walker_add_operands(walker, id);
    }
}

void walker_describe(Walker *walker, const Evaluator *evaluator, NodeId formula, Buffer *out)
{
    enum { MOST_SHOWN = 12 };
    Indices symbols = {0};
    uint32_t named = 0;
    walker_list_symbols(walker, out->arena, formula, &symbols);
    array_each (const SymbolId, symbol, &symbols) {
        if (rulebase_symbol(walker->rulebase, *symbol)->flags & SYMBOL_ANONYMOUS ||
            ++named > MOST_SHOWN)
            continue;
        buffer_add(out, named > 1 ? ", " : "");
        buffer_add(out, rulebase_setting(out->arena, walker->rulebase, *symbol,
                                         evaluator_symbol(evaluator, *symbol)));
    }
    if (named > MOST_SHOWN)
        buffer_format(out, " and %u more", named - MOST_SHOWN);
}
