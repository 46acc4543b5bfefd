#include "interpreter/engine/state.h"

static const Change *change_for(const Engine *engine, SymbolId symbol)
{
    const uint32_t at = engine->change_of[symbol];
    const bool known = at < engine->changes.count && engine->changes.items[at].symbol == symbol;
    return known ? &engine->changes.items[at] : NULL;
}

Value state_value_before(const Engine *engine, SymbolId symbol)
{
    const Change *change = change_for(engine, symbol);
    return change ? change->before : engine_value(engine, symbol);
}

void state_tidy_changes(Engine *engine)
{
    uint32_t kept = 0;
    array_each (const Change, change, &engine->changes) {
        if (engine_value(engine, change->symbol) == change->before)
            continue;
        engine->change_of[change->symbol] = kept;
        engine->changes.items[kept++] = *change;
    }
    engine->changes.count = kept;
}

static void observe(void *context, NodeId id, Value before)
{
    Engine *engine = context;
    const Node *node = &engine->rulebase->nodes.items[id];
    if (node->op == OP_SYMBOL && engine->evaluator->values[id] != before &&
        !change_for(engine, node_subject(node))) {
        engine->change_of[node_subject(node)] = engine->changes.count;
        array_push(engine->arena, &engine->changes, (Change){node_subject(node), before});
    }
    if (engine->is_listening)
        agenda_wake(&engine->agenda, id);
}

void state_listen(Engine *engine)
{
    engine->evaluator->observer = observe;
    engine->evaluator->context = engine;
    engine->is_listening = engine->agenda.rules != NULL;
}

static Answer answer_of(const Engine *engine, SymbolId symbol)
{
    const Binding *top = top_of(engine, symbol);
    return top ? (Answer){top->value, engine->journal.top[symbol] + 1, top->firmness} : NO_ANSWER;
}

void state_refresh(Engine *engine)
{
    Journal *journal = &engine->journal;
    array_each (const SymbolId, symbol, &journal->restacked) {
        evaluator_answer(engine->evaluator, *symbol, answer_of(engine, *symbol));
        if (engine->is_listening)
            agenda_wake(&engine->agenda, rulebase_symbol(engine->rulebase, *symbol)->value);
    }
    journal->restacked.count = 0;
    evaluator_update(engine->evaluator);
}

void state_refresh_quietly(Engine *engine)
{
    const bool was_listening = engine->is_listening;
    engine->is_listening = false;
    state_refresh(engine);
    engine->is_listening = was_listening;
}

void state_start_over(Engine *engine)
{
    Evaluator *evaluator = engine->evaluator;
    for (SymbolId symbol = 0; symbol < engine->rulebase->symbols.count; symbol++)
        evaluator->answers[symbol] = answer_of(engine, symbol);
    engine->journal.restacked.count = 0;
    evaluator->observer = NULL;
    evaluator_start_over(evaluator);
    agenda_clear(&engine->agenda);
    state_listen(engine);
}

void state_rewind(Engine *engine, JournalMark mark)
{
    journal_rewind(&engine->journal, mark);
    state_refresh_quietly(engine);
}

void state_relax(Engine *engine, BindingId first)
{
    Journal *journal = &engine->journal;
    for (BindingId id = first; id < journal->bindings.count; id++) {
        Binding *binding = journal_binding(journal, id);
        if (binding->firmness == FIRMNESS_FROZEN)
            continue;
        binding->firmness = binding->cause == CAUSE_ANSWER ? FIRMNESS_ANSWERED : FIRMNESS_FREE;
        array_push(engine->arena, &journal->restacked, binding->symbol);
    }
    state_refresh_quietly(engine);
}

void state_recall(Engine *engine, SymbolId symbol, Value value, Position origin)
{
    const Binding *top = top_of(engine, symbol);
    if (!top || top->cause != CAUSE_ANSWER)
        journal_bind(&engine->journal,
                     (Binding){symbol, value, root_owner(engine), .cause = CAUSE_RECALLED,
                               .because = NONE, .origin = origin});
}
