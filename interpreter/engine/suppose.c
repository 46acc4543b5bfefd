#include "interpreter/engine/suppose.h"

#include "interpreter/engine/state.h"

/* A long chain of derived symbols must not be walked in full for each rule on it. */
enum { MOST_NODES = 4000 };

/* The symbol that is supposed to have another answer; NONE for the state before. */
typedef struct {
    SymbolId symbol;
    Value answer;
} Hypothesis;

/* Operands come before their users, so an earlier symbol cannot depend on the one supposed. */
static bool is_leaf(const Engine *engine, Hypothesis hypothesis, NodeId id)
{
    const Node *node = &engine->rulebase->nodes.items[id];
    if (node->op == OP_SYMBOL)
        return hypothesis.symbol == NONE ||
               id < rulebase_symbol(engine->rulebase, hypothesis.symbol)->value;
    const bool ignores_default = node->op == OP_ANSWER && node->operands[0] == NODE_Y &&
                                 node_subject(node) != hypothesis.symbol &&
                                 top_of(engine, node_subject(node));
    return ignores_default || node_arity(node) == 0;
}

static Value compute(const Engine *engine, Hypothesis hypothesis, NodeId id)
{
    const Node *node = &engine->rulebase->nodes.items[id];
    const Value *values = engine->supposition->evaluator.values;
    const Value a = values[node->operands[0]];
    const Value b = values[node->operands[1]];
    const SymbolId subject = node_subject(node);
    if (node->op == OP_SYMBOL && hypothesis.symbol == NONE)
        return engine_value_before(engine, subject);
    if (node->op == OP_ANSWERED && subject == hypothesis.symbol)
        return value_of_truth(hypothesis.answer != NONE);
    if (is_leaf(engine, hypothesis, id))
        return engine_node_value(engine, id);
    if (node->op == OP_ANSWER)
        return operator_answer(subject == hypothesis.symbol
                                   ? hypothesis.answer
                                   : engine->evaluator->answers[subject].value,
                               a, b);
    return node->op == OP_SYMBOL ? a
                                 : operator_apply(engine->rulebase->values, node->op, a, b,
                                                  values[node->operands[2]]);
}

static const Evaluator *suppose(const Engine *engine, Hypothesis hypothesis, NodeId formula)
{
    Supposition *supposition = engine->supposition;
    if (!supposition->evaluator.values)
        supposition->evaluator =
            (Evaluator){.rulebase = engine->rulebase,
                        .answers = engine->evaluator->answers,
                        .values = arena_new(engine->arena, Value, engine->rulebase->nodes.count)};
    supposition->nodes.count = 0;
    walker_start(engine->walker, formula);
    for (NodeId id; (id = walker_next(engine->walker)) != NONE;) {
        if (supposition->nodes.count == MOST_NODES)
            return NULL;
        heap_push(engine->arena, &supposition->nodes, id);
        if (!is_leaf(engine, hypothesis, id))
            walker_add_operands(engine->walker, id);
    }
    while (supposition->nodes.count > 0) {
        const NodeId id = heap_pop(&supposition->nodes);
        supposition->evaluator.values[id] = compute(engine, hypothesis, id);
    }
    return &supposition->evaluator;
}

const Evaluator *suppose_answer(const Engine *engine, SymbolId symbol, Value answer, NodeId formula)
{
    return suppose(engine, (Hypothesis){symbol, answer}, formula);
}

Value suppose_own_value(const Engine *engine, SymbolId symbol, Value answer)
{
    const NodeId own = rulebase_symbol(engine->rulebase, symbol)->value;
    return supposed_value(suppose_answer(engine, symbol, answer, own), own);
}

/* A file that is silent about such a symbol would leave it as the start has guessed it. */
static bool has_left_guess(const Engine *engine, SymbolId symbol)
{
    array_each (const Assumption, guess, &engine->guesses)
        if (guess->symbol == symbol && guess->value != engine_value(engine, symbol))
            return true;
    return false;
}

bool engine_is_set(const Engine *engine, SymbolId symbol)
{
    const Binding *top = top_of(engine, symbol);
    for (BindingId id = engine->journal.top[symbol]; id != NONE;) {
        const Binding *binding = journal_binding(&engine->journal, id);
        const bool is_from_start = id < engine->first_after_start;
        if (binding->cause == CAUSE_ANSWER || !(binding->is_from_load || is_from_start))
            return true;
        id = binding->earlier[CHAIN_SYMBOL];
    }
    return (top && suppose_own_value(engine, symbol, NONE) != engine_value(engine, symbol)) ||
           has_left_guess(engine, symbol);
}

const Evaluator *suppose_withdrawn(const Engine *engine, const Binding *binding, NodeId formula)
{
    const Binding *covered = journal_below(&engine->journal, binding);
    return suppose_answer(engine, binding->symbol, covered ? covered->value : NONE, formula);
}

const Evaluator *suppose_before(const Engine *engine, NodeId formula)
{
    return suppose(engine, (Hypothesis){NONE, NONE}, formula);
}
