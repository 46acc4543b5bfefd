#include "interpreter/solver/usage.h"

uint8_t *usage_find(Arena *arena, const Rulebase *rulebase)
{
    uint8_t *usage = arena_new(arena, uint8_t, rulebase->nodes.count);
    array_each (const Node, node, &rulebase->nodes)
        for (uint32_t at = 0; at < node_arity(node); at++) {
            uint8_t *of_operand = &usage[node->operands[at]];
            const bool is_branch = node->op == OP_IF && at > 0;
            *of_operand = is_branch && *of_operand == USAGE_NONE ? USAGE_BRANCH : USAGE_OTHER;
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
