/* What can be read off the engine's state, without deducing anything. */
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

bool conflicts_include(const Conflicts *conflicts, Conflict conflict)
{
    array_each (const Conflict, each, conflicts)
        if (each->kind == conflict.kind && each->index == conflict.index)
            return true;
    return false;
}

const Request *engine_request_for(const Engine *engine, SymbolId symbol)
{
    const uint32_t at = engine->request_of[symbol];
    const bool known = at < engine->requests.count && engine->requests.items[at].symbol == symbol;
    return known ? &engine->requests.items[at] : NULL;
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

Value engine_node_value(const Engine *engine, NodeId node)
{
    return engine->evaluator->values[node];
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

bool engine_is_question(const Engine *engine, SymbolId symbol)
{
    return rulebase_symbol(engine->rulebase, symbol)->flags & SYMBOL_QUESTION;
}

bool engine_is_gated(const Engine *engine, SymbolId symbol)
{
    return rulebase_symbol(engine->rulebase, symbol)->flags & SYMBOL_GATED;
}

bool engine_heeds_answer(const Engine *engine, SymbolId symbol)
{
    return engine_is_question(engine, symbol) &&
           (!engine_is_gated(engine, symbol) || engine_is_visible(engine, symbol));
}

bool engine_enforces_answer(const Engine *engine, SymbolId symbol)
{
    return engine_is_question(engine, symbol) && !engine_is_gated(engine, symbol);
}

bool engine_allows_m(const Engine *engine, SymbolId symbol)
{
    return rulebase_symbol(engine->rulebase, symbol)->type == TYPE_TRIT &&
           engine_holds(engine, engine->rulebase->heading.trits);
}

/* A redundant binding only confirms the one below it, so that one is the real cause. */
const Binding *engine_binding(const Engine *engine, SymbolId symbol)
{
    const Binding *binding = top_of(engine, symbol);
    while (binding && binding->redundant && binding->firmness != FIRMNESS_FROZEN) {
        const Binding *below = journal_below(&engine->journal, binding);
        if (!below || below->value != binding->value ||
            (below->cause == CAUSE_PICK && !engine_is_visible(engine, symbol)))
            break;
        binding = below;
    }
    return binding;
}

Conflict engine_rule_of(const Engine *engine, const Binding *binding)
{
    return rule_as_conflict(engine->rulebase, binding->maker);
}

const Binding *engine_basis(const Engine *engine, const Binding *binding)
{
    return journal_binding(&engine->journal, binding->basis);
}

const Binding *engine_lost_binding(const Engine *engine, const Change *change)
{
    return journal_binding(&engine->journal, change->lost);
}

Value engine_ceiling(const Engine *engine, uint32_t link)
{
    const Link *record = &engine->rulebase->links.items[link];
    const Value ancestor = engine_value(engine, record->ancestor);
    if (ancestor == VALUE_M &&
        rulebase_symbol(engine->rulebase, record->dependent)->type == TYPE_TRIT)
        return VALUE_M;
    return value_of_truth(value_is_on(engine->rulebase->values, ancestor));
}

uint32_t engine_capping_link(const Engine *engine, SymbolId symbol)
{
    const Rulebase *rulebase = engine->rulebase;
    if (rulebase->links.count == 0)
        return NONE;
    index_each (rule, &engine->agenda.watchers, rulebase_symbol(rulebase, symbol)->value) {
        const Conflict which = rule_as_conflict(rulebase, *rule);
        if (which.kind == CONFLICT_LINK && rulebase->links.items[which.index].dependent == symbol &&
            engine_ceiling(engine, which.index) == engine_value(engine, symbol))
            return which.index;
    }
    return NONE;
}

bool engine_is_deduced(const Engine *engine, SymbolId symbol)
{
    const Binding *binding = engine_binding(engine, symbol);
    return binding && !binding->redundant && binding->cause != CAUSE_ANSWER &&
           binding->cause != CAUSE_PICK && binding->cause != CAUSE_EXCLUSION;
}

const Binding *engine_inference(const Engine *engine, SymbolId symbol)
{
    const Binding *binding = top_of(engine, symbol);
    while (binding && binding->cause == CAUSE_ANSWER)
        binding = journal_below(&engine->journal, binding);
    return binding;
}
