/* The part of builder.h that copies a formula with one node replaced. */
#include "compiler/builder.h"

typedef struct {
    Builder *builder;
    bool looks_inside;
    NodeId *copies; /* by node: what takes its place, or NONE until it is reached */
    Indices stack;  /* twice a node's id, plus one once its operands have been put above it */
} Copier;

static Node node_at(const Copier *copier, NodeId id)
{
    return copier->builder->rulebase->nodes.items[id];
}

/* Until it is done a node counts as unchanged, so that a cycle ends the walk. */
static void enter(Copier *copier, Arena *scratch, NodeId id)
{
    const Node node = node_at(copier, id);
    copier->copies[id] = id;
    if (node.op == OP_SYMBOL && !copier->looks_inside)
        return;
    array_push(scratch, &copier->stack, 2 * id + 1);
    for (uint32_t at = 0; at < node_arity(&node); at++)
        array_push(scratch, &copier->stack, 2 * node.operands[at]);
}

static void leave(const Copier *copier, NodeId id)
{
    Node node = node_at(copier, id);
    bool has_changed = false;
    for (uint32_t at = 0; at < node_arity(&node); at++) {
        has_changed |= copier->copies[node.operands[at]] != node.operands[at];
        node.operands[at] = copier->copies[node.operands[at]];
    }
    if (has_changed)
        copier->copies[id] = node.op == OP_SYMBOL
                                 ? node.operands[0]
                                 : builder_node(copier->builder, node.op, node.operands[0],
                                                node.operands[1], node.operands[2]);
}

NodeId builder_substitute(Builder *builder, NodeId formula, NodeId from, NodeId to,
                          bool looks_inside)
{
    Arena *scratch = arena_child(builder->arena);
    Copier copier = {builder, looks_inside,
                     .copies = array_of_none(scratch, builder->rulebase->nodes.count)};
    copier.copies[from] = to;
    array_push(scratch, &copier.stack, 2 * formula);
    while (copier.stack.count > 0) {
        const uint32_t step = array_pop(&copier.stack);
        if (step % 2 == 1)
            leave(&copier, step / 2);
        else if (copier.copies[step / 2] == NONE)
            enter(&copier, scratch, step / 2);
    }
    const NodeId copy = copier.copies[formula];
    arena_free(scratch);
    return copy;
}
