/* The builder's last step: a depth-first sort of the graph, with an explicit stack. */
#include "common/index.h"
#include "compiler/builder.h"
#include "compiler/cycle.h"

#include <assert.h>

enum { MOST_CYCLES = 20, MOST_TOLERATED_CYCLES = 1000 };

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
    Indices renamed; /* by old id; NONE until it is reached */
    ARRAY(Node) sorted;
    ARRAY(Frame) stack;
    const NodeId *also_reads; /* the builder's, once they count */
    bool *in_cycle;           /* by symbol */
    uint32_t cycles;
} Sorter;

static const Node *old_node(const Sorter *sorter, NodeId id)
{
    return &sorter->builder->rulebase->nodes.items[id];
}

static bool is_stand_in(const Sorter *sorter, NodeId id)
{
    const Node *node = old_node(sorter, id);
    return node->op == OP_SYMBOL &&
           builder_record(sorter->builder, node_subject(node))->value != id;
}

static void cover_new_nodes(Sorter *sorter)
{
    while (sorter->renamed.count < sorter->builder->rulebase->nodes.count)
        array_push(sorter->scratch, &sorter->renamed, NONE);
}

/* The places on the stack of the symbols in the cycle that has just come back to `target`. */
static Indices find_ring(const Sorter *sorter, NodeId target)
{
    uint32_t at = sorter->stack.count - 1;
    while (sorter->stack.items[at].node != target)
        at--;
    Indices ring = {0};
    for (; at < sorter->stack.count; at++)
        if (old_node(sorter, sorter->stack.items[at].node)->op == OP_SYMBOL)
            array_push(sorter->scratch, &ring, at);
    assert(ring.count > 0); /* only a symbol's node can read one that was made after it */
    return ring;
}

/* Cycles that share a symbol are reported once. */
static void report_cycle(Sorter *sorter, const Indices *ring, Severity severity)
{
    Indices symbols = {0};
    array_each (const uint32_t, at, ring) {
        const SymbolId symbol = node_subject(old_node(sorter, sorter->stack.items[*at].node));
        if (sorter->in_cycle[symbol])
            return;
        if (symbols.count == 0 || array_last(&symbols) != symbol)
            array_push(sorter->scratch, &symbols, symbol);
    }
    array_each (const SymbolId, symbol, &symbols)
        sorter->in_cycle[*symbol] = true;
    cycle_report(sorter->builder, &symbols, severity, sorter->diagnostics);
}

/*
 * Makes the last symbol of the ring read the answer of the first, and starts on it again. Where
 * the answers agree with the rules, as in a saved file, that gives the values that were saved.
 */
static void cut_cycle(Sorter *sorter, const Indices *ring)
{
    Builder *builder = sorter->builder;
    const NodeId first = sorter->stack.items[ring->items[0]].node;
    const NodeId last = sorter->stack.items[array_last(ring)].node;
    const SymbolId symbol = node_subject(old_node(sorter, first));
    const NodeId blank =
        builder_constant(builder, type_zero(builder_record(builder, symbol)->type));
    const NodeId answer = is_stand_in(sorter, first)
                              ? NODE_Y
                              : builder_node(builder, OP_ANSWER, NODE_Y, blank, symbol);
    builder_define(
        builder, last,
        builder_substitute(builder, old_node(sorter, last)->operands[0], first, answer, false));
    cover_new_nodes(sorter);
    while (array_last(&sorter->stack).node != last)
        sorter->renamed.items[array_pop(&sorter->stack).node] = NONE;
    array_last(&sorter->stack).next_operand = 0;
}

static void meet_cycle(Sorter *sorter, NodeId target)
{
    const uint32_t tolerated = sorter->builder->tolerates_cycles ? MOST_TOLERATED_CYCLES : 0;
    if (++sorter->cycles > tolerated + MOST_CYCLES)
        return;
    const Indices ring = find_ring(sorter, target);
    if (tolerated > 0 && sorter->cycles == tolerated + 1)
        diagnostics_error(sorter->diagnostics, NOWHERE, "the rules pass the limit of %u cycles",
                          tolerated);
    report_cycle(sorter, &ring, tolerated > 0 ? SEVERITY_WARNING : SEVERITY_ERROR);
    if (sorter->cycles <= tolerated)
        cut_cycle(sorter, &ring);
}

static NodeId emit(Sorter *sorter, NodeId id)
{
    Node node = *old_node(sorter, id);
    for (uint32_t at = 0; at < node_arity(&node); at++) {
        const NodeId operand = sorter->renamed.items[node.operands[at]];
        node.operands[at] = operand == IN_PROGRESS ? NODE_N : operand;
    }
    if (is_stand_in(sorter, id))
        return node.operands[0];
    array_push(sorter->builder->arena, &sorter->sorted, node);
    return sorter->sorted.count - 1;
}

static void enter(Sorter *sorter, NodeId id)
{
    if (sorter->renamed.items[id] == IN_PROGRESS) {
        meet_cycle(sorter, id);
    } else if (sorter->renamed.items[id] == NONE) {
        sorter->renamed.items[id] = IN_PROGRESS;
        array_push(sorter->scratch, &sorter->stack, (Frame){.node = id});
    }
}

/* The next node that must come before the one in the frame, or NONE. */
static NodeId next_operand(const Sorter *sorter, Frame *frame)
{
    const Node *node = old_node(sorter, frame->node);
    const uint32_t at = frame->next_operand++;
    if (at < node_arity(node))
        return node->operands[at];
    const NodeId *also_reads = sorter->also_reads;
    return also_reads && at == 1 && node->op == OP_SYMBOL && !is_stand_in(sorter, frame->node)
               ? also_reads[node_subject(node)]
               : NONE;
}

static NodeId keep(Sorter *sorter, NodeId root)
{
    for (enter(sorter, root); sorter->stack.count > 0;) {
        const NodeId operand = next_operand(sorter, &array_last(&sorter->stack));
        if (operand != NONE) {
            enter(sorter, operand);
        } else {
            const NodeId done = array_pop(&sorter->stack).node;
            sorter->renamed.items[done] = emit(sorter, done);
        }
    }
    return root;
}

static NodeId rename_root(Sorter *sorter, NodeId root)
{
    return sorter->renamed.items[root];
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
                     .in_cycle = arena_new(scratch, bool, rulebase->symbols.count)};
    array_reserve(scratch, &sorter.renamed, rulebase->nodes.count);
    cover_new_nodes(&sorter);
    array_reserve(builder->arena, &sorter.sorted, rulebase->nodes.count);
    for (NodeId trit = NODE_N; trit <= NODE_Y; trit++)
        keep(&sorter, trit);
    /* Every trit reads this, so what only counts for cycles must not lead back to it. */
    keep(&sorter, rulebase->heading.trits);
    sorter.also_reads = builder->also_reads;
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
