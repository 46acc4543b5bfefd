#include "interpreter/engine/deduce/support.h"

void support_begin(Engine *engine)
{
    engine->support.count = 0;
}

static void add(Engine *engine, Premise premise)
{
    if (engine->rulebase->nodes.items[premise.node].op != OP_CONSTANT)
        array_push(engine->arena, &engine->support, premise);
}

void support_add(Engine *engine, NodeId node)
{
    const Evaluator *evaluator = engine->evaluator;
    add(engine, (Premise){node, evaluator->values[node], .basis = evaluator->bases[node]});
}

void support_watch(Engine *engine, NodeId node)
{
    add(engine, (Premise){node, .value = NONE});
}

static bool follows_from_pick(const Engine *engine)
{
    const Binding *basis = state_latest_in(engine, &engine->support);
    return is_new(engine, basis) ? basis->is_automatic : engine->trial != 0;
}

void support_bind(Engine *engine, Binding deduction)
{
    deduction.occasion = (uint8_t)engine->task.occasion;
    deduction.is_automatic = deduction.firmness != FIRMNESS_FROZEN && follows_from_pick(engine);
    deduction.only_confirms =
        deduction.cause != CAUSE_PICK && engine_value(engine, deduction.symbol) == deduction.value;
    journal_bind(&engine->journal, deduction, &engine->support);
}

void support_revise(Engine *engine, const Binding *old, Binding revision)
{
    journal_withdraw(&engine->journal, journal_id(&engine->journal, old));
    journal_bind(&engine->journal, revision, &engine->support);
}

bool support_holds(const Engine *engine, const Binding *deduction)
{
    const Evaluator *evaluator = engine->evaluator;
    const Support support = journal_support(&engine->journal, deduction);
    array_each (const Premise, premise, &support) {
        if (premise->value == NONE)
            continue;
        if (premise->value != evaluator->values[premise->node] ||
            premise->basis != evaluator->bases[premise->node])
            return false;
    }
    return true;
}

/* Zero for a symbol that nobody has bound, or only a pick has. */
static uint32_t recency(const Engine *engine, SymbolId symbol)
{
    const Binding *top = top_of(engine, symbol);
    return top && !top->is_automatic ? top->rank : 0;
}

bool support_outranks(const Engine *engine, SymbolId a, SymbolId b)
{
    const Firmness first = firmness_of(engine, a);
    const Firmness second = firmness_of(engine, b);
    if (first != second && (first >= FIRMNESS_OFFERED || second >= FIRMNESS_OFFERED))
        return first > second;
    return recency(engine, a) > recency(engine, b);
}
