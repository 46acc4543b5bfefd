#include "common/model/suppose.h"

#include "common/model/walker.h"

typedef struct {
    const Evaluator *evaluator;
    SymbolId symbol; /* that is supposed to have another answer, or NONE */
    Value answer;
    SymbolValues *value_of; /* or NULL, if symbols keep their values */
    const void *context;
} Hypothesis;

static Value answer_under(const Hypothesis *hypothesis, SymbolId symbol)
{
    return symbol == hypothesis->symbol ? hypothesis->answer
                                        : hypothesis->evaluator->answers[symbol].value;
}

static Value compute(const Hypothesis *hypothesis, NodeId id)
{
    const Evaluator *evaluator = hypothesis->evaluator;
    const Node *node = &evaluator->rulebase->nodes.items[id];
    const Value *values = evaluator->supposition->values;
    const Value a = values[node->operands[0]];
    const Value b = values[node->operands[1]];
    if (node->op == OP_SYMBOL && hypothesis->value_of)
        return hypothesis->value_of(hypothesis->context, node_subject(node));
    if (node->op == OP_ANSWERED)
        return value_of_truth(answer_under(hypothesis, node_subject(node)) != NONE);
    if (node->op == OP_ANSWER)
        return operator_answer(answer_under(hypothesis, node_subject(node)), a, b);
    if (node->op == OP_SYMBOL || node_arity(node) == 0)
        return evaluator->values[id];
    return operator_apply(evaluator->rulebase->values, node->op, a, b, values[node->operands[2]]);
}

/* The default of a question that is not gated never reads its own answer, and can be very long. */
static bool has_plain_default(const Rulebase *rulebase, const Node *node)
{
    if (node->op != OP_ANSWER)
        return false;
    const unsigned flags = rulebase_symbol(rulebase, node_subject(node))->flags;
    return (flags & (SYMBOL_QUESTION | SYMBOL_GATED)) == SYMBOL_QUESTION;
}

static Value suppose(const Hypothesis *hypothesis, NodeId formula)
{
    const Evaluator *evaluator = hypothesis->evaluator;
    const Rulebase *rulebase = evaluator->rulebase;
    Supposition *work = evaluator->supposition;
    if (!work->walker)
        work->walker = walker_create(evaluator->arena, rulebase);
    if (!work->values)
        work->values = arena_new(evaluator->arena, Value, rulebase->nodes.count);
    work->nodes.count = 0;
    walker_start(work->walker, formula);
    for (NodeId id; (id = walker_next(work->walker)) != NONE;) {
        const Node *node = &rulebase->nodes.items[id];
        heap_push(evaluator->arena, &work->nodes, id);
        if (has_plain_default(rulebase, node)) {
            work->values[node->operands[0]] = evaluator->values[node->operands[0]];
            work->values[node->operands[1]] = evaluator->values[node->operands[1]];
        } else if (node->op != OP_SYMBOL) {
            walker_add_operands(work->walker, id);
        }
    }
    while (work->nodes.count > 0) {
        const NodeId id = heap_pop(&work->nodes);
        work->values[id] = compute(hypothesis, id);
    }
    return work->values[formula];
}

Value suppose_own_value(const Evaluator *evaluator, SymbolId symbol, Value answer)
{
    const Rulebase *rulebase = evaluator->rulebase;
    const Node *own = &rulebase->nodes.items[rulebase_symbol(rulebase, symbol)->value];
    return suppose(&(Hypothesis){evaluator, symbol, .answer = answer}, own->operands[0]);
}

Value suppose_values(const Evaluator *evaluator, NodeId formula, SymbolValues *value_of,
                     const void *context)
{
    return suppose(&(Hypothesis){evaluator, NONE, NONE, value_of, context}, formula);
}
