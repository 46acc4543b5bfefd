#include "interpreter/engine/state.h"

static Change *change_for(const Engine *engine, SymbolId symbol)
{
    const uint32_t at = engine->change_of[symbol];
    const bool known = at < engine->changes.count && engine->changes.items[at].symbol == symbol;
    return known ? &engine->changes.items[at] : NULL;
}

Value engine_value_before(const Engine *engine, SymbolId symbol)
{
    const Change *change = change_for(engine, symbol);
    return change ? change->before : engine_value(engine, symbol);
}

Value state_base_value(const Engine *engine, SymbolId symbol)
{
    const Change *change = change_for(engine, symbol);
    return change ? change->base : engine_value(engine, symbol);
}

void state_rebase(Engine *engine)
{
    array_each (Change, change, &engine->changes)
        change->base = engine_value(engine, change->symbol);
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
    const Journal *journal = &engine->journal;
    for (uint32_t at = journal->steps.count; at-- > engine->start.steps;) {
        const BindingId id = journal_step_binding(journal, at);
        const Binding *binding = journal_binding(journal, id);
        Change *change = binding->is_live ? NULL : change_for(engine, binding->symbol);
        if (change && id < engine->start.bindings && binding->value == change->before)
            change->lost = id;
    }
}

static void observe(void *context, NodeId id, Value before)
{
    Engine *engine = context;
    const Node *node = &engine->rulebase->nodes.items[id];
    if (node->op == OP_SYMBOL && engine->evaluator->values[id] != before &&
        !change_for(engine, node_subject(node))) {
        engine->change_of[node_subject(node)] = engine->changes.count;
        array_push(engine->arena, &engine->changes,
                   (Change){node_subject(node), before, NONE, before});
    }
    if (!engine->is_listening)
        return;
    const bool has_changed = engine->evaluator->values[id] != before;
    agenda_wake(&engine->agenda, id, has_changed);
    if (has_changed && node->op == OP_SYMBOL)
        agenda_wake_reviewers(&engine->agenda, node_subject(node));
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

/* A deduction that has been covered was not kept under review, so it is due for one now. */
static void wake_for_stack(Engine *engine, SymbolId symbol)
{
    Agenda *agenda = &engine->agenda;
    const Binding *top = top_of(engine, symbol);
    agenda_wake(agenda, rulebase_symbol(engine->rulebase, symbol)->value, true);
    if (top && top->maker != NONE && top->maker != agenda->acting)
        agenda_schedule(agenda, top->maker, STAGE_REVIEW);
}

void state_refresh(Engine *engine)
{
    Journal *journal = &engine->journal;
    array_each (const SymbolId, symbol, &journal->restacked) {
        evaluator_answer(engine->evaluator, *symbol, answer_of(engine, *symbol));
        if (engine->is_listening)
            wake_for_stack(engine, *symbol);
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
    evaluator->observer = NULL;
    evaluator_start_over(evaluator);
    agenda_clear(&engine->agenda);
    state_listen(engine);
}

void state_rewind(Engine *engine, JournalMark mark)
{
    journal_go_to(&engine->journal, mark);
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
        binding->was_hidden = !engine_is_visible(engine, binding->symbol);
        array_push(engine->arena, &journal->restacked, binding->symbol);
    }
    state_refresh_quietly(engine);
}

static bool is_forced_at_start(const Engine *engine, const Binding *binding)
{
    return binding->cause == CAUSE_REQUIREMENT && binding->firmness != FIRMNESS_FROZEN &&
           binding->value != VALUE_N && binding == top_of(engine, binding->symbol) &&
           engine->journal.top[binding->symbol] < engine->first_after_start;
}

const Binding *state_find_inference(const Engine *engine, SymbolId symbol)
{
    const Binding *binding = top_of(engine, symbol);
    while (binding && binding->cause != CAUSE_GOAL && !is_forced_at_start(engine, binding))
        binding = journal_below(&engine->journal, binding);
    return binding;
}

void state_recall(Engine *engine, SymbolId symbol, Value value, Position origin)
{
    const Binding *top = top_of(engine, symbol);
    if (!top || top->cause != CAUSE_ANSWER)
        journal_bind(&engine->journal,
                     (Binding){symbol, value, root_owner(engine), .cause = CAUSE_RECALLED,
                               .maker = NONE, .because = NONE, .origin = origin});
}

void state_bind_preset(Engine *engine, uint32_t preset)
{
    const Preset *record = &engine->rulebase->presets.items[preset];
    const Position origin = engine->preset_origins[preset];
    if (record->is_answer)
        journal_bind(&engine->journal,
                     (Binding){record->symbol, record->value, record->symbol, FIRMNESS_ANSWERED,
                               CAUSE_ANSWER, .maker = NONE, .because = NONE, .origin = origin});
    else
        state_recall(engine, record->symbol, record->value, origin);
}
