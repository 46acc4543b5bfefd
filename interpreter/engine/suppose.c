#include "interpreter/engine/suppose.h"

#include "interpreter/engine/state.h"

/* The symbol that is supposed to have another answer; NONE for the state before. */
typedef struct {
    SymbolId symbol;
    Value answer;
} Hypothesis;

static Value answer_under(const Engine *engine, Hypothesis hypothesis, SymbolId symbol)
{
    return symbol == hypothesis.symbol ? hypothesis.answer
                                       : engine->evaluator->answers[symbol].value;
}

static Value compute(const Engine *engine, Hypothesis hypothesis, NodeId id)
{
    const Node *node = &engine->rulebase->nodes.items[id];
    const Value *values = engine->supposition->values;
    const Value a = values[node->operands[0]];
    const Value b = values[node->operands[1]];
    if (node->op == OP_SYMBOL && hypothesis.symbol == NONE)
        return engine_value_before(engine, node_subject(node));
    if (node->op == OP_ANSWERED)
        return value_of_truth(answer_under(engine, hypothesis, node_subject(node)) != NONE);
    if (node->op == OP_ANSWER)
        return operator_answer(answer_under(engine, hypothesis, node_subject(node)), a, b);
    if (node->op == OP_SYMBOL || node_arity(node) == 0)
        return engine_node_value(engine, id);
    return operator_apply(engine->rulebase->values, node->op, a, b, values[node->operands[2]]);
}

/* The default of an enforced question never reads its own answer, and its cap can be very long. */
static Value suppose(const Engine *engine, Hypothesis hypothesis, NodeId formula)
{
    Supposition *supposition = engine->supposition;
    if (!supposition->values)
        supposition->values = arena_new(engine->arena, Value, engine->rulebase->nodes.count);
    supposition->nodes.count = 0;
    walker_start(engine->walker, formula);
    for (NodeId id; (id = walker_next(engine->walker)) != NONE;) {
        const Node *node = &engine->rulebase->nodes.items[id];
        heap_push(engine->arena, &supposition->nodes, id);
        if (node->op == OP_ANSWER && engine_enforces_answer(engine, node_subject(node))) {
            supposition->values[node->operands[0]] = engine_node_value(engine, node->operands[0]);
            supposition->values[node->operands[1]] = engine_node_value(engine, node->operands[1]);
        } else if (node->op != OP_SYMBOL) {
            walker_add_operands(engine->walker, id);
        }
    }
    while (supposition->nodes.count > 0) {
        const NodeId id = heap_pop(&supposition->nodes);
        supposition->values[id] = compute(engine, hypothesis, id);
    }
    return supposition->values[formula];
}

Value suppose_own_value(const Engine *engine, SymbolId symbol, Value answer)
{
    const Node *own = &engine->rulebase->nodes.items[node_of(engine, symbol)];
    return suppose(engine, (Hypothesis){symbol, answer}, own->operands[0]);
}

Value suppose_before(const Engine *engine, NodeId formula)
{
    return suppose(engine, (Hypothesis){NONE, NONE}, formula);
}
