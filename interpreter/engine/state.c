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
    for (uint32_t at = engine->task.first_change; at < engine->changes.count; at++)
        engine->changes.items[at].base = engine_value(engine, engine->changes.items[at].symbol);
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
        const Binding *binding = journal_step_binding(journal, at);
        Change *change = binding->is_live ? NULL : change_for(engine, binding->symbol);
        if (change && !is_new(engine, binding) && binding->value == change->before)
            change->lost = journal_id(journal, binding);
    }
}

static void wake(Engine *engine, NodeId node)
{
    const Journal *journal = &engine->journal;
    index_each (rule, &engine->agenda.watchers, node)
        agenda_wake_rule(&engine->agenda, *rule);
    for (uint32_t at = journal->premise_on[node]; at != NONE;
         at = journal->premises.items[at].on_node.earlier)
        array_push(engine->arena, &engine->agenda.reviews, journal->premises.items[at].deduction);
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
    if (engine->is_listening)
        wake(engine, id);
}

void state_listen(Engine *engine)
{
    engine->evaluator->observer = observe;
    engine->evaluator->context = engine;
    engine->is_listening = engine->agenda.rules != NULL;
}

void state_divert(Engine *engine, Observer *observer, void *context)
{
    engine->evaluator->observer = observer;
    engine->evaluator->context = context;
    engine->is_listening = false;
}

/* What only confirms a value must not disturb the deductions that rest on that value. */
static Answer answer_of(const Engine *engine, SymbolId symbol)
{
    const Binding *top = top_of(engine, symbol);
    if (!top)
        return NO_ANSWER;
    const Binding *source = top;
    for (const Binding *below; source->only_confirms; source = below) {
        below = journal_below(&engine->journal, source);
        if (!below || below->value != top->value)
            break;
    }
    return (Answer){top->value, top->rank, top->firmness, source->rank, source->only_confirms};
}

/* Some deductions depend on what lies beneath them, and some are left alone while covered. */
static void wake_stack(Engine *engine, SymbolId symbol)
{
    const Journal *journal = &engine->journal;
    wake(engine, node_of(engine, symbol));
    stack_each (each, journal, symbol)
        if (each->premise_count > 0)
            array_push(engine->arena, &engine->agenda.reviews, journal_id(journal, each));
}

void state_refresh(Engine *engine)
{
    Journal *journal = &engine->journal;
    array_each (const SymbolId, symbol, &journal->restacked) {
        evaluator_answer(engine->evaluator, *symbol, answer_of(engine, *symbol));
        if (engine->is_listening)
            wake_stack(engine, *symbol);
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
    engine->trial = 0;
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

Trial state_begin_trial(Engine *engine)
{
    engine->trial = ++engine->clock;
    return (Trial){journal_mark(&engine->journal), agenda_mark(&engine->agenda)};
}

void state_abandon_trial(Engine *engine, Trial trial)
{
    engine->trial = 0;
    state_rewind(engine, trial.journal);
    agenda_rewind(&engine->agenda, trial.agenda);
}

static Turns *turns_of(const Engine *engine, RuleId rule)
{
    return &engine->turns[2 * (size_t)rule + (engine->trial != 0)];
}

uint32_t state_turns(const Engine *engine, RuleId rule)
{
    const Turns *turns = turns_of(engine, rule);
    return turns->period == (engine->trial ? engine->trial : engine->attempt) ? turns->count : 0;
}

void state_take_turn(Engine *engine, RuleId rule, uint32_t round)
{
    Turns *turns = turns_of(engine, rule);
    if (turns->round != round)
        *turns = (Turns){engine->trial ? engine->trial : engine->attempt, round,
                         state_turns(engine, rule) + 1};
}

void state_withdraw(Engine *engine, const Binding *binding, uint32_t round)
{
    if (is_new(engine, binding) && binding->rule != NONE)
        state_take_turn(engine, binding->rule, round);
    else if (engine->released_in && binding->cause != CAUSE_PICK)
        engine->released_in[binding->symbol] = engine->attempt;
    journal_withdraw(&engine->journal, journal_id(&engine->journal, binding));
}

void state_recall(Engine *engine, Request recall, Occasion occasion)
{
    const Binding *top = top_of(engine, recall.symbol);
    if (!top || top->cause != CAUSE_ANSWER)
        journal_bind(&engine->journal,
                     (Binding){recall.symbol, recall.value, NONE, .cause = CAUSE_RECALLED,
                               .occasion = (uint8_t)occasion, .origin = recall.origin},
                     NULL);
}

void state_bind_preset(Engine *engine, uint32_t index)
{
    const Preset *preset = &engine->rulebase->presets.items[index];
    const Position origin = engine->preset_origins[index];
    if (preset->is_answer)
        journal_bind(&engine->journal,
                     (Binding){preset->symbol, preset->value, NONE, FIRMNESS_ANSWERED, CAUSE_ANSWER,
                               OCCASION_START, .is_line = true, .origin = origin},
                     NULL);
    else
        state_recall(engine, (Request){preset->symbol, preset->value, .origin = origin},
                     OCCASION_START);
}
