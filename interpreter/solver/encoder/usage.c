#include "interpreter/solver/encoder/usage.h"

static NodeUsage usage_by(const Node *reader, uint32_t operand)
{
    if (reader->op == OP_ADD)
        return USAGE_SUMMAND;
    return reader->op == OP_IF && operand > 0 ? USAGE_BRANCH : USAGE_OTHER;
}

uint8_t *usage_find(Arena *arena, const Rulebase *rulebase)
{
    uint8_t *usage = arena_new(arena, uint8_t, rulebase->nodes.count);
    array_each (const Node, node, &rulebase->nodes)
        for (uint32_t at = 0; at < node_arity(node); at++) {
            uint8_t *of_operand = &usage[node->operands[at]];
            *of_operand = (uint8_t)(*of_operand == USAGE_NONE ? usage_by(node, at) : USAGE_OTHER);
        }
    array_each (const Symbol, symbol, &rulebase->symbols)
        usage[symbol->visible] = usage[symbol->saved] = USAGE_OTHER;
    array_each (const Constraint, constraint, &rulebase->constraints)
        usage[constraint->condition] = USAGE_OTHER;
    array_each (const Link, link, &rulebase->links)
        usage[rulebase_symbol(rulebase, link->ancestor)->value] = USAGE_OTHER;
    array_each (const Choice, choice, &rulebase->choices)
        usage[choice->needed] = USAGE_OTHER;
    array_each (const Guard, guard, &rulebase_details(rulebase)->guards)
        usage[guard->condition] = USAGE_OTHER;
    array_each (const Clause, clause, &rulebase_details(rulebase)->clauses)
        usage[clause->condition] = usage[clause->value] = usage[clause->limit] = USAGE_OTHER;
    return usage;
}
