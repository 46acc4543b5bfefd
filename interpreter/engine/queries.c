/* The engine's questions: everything in engine.h that changes nothing. */
#include "common/model/untyped.h"
#include "interpreter/engine/state.h"

const Requests *engine_requests(const Engine *engine)
{
    return &engine->requests;
}

const Conflicts *engine_refusal(const Engine *engine)
{
    return &engine->refusal;
}

const Changes *engine_changes(const Engine *engine)
{
    return &engine->changes;
}

void engine_find_conflicts(const Engine *engine, Conflicts *broken, Conflicts *advisory)
{
    const Rulebase *rulebase = engine->rulebase;
    for (SymbolId symbol = 0; symbol < rulebase->symbols.count; symbol++)
        if (value_is_fault(engine_value(engine, symbol)))
            array_push(engine->arena, broken, (Conflict){CONFLICT_FAULT, symbol});
    for (RuleId rule = 0; rule < deduce_rule_count(rulebase); rule++) {
        if (deduce_rule_holds(engine, rule))
            continue;
        const bool only_warns = rule < rulebase->constraints.count &&
                                rulebase->constraints.items[rule].kind == CONSTRAINT_ADVISORY;
        Conflicts *list = only_warns ? advisory : broken;
        array_push(engine->arena, list, deduce_rule(engine, rule));
    }
}

const Rulebase *engine_rulebase(const Engine *engine)
{
    return engine->rulebase;
}

const Evaluator *engine_evaluator(const Engine *engine)
{
    return engine->evaluator;
}

Value engine_value(const Engine *engine, SymbolId symbol)
{
    return evaluator_symbol(engine->evaluator, symbol);
}

bool engine_value_fits(const Engine *engine, SymbolId symbol, Value present, Value wanted)
{
    Values *values = engine->rulebase->values;
    if (present == wanted)
        return true;
    if (rulebase_symbol(engine->rulebase, symbol)->flags & SYMBOL_OPTIONAL)
        wanted = untyped_is_true(values, wanted) ? untyped_data(values, wanted) : VALUE_ZERO;
    return value_compare(values, present, wanted) == 0;
}

bool engine_has_value(const Engine *engine, SymbolId symbol, Value value)
{
    return engine_value_fits(engine, symbol, engine_value(engine, symbol), value);
}

bool engine_holds(const Engine *engine, NodeId node)
{
    return evaluator_holds(engine->evaluator, node);
}

bool engine_is_visible(const Engine *engine, SymbolId symbol)
{
    return engine_holds(engine, rulebase_symbol(engine->rulebase, symbol)->visible);
}

bool engine_is_saved(const Engine *engine, SymbolId symbol)
{
    return engine_holds(engine, rulebase_symbol(engine->rulebase, symbol)->saved);
}

bool engine_is_frozen(const Engine *engine, SymbolId symbol)
{
    const Binding *top = top_of(engine, symbol);
    return top && top->firmness == FIRMNESS_FROZEN;
}

bool engine_allows_m(const Engine *engine, SymbolId symbol)
{
    return rulebase_symbol(engine->rulebase, symbol)->type == TYPE_TRIT &&
           engine_holds(engine, engine->rulebase->heading.trits);
}

/* A redundant binding only confirms the one below it, which tells the better story. */
const Binding *engine_binding(const Engine *engine, SymbolId symbol)
{
    const Binding *binding = top_of(engine, symbol);
    while (binding && binding->redundant && binding->firmness != FIRMNESS_FROZEN) {
        const Binding *below = journal_binding(&engine->journal, binding->below);
        if (!below || below->value != binding->value)
            break;
        binding = below;
    }
    return binding;
}

const Binding *engine_inference(const Engine *engine, SymbolId symbol)
{
    const Binding *binding = top_of(engine, symbol);
    while (binding && binding->cause == CAUSE_ANSWER)
        binding = journal_binding(&engine->journal, binding->below);
    return binding;
}
