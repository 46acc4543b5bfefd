#include "interpreter/engine/deduce/deduce.h"

#include "interpreter/engine/deduce/pick.h"

static const Deducer *const deducers[RULE_KIND_COUNT] = {
    [RULE_REQUIREMENT] = &requirement_deducer, [RULE_GOAL] = &goal_deducer,
    [RULE_ADVICE] = &advice_deducer,           [RULE_LINK] = &link_deducer,
    [RULE_CHOICE] = &choice_deducer,
};

bool deduce_is_needed(const Rulebase *rulebase)
{
    for (RuleId rule = 0; rule < rule_count(rulebase); rule++)
        if (deducers[rule_kind(rulebase, rule)]->stages != 0)
            return true;
    return false;
}

bool deduce_holds(const Engine *engine, RuleId rule)
{
    return deducer_holds(engine, rule);
}

void deduce_list_inputs(const Engine *engine, RuleId rule, Arena *arena, Indices *nodes)
{
    const uint32_t index = rule_as_conflict(engine->rulebase, rule).index;
    deducer_of(engine, rule)->list_inputs(engine->rulebase, index, arena, nodes);
}

static void watch_symbols(Index *watchers, const Engine *engine, NodeId input, RuleId rule)
{
    walker_start(engine->walker, input);
    for (NodeId id; (id = walker_next(engine->walker)) != NONE;) {
        const Node *node = &engine->rulebase->nodes.items[id];
        const bool is_leaf = node->op == OP_SYMBOL || node_is_input(node);
        if (is_leaf || id == input)
            index_add(watchers, id, rule);
        if (!is_leaf)
            walker_add_operands(engine->walker, id);
    }
}

static void list_watchers(Index *watchers, const void *context)
{
    const Engine *engine = context;
    Arena *scratch = arena_child(engine->arena);
    Indices inputs = {0};
    for (RuleId rule = 0; rule < rule_count(engine->rulebase); rule++) {
        const Deducer *deducer = deducer_of(engine, rule);
        inputs.count = 0;
        if (deducer->stages != 0)
            deduce_list_inputs(engine, rule, scratch, &inputs);
        array_each (const NodeId, input, &inputs) {
            if (deducer->watches_symbols)
                watch_symbols(watchers, engine, *input, rule);
            else
                index_add(watchers, *input, rule);
        }
    }
    arena_free(scratch);
}

void deduce_prepare(Engine *engine)
{
    const Rulebase *rulebase = engine->rulebase;
    Agenda *agenda = &engine->agenda;
    engine->deduction = arena_new(engine->arena, Deduction, 1);
    engine->deduction->deducers = deducers;
    if (!deduce_is_needed(rulebase))
        return;
    *agenda = (Agenda){engine->arena,
                       rule_count(rulebase),
                       rulebase->symbols.count,
                       .rules = arena_new(engine->arena, RuleState, rule_count(rulebase)),
                       .made = engine->journal.made,
                       .acting = NONE};
    engine->deduction->turns = arena_new(engine->arena, Turns, agenda->rule_count);
    for (RuleId rule = 0; rule < agenda->rule_count; rule++) {
        agenda->rules[rule].wakes_at = deducer_of(engine, rule)->stages;
        engine->deduction->has_kind[rule_kind(rulebase, rule)] = true;
    }
    index_build(engine->arena, &agenda->watchers, rulebase->nodes.count, list_watchers, engine);
}

static bool finish(Engine *engine)
{
    bool progress = false;
    for (RuleKind kind = 0; kind < RULE_KIND_COUNT && !engine->as_is; kind++)
        progress |= engine->deduction->has_kind[kind] && deducers[kind]->finish &&
                    deducers[kind]->finish(engine);
    return progress;
}

static void work_to_the_end(Engine *engine)
{
    do {
        deducer_propagate(engine, STAGE_COUNT);
        deducer_review_broken(engine);
    } while (finish(engine));
}

static void start_stage(Engine *engine, Stage stage)
{
    Agenda *agenda = &engine->agenda;
    for (RuleId rule = 0; rule < agenda->rule_count; rule++)
        if (agenda->rules[rule].wakes_at & 1U << stage)
            agenda_schedule(agenda, rule, stage);
    work_to_the_end(engine);
}

void deduce_tolerate_broken(Engine *engine)
{
    array_each (const RuleId, rule, &engine->agenda.broken) {
        engine->agenda.rules[*rule].is_tolerated = true;
        if (deducer_of(engine, *rule)->persists)
            array_push(engine->arena, &engine->deduction->persistent, *rule);
    }
}

void deduce_reset(Engine *engine)
{
    agenda_forget_broken(&engine->agenda);
    engine->deduction->attempt++;
}

void deduce_make_room(Engine *engine, SymbolId symbol)
{
    if (!engine->agenda.rules)
        return;
    index_each (rule, &engine->agenda.watchers, rulebase_symbol(engine->rulebase, symbol)->value) {
        const Deducer *deducer = deducer_of(engine, *rule);
        if (deducer->make_room)
            deducer->make_room(engine, rule_as_conflict(engine->rulebase, *rule).index);
    }
}

void deduce_assume(Engine *engine, const Assumption *assumption)
{
    const RuleId rule = rule_of_conflict(engine->rulebase, assumption->conflict);
    if (assumption->value != NONE) {
        journal_bind(&engine->journal,
                     (Binding){assumption->symbol, assumption->value, root_owner(engine),
                               FIRMNESS_CHILLED, CAUSE_GUESS, .rule = assumption->conflict.index,
                               .maker = rule, .because = NONE});
        return;
    }
    const RuleId choice = rule_of_choice(engine->rulebase, assumption->choice);
    journal_back_out(&engine->journal, owner_of_pick(engine, assumption->choice));
    agenda_schedule(&engine->agenda, choice, STAGE_PICK);
    agenda_add_follower(&engine->agenda, rule, choice);
}

/* At the start, the choices pick first, so that requirements see a complete configuration. */
void deduce_side_effects(Engine *engine)
{
    state_refresh(engine);
    array_each (const RuleId, rule, &engine->deduction->persistent)
        agenda_schedule(&engine->agenda, *rule, STAGE_REQUIRE);
    if (engine->is_starting) {
        start_stage(engine, STAGE_PICK);
        start_stage(engine, STAGE_REQUIRE);
    } else {
        work_to_the_end(engine);
    }
}

SymbolId deduce_picked_member(const Engine *engine, uint32_t choice)
{
    return pick_present(engine, choice);
}

const Binding *deduce_pick_of(const Engine *engine, SymbolId member)
{
    const Binding *binding = top_of(engine, member);
    while (binding && binding->cause != CAUSE_PICK)
        binding = journal_below(&engine->journal, binding);
    return binding;
}
