#include "interpreter/engine/deduce/deduce.h"

#include "interpreter/engine/deduce/choice.h"
#include "interpreter/engine/deduce/guess.h"
#include "interpreter/engine/deduce/propagate.h"

bool deduce_is_needed(const Rulebase *rulebase)
{
    for (RuleId rule = 0; rule < rule_count(rulebase); rule++)
        if (rule_kind(rulebase, rule) != RULE_ADVICE)
            return true;
    return false;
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
        const Deducer *deducer = propagate_deducer(engine->rulebase, rule);
        inputs.count = 0;
        if (deducer->stages != 0)
            rule_list_inputs(engine->rulebase, rule, scratch, &inputs);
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
    const uint32_t rules = rule_count(rulebase);
    Agenda *agenda = &engine->agenda;
    *agenda = (Agenda){engine->arena, rules, .rules = arena_new(engine->arena, RuleState, rules)};
    engine->turns = arena_new(engine->arena, Turns, 2 * (size_t)rules);
    engine->limits = arena_new(engine->arena, uint8_t, rules);
    engine->released_in = arena_new(engine->arena, uint32_t, rulebase->symbols.count);
    engine->second_walker = walker_create(engine->arena, rulebase);
    for (RuleId rule = 0; rule < rules; rule++)
        agenda->rules[rule].wakes_at = propagate_deducer(rulebase, rule)->stages;
    index_build(engine->arena, &agenda->watchers, rulebase->nodes.count, list_watchers, engine);
}

/* Returns false when the agenda is empty. An engine `as_is` picks too: that is only a default. */
static bool take_next_step(Engine *engine)
{
    propagate(engine);
    const RuleId choice = agenda_take(&engine->agenda, STAGE_PICK);
    if (choice != NONE) {
        pick_complete(engine, choice);
        propagate_reviews(engine);
        propagate_judge(engine, choice);
        return true;
    }
    const RuleId rule = agenda_take(&engine->agenda, STAGE_YIELD);
    if (rule != NONE)
        propagate_rule(engine, rule, STAGE_YIELD);
    return rule != NONE;
}

/* Keeps in the list only the rules that are still broken. Returns whether one of them matters. */
static bool review_broken(Engine *engine)
{
    Agenda *agenda = &engine->agenda;
    uint32_t kept = 0;
    bool has_conflict = false;
    array_each (const RuleId, rule, &agenda->broken) {
        RuleState *state = &agenda->rules[*rule];
        state->is_broken = !rule_holds(engine->evaluator, *rule);
        has_conflict |= state->is_broken && !state->is_tolerated;
        if (state->is_broken)
            agenda->broken.items[kept++] = *rule;
    }
    agenda->broken.count = kept;
    return has_conflict;
}

/* Returns whether a conflict remains. */
static bool work_to_the_end(Engine *engine)
{
    for (;;) {
        while (take_next_step(engine))
            continue;
        const bool has_conflict = review_broken(engine);
        if (engine->as_is || !(goals_retry(engine) || guesses_prune(engine, has_conflict)))
            return has_conflict;
    }
}

static void schedule_at_start(Engine *engine, RuleId rule, Stage stage)
{
    if (engine->agenda.rules[rule].wakes_at & 1U << stage)
        agenda_schedule(&engine->agenda, rule, stage);
}

static void start_stage(Engine *engine, Stage stage)
{
    if (engine->task.part == NONE) {
        for (RuleId rule = 0; rule < engine->agenda.rule_count; rule++)
            schedule_at_start(engine, rule, stage);
    } else {
        index_each (rule, &engine->parts->rules, engine->task.part)
            schedule_at_start(engine, *rule, stage);
    }
}

/* At the start, the choices pick first, so that requirements see a complete configuration. */
void deduce_side_effects(Engine *engine)
{
    const Task *task = &engine->task;
    state_refresh(engine);
    if (!engine->agenda.rules)
        return;
    if (task->occasion == OCCASION_START) {
        start_stage(engine, STAGE_PICK);
        while (take_next_step(engine))
            continue;
        start_stage(engine, STAGE_REQUIRE);
    }
    array_each (const RuleId, goal, &engine->persistent)
        if (task->part == NONE || engine->parts->of_rule[*goal] == task->part)
            agenda_schedule(&engine->agenda, *goal, STAGE_REQUIRE);
    if (!work_to_the_end(engine) || task->occasion == OCCASION_START)
        guesses_justify(engine);
}
