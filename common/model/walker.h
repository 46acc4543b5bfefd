/*
 * Visits nodes of the expression graph once each, without recursion:
 *
 *     walker_start(walker, root);
 *     for (NodeId id; (id = walker_next(walker)) != NONE;)
 *         walker_add_operands(walker, id);
 *
 * Starting again costs nothing, however large the graph is.
 */
#ifndef COMMON_MODEL_WALKER_H
#define COMMON_MODEL_WALKER_H

#include "common/model/rules.h"

typedef struct Walker {
    Arena *arena;
    const Rulebase *rulebase;
    Indices stack;
    Indices inputs; /* of the rule that is being added */
    uint32_t *seen; /* by node: the last walk that reached it */
    uint32_t walk;
} Walker;

/* A walker for the nodes that the rulebase has now. */
Walker *walker_create(Arena *arena, const Rulebase *rulebase);

void walker_start(Walker *walker, NodeId root);
void walker_add(Walker *walker, NodeId node);
NodeId walker_next(Walker *walker);
void walker_add_operands(Walker *walker, NodeId node);

/* Adds what a rule reads, to be visited in the order of rule_list_inputs(). */
void walker_add_rule(Walker *walker, RuleId rule);

/* Adds the operands that have a bit in `which`; see evaluator_reason(). */
void walker_add_some(Walker *walker, NodeId node, unsigned which);

/* Marks a node as visited. Returns whether this walk had not visited it yet. */
bool walker_claim(Walker *walker, NodeId node);

static inline bool walker_has_visited(const Walker *walker, NodeId node)
{
    return walker->seen[node] == walker->walk;
}

/* Whether a node's present value comes from its operand with that index. */
bool walker_is_reason(const Evaluator *evaluator, NodeId id, uint32_t operand);

/* Adds only those operands. */
void walker_add_reasons(Walker *walker, const Evaluator *evaluator, NodeId node);

/* Appends the symbols that a formula names, left to right, without looking inside them. */
void walker_list_symbols(Walker *walker, Arena *arena, NodeId formula, Indices *symbols);

/* Appends those symbols with their values, as `A=y, N=4`, cutting a long list short. */
void walker_describe(Walker *walker, const Evaluator *evaluator, NodeId formula, Buffer *out);

#endif
