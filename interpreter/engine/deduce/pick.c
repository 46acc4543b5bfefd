/* Tries the members of a choice that nobody has answered. */
#include "interpreter/engine/deduce/choice.h"
#include "interpreter/engine/deduce/propagate.h"
#include "interpreter/engine/deduce/support.h"

/* What a pick may do, from the most careful to the least. */
typedef enum {
    POLICY_KEEP_ALL,   /* break no rule, and overturn no answer */
    POLICY_KEEP_TYPED, /* the same, but lines of earlier files count only for visible members */
    POLICY_OVERTURN,   /* break no rule */
    POLICY_BREAK,
} PickPolicy;

typedef struct {
    Engine *engine;
    RuleId rule;
    const Choice *choice;
    BindingId held; /* the present pick, or NONE */
    Arena *arena;
    Indices obstacles; /* the inputs of the rules that failed members ran into */
} Picker;

/* Each trial starts without the present pick, and all that followed from it. */
static Trial begin_trial(const Picker *picker)
{
    Engine *engine = picker->engine;
    const Trial trial = state_begin_trial(engine);
    if (picker->held != NONE)
        journal_withdraw(&engine->journal, picker->held);
    propagate_reviews(engine);
    return trial;
}

static bool is_in_view(const Picker *picker, SymbolId member)
{
    return engine_is_visible(picker->engine, member) &&
           engine_holds(picker->engine, picker->choice->needed);
}

static void watch_view(const Picker *picker, SymbolId member)
{
    Engine *engine = picker->engine;
    support_begin(engine);
    support_watch(engine, node_of(engine, member));
    support_watch(engine, rulebase_symbol(engine->rulebase, member)->visible);
    support_watch(engine, picker->choice->needed);
}

static void add_obstacle(Picker *picker, RuleId rule)
{
    if (rule != NONE && rule != picker->rule)
        rule_list_inputs(picker->engine->rulebase, rule, picker->arena, &picker->obstacles);
}

/* Whether a rule, this transaction or a search keeps the member off. An offer alone does not. */
static bool is_ruled_out(Picker *picker, SymbolId member)
{
    const Engine *engine = picker->engine;
    array_each (const Assumption, assumption, &engine->task.assumptions) {
        if (assumption->symbol == member && assumption->value == NONE) {
            add_obstacle(picker, rule_of_conflict(engine->rulebase, assumption->conflict));
            return true;
        }
    }
    const Binding *top = top_of(engine, member);
    return top && top->value == VALUE_N && top->firmness >= FIRMNESS_CHILLED;
}

static bool overturns_answer(const Engine *engine, const Binding *binding, PickPolicy policy)
{
    const Binding *covered = journal_below(&engine->journal, binding);
    if (!binding->is_live || !covered || covered->value == binding->value)
        return false;
    const Binding *answer = engine_answer(engine, binding->symbol);
    if (!answer || answer->value != covered->value)
        return false;
    if (policy == POLICY_KEEP_ALL || answer->firmness == FIRMNESS_OFFERED || !answer->is_line)
        return true;
    return binding->cause == CAUSE_PICK && !answer->was_hidden;
}

static bool is_within(const Engine *engine, PickPolicy policy, Trial trial)
{
    const Indices *broken = &engine->agenda.broken;
    if (policy == POLICY_BREAK || engine->as_is)
        return true;
    for (uint32_t at = trial.agenda.broken; at < broken->count; at++)
        if (!rule_holds(engine->evaluator, broken->items[at]))
            return false;
    for (BindingId id = trial.journal.bindings; id < engine->journal.bindings.count; id++)
        if (policy < POLICY_OVERTURN &&
            overturns_answer(engine, journal_binding(&engine->journal, id), policy))
            return false;
    return true;
}

/* A change to any rule that took part in a failed trial may let it succeed. */
static void note_obstacles(Picker *picker, Trial trial)
{
    const Engine *engine = picker->engine;
    for (uint32_t at = trial.agenda.broken; at < engine->agenda.broken.count; at++)
        add_obstacle(picker, engine->agenda.broken.items[at]);
    for (BindingId id = trial.journal.bindings; id < engine->journal.bindings.count; id++)
        add_obstacle(picker, journal_binding(&engine->journal, id)->rule);
}

/* Picks a member and deduces from it. Takes it all back and returns false if it goes too far. */
static bool try_member(Picker *picker, SymbolId member, PickPolicy policy)
{
    Engine *engine = picker->engine;
    const Trial trial = begin_trial(picker);
    watch_view(picker, member);
    support_bind(engine,
                 (Binding){member, VALUE_Y, picker->rule, FIRMNESS_CHILLED, .cause = CAUSE_PICK});
    propagate(engine);
    const bool is_alone =
        engine->as_is || policy == POLICY_BREAK || rule_holds(engine->evaluator, picker->rule);
    if (!is_alone || !is_in_view(picker, member) || !is_within(engine, policy, trial)) {
        note_obstacles(picker, trial);
        state_abandon_trial(engine, trial);
        return false;
    }
    engine->trial = 0;
    state_relax(engine, trial.journal.bindings);
    state_take_turn(engine, picker->rule, ++engine->clock);
    return true;
}

/* Tries the members in turn, from the default on, up to the one that is `last`. */
static bool try_members(Picker *picker, SymbolId last, PickPolicy policy)
{
    const Choice *choice = picker->choice;
    for (uint32_t step = 0; step < choice->count; step++) {
        const SymbolId member = rulebase_member(picker->engine->rulebase, choice,
                                                (choice->preferred + step) % choice->count);
        if (member == last)
            break;
        if (engine_is_visible(picker->engine, member) && !is_ruled_out(picker, member) &&
            try_member(picker, member, policy))
            return true;
    }
    return false;
}

/* A pick raises what its member depends on, which could keep the choice in view for ever. */
static bool keeps_itself_in_view(const Picker *picker, Binding pick)
{
    Engine *engine = picker->engine;
    const NodeId visible = rulebase_symbol(engine->rulebase, pick.symbol)->visible;
    if (engine->evaluator->bases[visible] < pick.rank &&
        engine->evaluator->bases[picker->choice->needed] < pick.rank)
        return false;
    const Trial trial = begin_trial(picker);
    const bool is_in_view_without = is_in_view(picker, pick.symbol);
    state_abandon_trial(engine, trial);
    return !is_in_view_without;
}

static void watch_obstacles(const Picker *picker, Binding pick)
{
    Engine *engine = picker->engine;
    watch_view(picker, pick.symbol);
    walker_start(engine->walker, node_of(engine, pick.symbol));
    array_each (const NodeId, input, &picker->obstacles)
        walker_add(engine->walker, *input);
    for (NodeId id; (id = walker_next(engine->walker)) != NONE;) {
        if (engine->rulebase->nodes.items[id].op == OP_SYMBOL)
            support_watch(engine, id);
        walker_add_operands(engine->walker, id);
    }
    support_revise(engine, journal_binding(&engine->journal, picker->held), pick);
    state_refresh_quietly(engine);
}

/* A pick that is held gives way only to an earlier member that disturbs nothing. */
static void reconsider(Picker *picker, SymbolId selected)
{
    Engine *engine = picker->engine;
    const Binding pick = *journal_binding(&engine->journal, picker->held);
    if (selected != pick.symbol || keeps_itself_in_view(picker, pick)) {
        journal_withdraw(&engine->journal, picker->held);
        return;
    }
    if (engine->journal.top[selected] == picker->held &&
        !try_members(picker, selected, POLICY_KEEP_ALL) && picker->obstacles.count > 0)
        watch_obstacles(picker, pick);
}

void pick_complete(Engine *engine, RuleId rule)
{
    const Choice *choice = rule_choice(engine->rulebase, rule);
    const Binding *pick = choice_pick(engine, rule);
    const SymbolId selected = choice_selection(engine, rule);
    if (state_is_out_of_turns(engine, rule) ||
        choice_shown_member(engine->evaluator, choice) == NONE)
        return;
    if (!pick && selected != NONE) {
        if (!engine->as_is)
            choice_give_way_if_hidden(engine, rule, selected);
        return;
    }
    Picker picker = {engine, rule, choice, pick ? journal_id(&engine->journal, pick) : NONE,
                     .arena = arena_child(engine->arena)};
    if (pick)
        reconsider(&picker, selected);
    /* With no member that can hold, the default's own conflicts are the ones worth reporting. */
    for (PickPolicy policy = POLICY_KEEP_TYPED; !pick && policy <= POLICY_BREAK; policy++)
        if (try_members(&picker, NONE, policy))
            break;
    arena_free(picker.arena);
}
