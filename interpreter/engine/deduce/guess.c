#include "interpreter/engine/deduce/guess.h"

#include "interpreter/engine/deduce/propagate.h"
#include "interpreter/engine/deduce/support.h"

typedef struct {
    Engine *engine;
    Arena *arena;
    Indices rules;    /* whose inputs have changed, and in the end those that have broken */
    bool has_changes; /* of symbols */
} Experiment;

static void observe(void *context, NodeId node, Value before)
{
    Experiment *experiment = context;
    const Engine *engine = experiment->engine;
    if (engine->evaluator->values[node] == before)
        return;
    experiment->has_changes |= engine->rulebase->nodes.items[node].op == OP_SYMBOL;
    index_each (rule, &engine->agenda.watchers, node)
        array_push(experiment->arena, &experiment->rules, *rule);
}

static void keep_rules(Experiment *experiment, bool that_hold)
{
    uint32_t kept = 0;
    array_each (const RuleId, rule, &experiment->rules)
        if (rule_holds(experiment->engine->evaluator, *rule) == that_hold)
            experiment->rules.items[kept++] = *rule;
    experiment->rules.count = kept;
}

/* Withdraws all a symbol's guesses, as a later one may build on an earlier; or its answer too. */
static void withdraw_all(Engine *engine, SymbolId symbol, bool of_answer)
{
    Journal *journal = &engine->journal;
    stack_each (each, journal, symbol)
        if (of_answer || binding_is_guess(each))
            journal_withdraw(journal, journal_id(journal, each));
}

/* Lists the rules that hold, but would not without those bindings. */
static void try_without(Experiment *experiment, SymbolId symbol)
{
    Engine *engine = experiment->engine;
    const JournalMark before = journal_mark(&engine->journal);
    experiment->rules.count = 0;
    experiment->has_changes = false;
    state_divert(engine, observe, experiment);
    withdraw_all(engine, symbol, false);
    state_refresh(engine);
    keep_rules(experiment, false);
    state_divert(engine, NULL, NULL);
    state_rewind(engine, before);
    state_listen(engine);
    keep_rules(experiment, true);
}

/*
 * The same with all that follows from the guesses withdrawn too, since what they have led to must
 * not be all that needs them. The agenda must be empty.
 */
static void try_without_effects(Experiment *experiment, SymbolId symbol, bool of_answer)
{
    Engine *engine = experiment->engine;
    const Trial trial = state_begin_trial(engine);
    withdraw_all(engine, symbol, of_answer);
    propagate_reviews(engine);
    experiment->rules.count = 0;
    for (Stage stage = STAGE_LOWER; stage <= STAGE_REQUIRE; stage++)
        array_each (const RuleId, rule, &engine->agenda.queues[stage].rules)
            array_push(experiment->arena, &experiment->rules, *rule);
    keep_rules(experiment, false);
    state_abandon_trial(engine, trial);
    keep_rules(experiment, true);
}

bool engine_needs_answer(Engine *engine, SymbolId symbol)
{
    if (!engine->agenda.rules)
        return false;
    Experiment experiment = {engine, .arena = arena_child(engine->arena)};
    try_without_effects(&experiment, symbol, true);
    arena_free(experiment.arena);
    return experiment.rules.count > 0;
}

static RuleId rule_to_cite(const Indices *broken, RuleId made_for)
{
    array_each (const RuleId, rule, broken)
        if (*rule == made_for)
            return made_for;
    return broken->count > 0 ? broken->items[0] : NONE;
}

static bool is_unjustified(const Binding *binding)
{
    return binding->is_live && binding_is_guess(binding) && binding->premise_count == 0;
}

/* One that changes no value itself may still keep another from changing, such as a dependent. */
static bool is_needed(Experiment *experiment, Binding *guess, bool is_agenda_empty)
{
    const SymbolId symbol = guess->symbol;
    const bool can_have_effects = guess->cause == CAUSE_GUESS;
    try_without(experiment, symbol);
    if (!can_have_effects && experiment->rules.count > 0) /* this spares justify() the same try */
        guess->rule = rule_to_cite(&experiment->rules, guess->rule);
    if (!can_have_effects || (experiment->rules.count == 0 && experiment->has_changes))
        return experiment->rules.count > 0;
    if (is_agenda_empty)
        try_without_effects(experiment, symbol, false);
    return !is_agenda_empty || experiment->rules.count > 0;
}

bool guesses_prune(Engine *engine, bool has_conflict)
{
    Experiment experiment = {engine, .arena = arena_child(engine->arena)};
    const uint32_t round = ++engine->clock;
    bool is_any_withdrawn = false;
    for (BindingId id = engine->task.start.bindings; id < engine->journal.bindings.count; id++) {
        const Binding guess = *journal_binding(&engine->journal, id);
        if (!is_unjustified(&guess) || (has_conflict && guess.cause != CAUSE_GOAL) ||
            is_needed(&experiment, journal_binding(&engine->journal, id), !is_any_withdrawn))
            continue;
        if (guess.rule != NONE)
            state_take_turn(engine, guess.rule, round);
        withdraw_all(engine, guess.symbol, false);
        state_refresh(engine);
        is_any_withdrawn = true;
    }
    arena_free(experiment.arena);
    return is_any_withdrawn;
}

/* Has the second walker visit all that can depend on a symbol's answer, up to the node `last`. */
static void mark_dependents(Engine *engine, SymbolId symbol, NodeId last)
{
    const Index *readers = evaluator_readers(engine->evaluator);
    Walker *walker = engine->second_walker;
    walker_start(walker, node_of(engine, symbol));
    for (uint32_t key = engine->rulebase->nodes.count + symbol; key != NONE;
         key = walker_next(walker))
        index_each (reader, readers, key)
            if (*reader <= last)
                walker_add(walker, *reader);
}

/* The nodes beside the ways from the symbol up to the inputs, and the questions on those ways. */
static void gather_support(Engine *engine, SymbolId symbol, const Indices *inputs)
{
    NodeId last = node_of(engine, symbol);
    walker_start(engine->walker, last);
    array_each (const NodeId, input, inputs) {
        walker_add(engine->walker, *input);
        last = *input > last ? *input : last;
    }
    mark_dependents(engine, symbol, last);
    support_begin(engine);
    for (NodeId id; (id = walker_next(engine->walker)) != NONE;) {
        const bool is_on_the_way = walker_has_visited(engine->second_walker, id);
        if (id == node_of(engine, symbol))
            support_watch(engine, id);
        else if (is_question_node(engine, id) || !is_on_the_way)
            support_add(engine, id);
        if (is_on_the_way)
            walker_add_operands(engine->walker, id);
    }
}

static void add_inputs(const Experiment *experiment, Indices *inputs)
{
    array_each (const RuleId, rule, &experiment->rules)
        rule_list_inputs(experiment->engine->rulebase, *rule, experiment->arena, inputs);
}

/* One rule is reason enough for a switch. A text or a number may be made up of what several ask. */
static void justify(Experiment *experiment, Binding guess)
{
    Engine *engine = experiment->engine;
    Indices inputs = {0};
    experiment->rules.count = 0;
    if (guess.cause == CAUSE_GUESS || !value_is_trit(guess.value))
        try_without(experiment, guess.symbol);
    RuleId cited = rule_to_cite(&experiment->rules, guess.rule);
    if (!value_is_trit(guess.value))
        add_inputs(experiment, &inputs);
    if (guess.cause == CAUSE_GUESS) {
        try_without_effects(experiment, guess.symbol, false);
        add_inputs(experiment, &inputs);
        cited = cited == NONE ? rule_to_cite(&experiment->rules, guess.rule) : cited;
    }
    guess.rule = cited == NONE ? guess.rule : cited;
    rule_list_inputs(engine->rulebase, guess.rule, experiment->arena, &inputs);
    gather_support(engine, guess.symbol, &inputs);
    withdraw_all(engine, guess.symbol, false);
    journal_bind(&engine->journal, guess, &engine->support);
    state_refresh_quietly(engine);
}

void guesses_justify(Engine *engine)
{
    Experiment experiment = {engine, .arena = arena_child(engine->arena)};
    for (BindingId id = engine->journal.bindings.count; id-- > engine->task.start.bindings;) {
        const Binding guess = *journal_binding(&engine->journal, id);
        if (is_unjustified(&guess))
            justify(&experiment, guess);
    }
    arena_free(experiment.arena);
}
