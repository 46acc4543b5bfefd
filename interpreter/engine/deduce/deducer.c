#include "interpreter/engine/deduce/deducer.h"

/* Of its own new deductions. Those of earlier transactions can each be withdrawn only once. */
enum { MOST_RETRACTIONS = 4 };

bool deducer_take_turn(Engine *engine, RuleId rule, uint32_t most)
{
    Turns *turns = &engine->deduction->turns[rule];
    if (turns->attempt != engine->deduction->attempt)
        turns->count = 0;
    turns->attempt = turns->woken_in = engine->deduction->attempt;
    return turns->count < most && ++turns->count;
}

/* A deduction must go with the very binding that caused it, or two could keep each other alive. */
static bool is_unfounded(Engine *engine, BindingId id)
{
    const Binding *binding = journal_binding(&engine->journal, id);
    const Binding *basis = journal_binding(&engine->journal, binding->basis);
    const Deducer *deducer = deducer_of(engine, binding->maker);
    if (!deducer->supports ||
        (binding->firmness == FIRMNESS_FROZEN && id < engine->start.bindings) ||
        binding->cause == CAUSE_PICK ||
        (binding->cause == CAUSE_GUESS && id >= engine->start.bindings))
        return false;
    if (basis && !basis->is_live)
        return true;
    const bool is_in_force = top_of(engine, binding->symbol)->value == binding->value;
    return is_in_force && !deducer->supports(engine, binding);
}

/*
 * A deduction whose consequences take away its own cause comes and goes for ever. If an offer set
 * it off, the offer must go. Otherwise it stays as a guess, which no one rule accounts for.
 */
static void stop_oscillating(Engine *engine, Binding *binding)
{
    const bool is_owned_by_symbol = binding->owner < engine->rulebase->symbols.count;
    const Request *request = is_owned_by_symbol ? engine_request_for(engine, binding->owner) : NULL;
    if (request && request->kind == REQUEST_OFFER && request->dropped_for.kind == CONFLICT_NONE &&
        !engine_has_value(engine, request->symbol, request->value))
        engine->self_defeating = binding->maker;
    binding->cause = CAUSE_GUESS;
}

static void review(Engine *engine, RuleId rule)
{
    Journal *journal = &engine->journal;
    bool may_retract = false;
    for (BindingId id = journal->made[rule]; id != NONE;
         id = journal_binding(journal, id)->earlier[CHAIN_RULE]) {
        if (!is_unfounded(engine, id))
            continue;
        if (id >= engine->start.bindings && !may_retract)
            may_retract = deducer_take_turn(engine, rule, MOST_RETRACTIONS);
        if (id >= engine->start.bindings && !may_retract) {
            stop_oscillating(engine, journal_binding(journal, id));
            continue;
        }
        journal_withdraw(journal, id);
        state_refresh(engine);
    }
}

static void wake_followers(Engine *engine, RuleId rule)
{
    Agenda *agenda = &engine->agenda;
    if (!agenda->followers)
        return;
    array_each (const RuleId, follower, &agenda->followers[rule]) {
        Turns *turns = &engine->deduction->turns[*follower];
        if (turns->woken_in != engine->deduction->attempt)
            agenda_schedule(agenda, *follower, STAGE_PICK);
        turns->woken_in = engine->deduction->attempt;
    }
}

/* An engine `as_is` still gives each choice its default, as that is no deduction from a rule. */
static void look_at(Engine *engine, RuleId rule, Stage stage)
{
    const Deducer *deducer = deducer_of(engine, rule);
    const uint32_t index = rule_as_conflict(engine->rulebase, rule).index;
    const bool has_bindings = engine->journal.made[rule] != NONE;
    Stage next = STAGE_COUNT;
    if (stage == STAGE_REVIEW)
        review(engine, rule);
    else if (stage == STAGE_PICK || !engine->as_is)
        next = deducer->mend(engine, index, stage);
    if (next != STAGE_COUNT)
        agenda_schedule(&engine->agenda, rule, next);
    engine->agenda.acting = stage == STAGE_REQUIRE && !has_bindings ? rule : NONE;
    state_refresh(engine);
    engine->agenda.acting = NONE;
    wake_followers(engine, rule);
    /* A rule that is waiting for another look will be judged then. */
    const RuleState *state = &engine->agenda.rules[rule];
    if (!state->waiting && !state->is_broken && !deducer->holds(engine, index))
        agenda_note_broken(&engine->agenda, rule);
}

void deducer_propagate(Engine *engine, Stage end)
{
    for (Stage stage = 0; stage < end;) {
        const RuleId rule = agenda_take(&engine->agenda, stage);
        if (rule != NONE)
            look_at(engine, rule, stage);
        stage = rule == NONE ? stage + 1 : 0;
    }
}

void deducer_review_broken(Engine *engine)
{
    Agenda *agenda = &engine->agenda;
    uint32_t kept = 0;
    array_each (const RuleId, rule, &agenda->broken) {
        agenda->rules[*rule].is_broken = !deducer_holds(engine, *rule);
        if (agenda->rules[*rule].is_broken)
            agenda->broken.items[kept++] = *rule;
    }
    agenda->broken.count = kept;
}

/*
 * A deduction usually has the same owner as its cause. If the cause is from an earlier transaction,
 * that is right only where the deduction restores a value that was just backed out. A new value is
 * due to the answer in hand, and must go when that answer changes.
 */
static uint32_t owner_for(const Engine *engine, const Binding *binding)
{
    const Binding *cause = binding->because == NONE ? NULL : top_of(engine, binding->because);
    const bool restores = binding->cause == CAUSE_DEPENDENT ||
                          binding->value == state_base_value(engine, binding->symbol);
    if (cause && (is_newly_bound(engine, binding->because) || restores))
        return cause->owner;
    uint32_t left = engine->requests.count;
    while (left > 0 && engine->requests.items[left - 1].dropped_for.kind != CONFLICT_NONE)
        left--;
    const SymbolId answered = left > 0 ? engine->requests.items[left - 1].symbol : NONE;
    if (answered != NONE && !engine_is_frozen(engine, answered))
        return answered;
    return cause ? cause->owner : root_owner(engine);
}

void deducer_bind(Engine *engine, Binding binding)
{
    binding.owner =
        binding.firmness == FIRMNESS_FROZEN ? root_owner(engine) : owner_for(engine, &binding);
    binding.maker = binding.cause == CAUSE_REQUIREMENT ? binding.rule
                    : binding.cause == CAUSE_DEPENDENT || binding.cause == CAUSE_ANCESTOR
                        ? rule_of_link(engine->rulebase, binding.rule)
                        : rule_of_choice(engine->rulebase, binding.rule);
    binding.is_from_load = engine->requests.count > 0 && engine->requests.items[0].origin.source;
    binding.redundant = engine_value(engine, binding.symbol) == binding.value;
    journal_bind(&engine->journal, binding);
}

/* Zero for a symbol that nobody has bound, or only a choice's default has. */
static uint32_t recency(const Engine *engine, SymbolId symbol)
{
    const Binding *top = top_of(engine, symbol);
    return top && !is_automatic(engine, top) ? engine->journal.top[symbol] + 1 : 0;
}

bool deducer_outranks(const Engine *engine, SymbolId a, SymbolId b)
{
    const Firmness first = firmness_of(engine, a);
    const Firmness second = firmness_of(engine, b);
    if (first != second && (first >= FIRMNESS_OFFERED || second >= FIRMNESS_OFFERED))
        return first > second;
    return recency(engine, a) > recency(engine, b);
}

bool deducer_defers_on(const Engine *engine, SymbolId symbol)
{
    if (rulebase_choice_of(engine->rulebase, symbol) == NONE)
        return false;
    index_each (rule, &engine->agenda.watchers, rulebase_symbol(engine->rulebase, symbol)->value) {
        const Deducer *deducer = deducer_of(engine, *rule);
        if (deducer->is_pending &&
            deducer->is_pending(engine, rule_as_conflict(engine->rulebase, *rule).index, symbol))
            return true;
    }
    return false;
}

bool deducer_is_passed_over(const Engine *engine, SymbolId member)
{
    array_each (const Assumption, assumption, &engine->assumptions)
        if (assumption->symbol == member && assumption->value == NONE)
            return true;
    return false;
}

const Indices *deducer_questions_behind(Engine *engine, NodeId formula, int most_steps)
{
    Indices *questions = &engine->deduction->questions;
    questions->count = 0;
    walker_start(engine->walker, formula);
    NodeId id;
    for (int steps = 0; (id = walker_next(engine->walker)) != NONE; steps++) {
        const Node *node = &engine->rulebase->nodes.items[id];
        if (node->op == OP_SYMBOL && engine_is_question(engine, node_subject(node)))
            array_push(engine->arena, questions, node_subject(node));
        else if (node->op != OP_SYMBOL || steps < most_steps)
            walker_add_operands(engine->walker, id);
    }
    return questions;
}

void deducer_list_condition(const Rulebase *rulebase, uint32_t index, Arena *arena, Indices *nodes)
{
    array_push(arena, nodes, rulebase->constraints.items[index].condition);
}

bool deducer_condition_holds(const Engine *engine, uint32_t index)
{
    return engine_holds(engine, engine->rulebase->constraints.items[index].condition);
}
