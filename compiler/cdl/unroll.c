/* Finds the cycles as strongly connected components, by Tarjan's method with an explicit stack. */
#include "compiler/cdl/unroll.h"

enum { MOST_ROUNDS = 8 };

typedef struct {
    NodeId node;
    uint32_t next_operand;
    uint32_t entered;       /* the time */
    uint32_t first_waiting; /* how long that list was then */
} Frame;

/* For a node that the search has not reached, and for one whose component is done. */
#define UNSEEN 0
#define DONE NONE

typedef struct {
    Arena *arena;
    Builder *builder;
    uint32_t count; /* of the nodes before any was copied */
    uint32_t time;
    uint32_t *earliest; /* by node: when the earliest unfinished node that it reaches was entered */
    NodeId *copy;       /* by node: its latest copy; NONE before the first */
    ARRAY(Frame) stack;
    Indices waiting; /* nodes that the search has left, in that order, and that are not done */
    Cycles cycles;
} Unroller;

static Node *node_at(const Unroller *unroller, NodeId id)
{
    return &unroller->builder->rulebase->nodes.items[id];
}

static bool is_done(const Unroller *unroller, NodeId id)
{
    return id >= unroller->count || unroller->earliest[id] == DONE;
}

static NodeId latest(const Unroller *unroller, const Node *user, NodeId operand)
{
    if (is_done(unroller, operand))
        return operand;
    if (unroller->copy[operand] != NONE)
        return unroller->copy[operand];
    return user->op == OP_ADD ? builder_integer(unroller->builder, 0) : NODE_N;
}

static void copy_node(Unroller *unroller, NodeId id)
{
    Node node = *node_at(unroller, id);
    NodeId *operands = node.operands;
    for (uint32_t at = 0; at < node_arity(&node); at++)
        operands[at] = latest(unroller, &node, operands[at]);
    unroller->copy[id] = node.op == OP_SYMBOL ? operands[0]
                                              : builder_node(unroller->builder, node.op,
                                                             operands[0], operands[1], operands[2]);
}

/* The nodes themselves are the last round: only an operand that comes later reads a copy. */
static NodeId close_cycle(Unroller *unroller, const Indices *members)
{
    Builder *builder = unroller->builder;
    Indices checks = {0};
    array_each (const NodeId, member, members) {
        for (uint32_t at = 0; at < node_arity(node_at(unroller, *member)); at++) {
            const NodeId operand = node_at(unroller, *member)->operands[at];
            if (is_done(unroller, operand))
                continue;
            node_at(unroller, *member)->operands[at] = unroller->copy[operand];
            array_push(unroller->arena, &checks,
                       builder_pair(builder, OP_EQUAL, operand, unroller->copy[operand]));
        }
        unroller->earliest[*member] = DONE;
    }
    return builder_join(builder, OP_MIN, checks.items, checks.count);
}

static void unroll(Unroller *unroller, const Indices *members, SymbolId symbol)
{
    for (uint32_t round = 0; round < MOST_ROUNDS; round++)
        array_each (const NodeId, member, members)
            copy_node(unroller, *member);
    const Cycle cycle = {symbol, close_cycle(unroller, members)};
    array_push(unroller->builder->arena, &unroller->cycles, cycle);
}

static void enter(Unroller *unroller, NodeId id)
{
    unroller->earliest[id] = ++unroller->time;
    array_push(unroller->arena, &unroller->stack,
               (Frame){id, 0, unroller->time, unroller->waiting.count});
}

/* Searching from the last symbol of a cycle puts the first one first in each round. */
static void finish_component(Unroller *unroller, Frame root)
{
    const Indices members = {.items = unroller->waiting.items + root.first_waiting,
                             .count = unroller->waiting.count - root.first_waiting};
    NodeId last = 0;
    array_each (const NodeId, member, &members)
        if (node_at(unroller, *member)->op == OP_SYMBOL && *member > last)
            last = *member;
    unroller->waiting.count = root.first_waiting;
    if (members.count == 1 && (last == 0 || node_at(unroller, last)->operands[0] != last)) {
        unroller->earliest[root.node] = DONE;
    } else if (last == root.node) {
        unroll(unroller, &members, node_subject(node_at(unroller, last)));
    } else {
        array_each (const NodeId, member, &members)
            unroller->earliest[*member] = UNSEEN;
        enter(unroller, last);
    }
}

static void step(Unroller *unroller)
{
    Frame *frame = &array_last(&unroller->stack);
    const Node *node = node_at(unroller, frame->node);
    uint32_t *earliest = unroller->earliest;
    if (frame->next_operand == node_arity(node)) {
        const Frame left = array_pop(&unroller->stack);
        array_push(unroller->arena, &unroller->waiting, left.node);
        if (earliest[left.node] == left.entered)
            finish_component(unroller, left);
        return;
    }
    const NodeId operand = node->operands[frame->next_operand];
    if (earliest[operand] == UNSEEN) {
        enter(unroller, operand);
        return;
    }
    if (earliest[operand] < earliest[frame->node])
        earliest[frame->node] = earliest[operand];
    frame->next_operand++;
}

Cycles unroll_cycles(Builder *builder)
{
    Arena *scratch = arena_child(builder->arena);
    const uint32_t count = builder->rulebase->nodes.count;
    Unroller unroller = {scratch, builder, count, .earliest = arena_new(scratch, uint32_t, count),
                         .copy = array_of_none(scratch, count)};
    for (NodeId id = 0; id < count; id++) {
        if (unroller.earliest[id] == UNSEEN)
            enter(&unroller, id);
        while (unroller.stack.count > 0)
            step(&unroller);
    }
    arena_free(scratch);
    return unroller.cycles;
}
