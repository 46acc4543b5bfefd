/* Transactions, and the history of them. */
#include "interpreter/engine/attempt.h"
#include "interpreter/engine/deduce/deduce.h"
#include "interpreter/engine/state.h"

static void bind_presets(Engine *engine)
{
    const Rulebase *rulebase = engine->rulebase;
    engine->preset_origins = arena_new(engine->arena, Position, rulebase->presets.count);
    for (uint32_t at = 0; at < rulebase->presets.count; at++) {
        const Preset *preset = &rulebase->presets.items[at];
        engine->preset_origins[at] = source_position_named(
            engine->arena, rulebase_name(rulebase, preset->file), preset->line);
        state_bind_preset(engine, at);
    }
    state_refresh_quietly(engine);
}

/* Rules that no search can mend are tolerated, so that a user can still look around. */
static void start_from_defaults(Engine *engine)
{
    engine->start = journal_mark(&engine->journal);
    engine->changes.count = 0;
    task_start(engine);
    array_each (const Conflict, conflict, &engine->refusal) {
        const RuleId rule = rule_of_conflict(engine->rulebase, *conflict);
        if (rule == NONE)
            continue;
        engine->agenda.rules[rule].is_tolerated = true;
        if (rule_kind(engine->rulebase, rule) == RULE_GOAL)
            array_push(engine->arena, &engine->persistent, rule);
    }
    array_each (const Binding, binding, &engine->journal.bindings)
        engine->was_guessed[binding->symbol] |= binding->is_live && binding->cause == CAUSE_GUESS;
    state_relax(engine, 0);
}

Engine *engine_create(Arena *arena, const Rulebase *rulebase, bool as_is)
{
    Engine *engine = arena_new(arena, Engine, 1);
    const uint32_t symbols = rulebase->symbols.count;
    const bool deduces = deduce_is_needed(rulebase);
    *engine =
        (Engine){.arena = arena,
                 .rulebase = rulebase,
                 .evaluator = evaluator_create(arena, rulebase, deduces),
                 .journal = journal_create(arena, symbols, deduces ? rulebase->nodes.count : 0),
                 .walker = walker_create(arena, rulebase),
                 .was_guessed = arena_new(arena, bool, symbols),
                 .as_is = as_is,
                 .request_of = arena_new(arena, uint32_t, symbols),
                 .change_of = arena_new(arena, uint32_t, symbols)};
    if (deduces)
        deduce_prepare(engine);
    state_listen(engine);
    bind_presets(engine);
    if (deduces)
        start_from_defaults(engine);
    engine->changes.count = engine->refusal.count = 0;
    engine_forget_steps(engine);
    return engine;
}

static void forget_transaction(Engine *engine)
{
    engine->requests.count = 0;
    engine->others.count = engine->resets = 0;
    engine->changes.count = 0;
    engine->refusal.count = 0;
    engine->start = journal_mark(&engine->journal);
}

void engine_begin(Engine *engine)
{
    forget_transaction(engine);
    engine->history.count = engine->present + 1;
    while (engine->lone_answers.count > 0 &&
           array_last(&engine->lone_answers).end_step > engine->start.steps)
        engine->lone_answers.count--;
}

void engine_expect(Engine *engine, uint32_t requests)
{
    array_reserve(engine->arena, &engine->requests, requests);
    array_reserve(engine->arena, &engine->changes, requests);
    array_reserve(engine->arena, &engine->journal.steps, requests);
    array_reserve(engine->arena, &engine->journal.restacked, requests);
}

void engine_set(Engine *engine, Request request)
{
    /* The order of requests matters, so a repeated one goes to the end and leaves a gap. */
    if (engine_request_for(engine, request.symbol))
        engine->requests.items[engine->request_of[request.symbol]].symbol = NONE;
    engine->request_of[request.symbol] = engine->requests.count;
    request.dropped_for = NO_CONFLICT;
    array_push(engine->arena, &engine->requests, request);
}

void engine_recall(Engine *engine, SymbolId symbol, Value value, Position origin)
{
    if (value != NONE || journal_find(&engine->journal, symbol, CAUSE_GOAL))
        array_push(engine->arena, &engine->others,
                   (Request){symbol, value, REQUEST_RECALL, .origin = origin});
}

void engine_reset(Engine *engine, SymbolId symbol)
{
    array_push(engine->arena, &engine->others, (Request){symbol, .kind = REQUEST_RESET});
    engine->resets++;
}

bool engine_check(Engine *engine)
{
    if (!task_try_whole(engine))
        for (task_split(engine); task_next(engine);)
            continue;
    return task_finish(engine);
}

void engine_commit(Engine *engine)
{
    state_relax(engine, engine->start.bindings);
    const JournalMark mark = journal_mark(&engine->journal);
    if (mark.steps == engine->start.steps)
        return;
    if (attempt_lone_answer(engine) != NONE)
        array_push(engine->arena, &engine->lone_answers,
                   (LoneAnswer){attempt_lone_answer(engine), engine->first_step, mark.steps});
    array_push(engine->arena, &engine->history, mark);
    engine->present++;
}

void engine_roll_back(Engine *engine)
{
    state_rewind(engine, engine->start);
    engine->changes.count = 0;
}

bool engine_try(Engine *engine, Request request)
{
    engine_begin(engine);
    engine_set(engine, request);
    const bool accepted = engine_check(engine);
    (accepted ? engine_commit : engine_roll_back)(engine);
    return accepted;
}

static void travel(Engine *engine, uint32_t to)
{
    forget_transaction(engine);
    journal_go_to(&engine->journal, engine->history.items[to]);
    engine->present = to;
    state_refresh_quietly(engine);
    state_tidy_changes(engine);
}

bool engine_undo(Engine *engine)
{
    if (engine->present == 0)
        return false;
    travel(engine, engine->present - 1);
    return true;
}

bool engine_redo(Engine *engine)
{
    if (!engine_can_redo(engine))
        return false;
    travel(engine, engine->present + 1);
    return true;
}

void engine_recover(Engine *engine, uint32_t steps)
{
    journal_restore(&engine->journal, engine->history.items[steps]);
    engine->present = steps;
    engine_begin(engine);
    state_start_over(engine);
}

void engine_find_conflicts(const Engine *engine, Arena *arena, Conflicts *broken,
                           Conflicts *advisory)
{
    const Rulebase *rulebase = engine->rulebase;
    for (SymbolId symbol = 0; symbol < rulebase->symbols.count; symbol++)
        if (value_is_fault(engine_value(engine, symbol)))
            array_push(arena, broken, (Conflict){CONFLICT_FAULT, symbol});
    for (RuleId rule = 0; rule < rule_count(rulebase); rule++) {
        Conflicts *list = rule_kind(rulebase, rule) == RULE_ADVICE ? advisory : broken;
        if (!rule_holds(engine->evaluator, rule))
            array_push(arena, list, rule_as_conflict(rulebase, rule));
    }
}

bool engine_can_redo(const Engine *engine)
{
    return engine->present + 1 < engine->history.count;
}

uint32_t engine_steps(const Engine *engine)
{
    return engine->present;
}

void engine_join_steps(Engine *engine, uint32_t since)
{
    if (engine->present <= since)
        return;
    engine->history.items[since + 1] = engine->history.items[engine->present];
    engine->present = since + 1;
    engine->history.count = since + 2;
}

void engine_add_idle_step(Engine *engine)
{
    const JournalMark last = engine->history.items[engine->present];
    engine->history.count = engine->present + 1;
    array_push(engine->arena, &engine->history, last);
    engine->present++;
}

void engine_forget_steps(Engine *engine)
{
    engine->history.count = 0;
    engine->present = 0;
    engine->lone_answers.count = 0;
    array_push(engine->arena, &engine->history, journal_mark(&engine->journal));
}
