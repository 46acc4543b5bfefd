#include "common/model/evaluator.h"

#include <string.h>

static Value compute_any(const Evaluator *evaluator, const Node *node)
{
    const Value *values = evaluator->values;
    const Value a = values[node->operands[0]];
    const Value b = values[node->operands[1]];
    const uint32_t subject = node_subject(node);
    switch (node->op) {
    case OP_CONSTANT:
        return subject;
    case OP_SYMBOL:
        return a;
    case OP_ANSWER:
        return operator_answer(evaluator->answers[subject].value, a, b);
    case OP_ANSWERED:
        return value_of_truth(evaluator->answers[subject].value != NONE);
    case OP_RANK:
        return value_of_number(evaluator->rulebase->values,
                               (Number){.magnitude = evaluator->answers[subject].rank});
    default:
        break;
    }
    return operator_apply(evaluator->rulebase->values, node->op, a, b, values[node->operands[2]]);
}

/* Most of a rulebase is logic on trits. A table spares the processor from guessing which. */
static inline Value compute_value(const Evaluator *evaluator, const Value *values, const Node *node)
{
    const Value a = values[node->operands[0]];
    const Value b = values[node->operands[1]];
    const Value c = values[node->operands[2] * (size_t)(node->op == OP_IF)];
    if (node->op <= LAST_LOGIC && (a | b | c) < TRIT_BOUND) {
        const Value result = evaluator->logic[node->op][a][b][c];
        if (result < TRIT_BOUND)
            return result;
    }
    return compute_any(evaluator, node);
}

static void tabulate_logic(Evaluator *evaluator)
{
    memset(evaluator->logic, TRIT_BOUND, sizeof evaluator->logic);
    for (Value a = VALUE_N; a <= VALUE_Y; a++) {
        evaluator->logic[OP_SYMBOL][a][VALUE_N][VALUE_N] = (uint8_t)a;
        for (Operator op = OP_NOT; op <= LAST_LOGIC; op++)
            for (Value b = VALUE_N; b <= VALUE_Y; b++)
                for (Value c = VALUE_N; c <= VALUE_Y; c++)
                    evaluator->logic[op][a][b][c] =
                        (uint8_t)operator_apply(evaluator->rulebase->values, op, a, b, c);
    }
}

static Firmness weaker(Firmness a, Firmness b)
{
    return a < b ? a : b;
}

/* The firmness of a pair in which either operand, if it has its deciding value, settles all. */
static Firmness settled_by(const Evaluator *evaluator, const Node *node, Value left, Value right)
{
    const Firmness a = evaluator->firmness[node->operands[0]];
    const Firmness b = evaluator->firmness[node->operands[1]];
    const bool a_decides = evaluator->values[node->operands[0]] == left;
    const bool b_decides = evaluator->values[node->operands[1]] == right;
    if (a_decides && b_decides)
        return a > b ? a : b;
    if (a_decides || b_decides)
        return a_decides ? a : b;
    return weaker(a, b);
}

static Firmness compute_firmness(const Evaluator *evaluator, const Node *node)
{
    const uint8_t *firmness = evaluator->firmness;
    const NodeId *operands = node->operands;
    if (node_is_input(node))
        return evaluator->answers[node_subject(node)].firmness;
    switch (node->op) {
    case OP_MIN:
        return settled_by(evaluator, node, VALUE_N, VALUE_N);
    case OP_MAX:
        return settled_by(evaluator, node, VALUE_Y, VALUE_Y);
    case OP_IMPLIES:
        return settled_by(evaluator, node, VALUE_N, VALUE_Y);
    case OP_RAISE:
        return firmness[operands[0]];
    case OP_IF:
        return weaker(firmness[operands[0]],
                      firmness[operands[evaluator_holds(evaluator, operands[0]) ? 1 : 2]]);
    default: {
        Firmness weakest = FIRMNESS_FROZEN;
        for (uint32_t at = 0; at < node_arity(node); at++)
            weakest = weaker(weakest, firmness[operands[at]]);
        return weakest;
    }
    }
}

/* The same pair's reason: an operand that settles all, or else both. */
static unsigned deciding_operands(const Evaluator *evaluator, const Node *node, Value left,
                                  Value right)
{
    const NodeId a = node->operands[0];
    const NodeId b = node->operands[1];
    const bool a_decides = evaluator->values[a] == left;
    const bool b_decides = evaluator->values[b] == right;
    if (a_decides && b_decides && evaluator->bases)
        return evaluator->bases[a] <= evaluator->bases[b] ? FIRST_OPERAND : SECOND_OPERAND;
    if (a_decides || b_decides)
        return a_decides ? FIRST_OPERAND : SECOND_OPERAND;
    return FIRST_OPERAND | SECOND_OPERAND;
}

/* The gate counts if there is an answer, and the default if the answer does not. */
static unsigned operands_beside_answer(const Evaluator *evaluator, const Node *node)
{
    const Answer *answer = &evaluator->answers[node_subject(node)];
    if (answer->value == NONE)
        return SECOND_OPERAND;
    if (answer->only_confirms && answer->value == evaluator->values[node->operands[1]])
        return SECOND_OPERAND;
    return evaluator->values[node->operands[0]] == VALUE_N ? FIRST_OPERAND | SECOND_OPERAND
                                                           : FIRST_OPERAND;
}

static bool is_raised(const Evaluator *evaluator, const Node *node)
{
    return evaluator->values[node->operands[0]] == VALUE_M &&
           evaluator->values[node->operands[1]] == VALUE_N;
}

static inline unsigned reason_of(const Evaluator *evaluator, const Node *node)
{
    switch (node->op) {
    case OP_ANSWER:
        return operands_beside_answer(evaluator, node);
    case OP_MIN:
        return deciding_operands(evaluator, node, VALUE_N, VALUE_N);
    case OP_MAX:
        return deciding_operands(evaluator, node, VALUE_Y, VALUE_Y);
    case OP_IMPLIES:
        return deciding_operands(evaluator, node, VALUE_N, VALUE_Y);
    case OP_RAISE:
        return is_raised(evaluator, node) ? FIRST_OPERAND | SECOND_OPERAND : FIRST_OPERAND;
    case OP_IF:
        return FIRST_OPERAND |
               (evaluator_holds(evaluator, node->operands[0]) ? SECOND_OPERAND : THIRD_OPERAND);
    default:
        return (1U << node_arity(node)) - 1;
    }
}

unsigned evaluator_reason(const Evaluator *evaluator, NodeId node)
{
    return reason_of(evaluator, &evaluator->rulebase->nodes.items[node]);
}

static uint32_t compute_basis(const Evaluator *evaluator, const Node *node)
{
    unsigned reason = reason_of(evaluator, node);
    uint32_t latest = 0;
    if (node->op == OP_ANSWER && reason == FIRST_OPERAND)
        latest = evaluator->answers[node_subject(node)].basis;
    for (const NodeId *operand = node->operands; reason != 0; operand++, reason >>= 1)
        if (reason & 1 && evaluator->bases[*operand] > latest)
            latest = evaluator->bases[*operand];
    return latest;
}

/* Returns whether anything about the node changed. */
static inline bool recompute(Evaluator *evaluator, NodeId id)
{
    const Node *node = &evaluator->rulebase->nodes.items[id];
    const Value before = evaluator->values[id];
    evaluator->values[id] = compute_value(evaluator, evaluator->values, node);
    bool changed = evaluator->values[id] != before;
    if (evaluator->firmness) {
        const Firmness firmness = compute_firmness(evaluator, node);
        const uint32_t basis = compute_basis(evaluator, node);
        changed |= firmness != evaluator->firmness[id] || basis != evaluator->bases[id];
        evaluator->firmness[id] = (uint8_t)firmness;
        evaluator->bases[id] = basis;
    }
    if (changed && evaluator->observer)
        evaluator->observer(evaluator->context, id, before);
    return changed;
}

/* Rules that deduce nothing need no firmness, and this loop is a tenth of a run on them. */
static void recompute_values(Evaluator *evaluator)
{
    const Node *nodes = evaluator->rulebase->nodes.items;
    const uint32_t count = evaluator->rulebase->nodes.count;
    Value *values = evaluator->values;
    Observer *observer = evaluator->observer;
    for (NodeId id = 0; id < count; id++) {
        const Value before = values[id];
        values[id] = compute_value(evaluator, values, &nodes[id]);
        if (observer && values[id] != before)
            observer(evaluator->context, id, before);
    }
}

static void recompute_all(Evaluator *evaluator)
{
    if (!evaluator->firmness)
        recompute_values(evaluator);
    else
        for (NodeId id = 0; id < evaluator->rulebase->nodes.count; id++)
            recompute(evaluator, id);
}

Evaluator *evaluator_create(Arena *arena, const Rulebase *rulebase, bool track_firmness)
{
    Evaluator *evaluator = arena_new(arena, Evaluator, 1);
    evaluator->arena = arena;
    evaluator->rulebase = rulebase;
    evaluator->supposition = arena_new(arena, Supposition, 1);
    evaluator->answers = arena_new(arena, Answer, rulebase->symbols.count);
    for (SymbolId symbol = 0; symbol < rulebase->symbols.count; symbol++)
        evaluator->answers[symbol] = NO_ANSWER;
    evaluator->values = arena_new(arena, Value, rulebase->nodes.count);
    if (track_firmness) {
        evaluator->firmness = arena_new(arena, uint8_t, rulebase->nodes.count);
        evaluator->bases = arena_new(arena, uint32_t, rulebase->nodes.count);
    }
    tabulate_logic(evaluator);
    recompute_all(evaluator);
    return evaluator;
}

void evaluator_answer(Evaluator *evaluator, SymbolId symbol, Answer answer)
{
    Answer *old = &evaluator->answers[symbol];
    const bool is_same = old->value == answer.value && old->rank == answer.rank;
    const bool is_as_firm = old->firmness == answer.firmness && old->basis == answer.basis &&
                            old->only_confirms == answer.only_confirms;
    if (!is_same || (evaluator->firmness && !is_as_firm))
        array_push(evaluator->arena, &evaluator->answered, symbol);
    *old = answer;
}

static void list_readers(Index *readers, const void *context)
{
    const Rulebase *rulebase = context;
    for (NodeId id = 0; id < rulebase->nodes.count; id++) {
        const Node *node = &rulebase->nodes.items[id];
        for (uint32_t at = 0; at < node_arity(node); at++)
            if (node->operands[at] > NODE_Y)
                index_add(readers, node->operands[at], id);
        if (node_is_input(node))
            index_add(readers, rulebase->nodes.count + node_subject(node), id);
    }
}

static void mark_readers_stale(Evaluator *evaluator, uint32_t key)
{
    index_each (reader, &evaluator->readers, key) {
        if (!evaluator->is_stale[*reader])
            heap_push(evaluator->arena, &evaluator->stale, *reader);
        evaluator->is_stale[*reader] = true;
    }
}

const Index *evaluator_readers(Evaluator *evaluator)
{
    const Rulebase *rulebase = evaluator->rulebase;
    if (!evaluator->readers.starts) {
        evaluator->is_stale = arena_new(evaluator->arena, bool, rulebase->nodes.count);
        index_build(evaluator->arena, &evaluator->readers,
                    rulebase->nodes.count + rulebase->symbols.count, list_readers, rulebase);
    }
    return &evaluator->readers;
}

/* Taking the earliest stale node first means that each is recomputed once, after its operands. */
static void recompute_readers(Evaluator *evaluator)
{
    const Rulebase *rulebase = evaluator->rulebase;
    evaluator_readers(evaluator);
    array_each (const SymbolId, symbol, &evaluator->answered)
        mark_readers_stale(evaluator, rulebase->nodes.count + *symbol);
    while (evaluator->stale.count > 0) {
        const NodeId id = heap_pop(&evaluator->stale);
        evaluator->is_stale[id] = false;
        if (recompute(evaluator, id))
            mark_readers_stale(evaluator, id);
    }
}

void evaluator_start_over(Evaluator *evaluator)
{
    if (evaluator->is_stale)
        memset(evaluator->is_stale, false, evaluator->rulebase->nodes.count);
    evaluator->stale.count = 0;
    evaluator->answered.count = 0;
    recompute_all(evaluator);
}

void evaluator_update(Evaluator *evaluator)
{
    /* Beyond this share of changed answers, a straight pass is cheaper than following them. */
    enum { NODES_PER_ANSWER = 512, FEW_ANSWERS = 8 };
    const uint32_t changes = evaluator->answered.count;
    if (changes > FEW_ANSWERS + evaluator->rulebase->nodes.count / NODES_PER_ANSWER)
        recompute_all(evaluator);
    else if (changes > 0)
        recompute_readers(evaluator);
    evaluator->answered.count = 0;
}
