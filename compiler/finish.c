/* The builder's last step: a depth-first sort of the graph, with an explicit stack. */
#include "common/index.h"
#include "compiler/builder.h"
#include "compiler/cycle.h"

enum { MOST_CYCLES = 20 };

/* Marks a node that is on the stack, in place of its new id. */
#define IN_PROGRESS (NONE - 1)

typedef struct {
    NodeId node;
    uint32_t next_operand;
} Frame;

typedef struct {
    Builder *builder;
    Diagnostics *diagnostics;
    Arena *scratch;
    NodeId *renamed; /* by old id; NONE until it is reached */
    ARRAY(Node) sorted;
    ARRAY(Frame) stack;
    bool *in_cycle; /* by symbol */
    uint32_t cycles;
} Sorter;

static const Node *old_node(const Sorter *sorter, NodeId id)
{
    return &sorter->builder->rulebase->nodes.items[id];
}

/* The stack from `target` up is a cycle. Cycles that share a symbol are reported once. */
static void note_cycle(Sorter *sorter, NodeId target)
{
    if (++sorter->cycles > MOST_CYCLES)
        return;
    uint32_t at = sorter->stack.count - 1;
    while (sorter->stack.items[at].node != target)
        at--;
    Indices ring = {0};
    for (; at < sorter->stack.count; at++) {
        const Node *node = old_node(sorter, sorter->stack.items[at].node);
        if (node->op != OP_SYMBOL || (ring.count > 0 && array_last(&ring) == node_subject(node)))
            continue;
        if (sorter->in_cycle[node_subject(node)])
            return;
        array_push(sorter->scratch, &ring, node_subject(node));
    }
    array_each (const SymbolId, symbol, &ring)
        sorter->in_cycle[*symbol] = true;
    cycle_report(sorter->builder, &ring, sorter->diagnostics);
}

static NodeId emit(Sorter *sorter, NodeId id)
{
    Node node = *old_node(sorter, id);
    for (uint32_t at = 0; at < node_arity(&node); at++) {
        const NodeId operand = sorter->renamed[node.operands[at]];
        node.operands[at] = operand == IN_PROGRESS ? NODE_N : operand;
    }
    const bool is_stand_in =
        node.op == OP_SYMBOL && builder_record(sorter->builder, node_subject(&node))->value != id;
    if (is_stand_in)
        return node.operands[0];
    array_push(sorter->builder->arena, &sorter->sorted, node);
    return sorter->sorted.count - 1;
}

static void enter(Sorter *sorter, NodeId id)
{
    if (sorter->renamed[id] == IN_PROGRESS) {
        note_cycle(sorter, id);
    } else if (sorter->renamed[id] == NONE) {
        sorter->renamed[id] = IN_PROGRESS;
        array_push(sorter->scratch, &sorter->stack, (Frame){.node = id});
    }
}

static NodeId keep(Sorter *sorter, NodeId root)
{
    for (enter(sorter, root); sorter->stack.count > 0;) {
        Frame *frame = &array_last(&sorter->stack);
        const Node *node = old_node(sorter, frame->node);
        if (frame->next_operand < node_arity(node)) {
            enter(sorter, node->operands[frame->next_operand++]);
        } else {
            sorter->renamed[frame->node] = emit(sorter, frame->node);
            sorter->stack.count--;
        }
    }
    return root;
}

static NodeId rename_root(Sorter *sorter, NodeId root)
{
    return sorter->renamed[root];
}

/* Replaces every field that refers to a node with what `visit` makes of it. */
static void visit_roots(Sorter *sorter, NodeId (*visit)(Sorter *sorter, NodeId root))
{
    Rulebase *rulebase = sorter->builder->rulebase;
    array_each (Symbol, symbol, &rulebase->symbols) {
        symbol->value = visit(sorter, symbol->value);
        symbol->fallback = visit(sorter, symbol->fallback);
        symbol->visible = visit(sorter, symbol->visible);
        symbol->saved = visit(sorter, symbol->saved);
    }
    array_each (Entry, entry, &rulebase->entries)
        entry->visible = visit(sorter, entry->visible);
    array_each (Constraint, constraint, &rulebase->constraints)
        constraint->condition = visit(sorter, constraint->condition);
    array_each (Choice, choice, &rulebase->choices)
        choice->needed = visit(sorter, choice->needed);
    array_each (Annotation, annotation, &rulebase->annotations)
        annotation->node = visit(sorter, annotation->node);
    array_each (Guard, guard, &sorter->builder->details->guards)
        guard->condition = visit(sorter, guard->condition);
    array_each (Clause, clause, &sorter->builder->details->clauses) {
        clause->condition = visit(sorter, clause->condition);
        clause->value = visit(sorter, clause->value);
        clause->limit = visit(sorter, clause->limit);
    }
    rulebase->heading.trits = visit(sorter, rulebase->heading.trits);
    rulebase->heading.expert = visit(sorter, rulebase->heading.expert);
}

static void list_clauses(Index *by_symbol, const void *context)
{
    const Details *details = context;
    for (uint32_t at = 0; at < details->clauses.count; at++)
        index_add(by_symbol, details->clauses.items[at].symbol, at);
}

static void sort_clauses(Builder *builder, Arena *scratch)
{
    Details *details = builder->details;
    Index by_symbol;
    index_build(scratch, &by_symbol, builder->rulebase->symbols.count, list_clauses, details);
    Clause *sorted = arena_new(builder->arena, Clause, details->clauses.count);
    for (uint32_t at = 0; at < details->clauses.count; at++)
        sorted[at] = details->clauses.items[by_symbol.items[at]];
    details->clauses.items = sorted;
    details->clauses.capacity = details->clauses.count;
}

Rulebase *builder_finish(Builder *builder, Diagnostics *diagnostics)
{
    Rulebase *rulebase = builder->rulebase;
    Arena *scratch = arena_child(builder->arena);
    Sorter sorter = {.builder = builder,
                     .diagnostics = diagnostics,
                     .scratch = scratch,
                     .renamed = array_of_none(scratch, rulebase->nodes.count),
                     .in_cycle = arena_new(scratch, bool, rulebase->symbols.count)};
    array_reserve(builder->arena, &sorter.sorted, rulebase->nodes.count);
    for (NodeId trit = NODE_N; trit <= NODE_Y; trit++)
        keep(&sorter, trit);
    visit_roots(&sorter, keep);
    visit_roots(&sorter, rename_root);
    rulebase->nodes.items = sorter.sorted.items;
    rulebase->nodes.count = sorter.sorted.count;
    rulebase->nodes.capacity = sorter.sorted.capacity;

    sort_clauses(builder, scratch);
    rulebase_link_entries(rulebase);
    arena_free(scratch);
    return rulebase;
}
