/* Transactions, and the history of them. */
#include "interpreter/engine/attempt.h"
#include "interpreter/engine/backtrack.h"
#include "interpreter/engine/deduce/deduce.h"
#include "interpreter/engine/losses.h"
#include "interpreter/engine/offers.h"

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
    if (!engine->agenda.rules)
        return;
    engine->is_starting = true;
    attempt_renew_effort(engine);
    backtrack_over_defaults(engine);
    engine->is_starting = false;
    array_each (const Assumption, assumption, &engine->assumptions)
        if (assumption->value != NONE)
            array_push(engine->arena, &engine->guesses, *assumption);
    engine->first_after_start = engine->journal.bindings.count;
    deduce_tolerate_broken(engine);
    state_relax(engine, 0);
    engine->changes.count = engine->refusal.count = 0;
}

Engine *engine_create(Arena *arena, const Rulebase *rulebase, bool as_is)
{
    Engine *engine = arena_new(arena, Engine, 1);
    const uint32_t symbols = rulebase->symbols.count;
    const uint32_t owners = symbols + rulebase->choices.count + 1 + rulebase->constraints.count;
    *engine = (Engine){.arena = arena,
                       .rulebase = rulebase,
                       .evaluator = evaluator_create(arena, rulebase, deduce_is_needed(rulebase)),
                       .journal = journal_create(arena, symbols, owners, rule_count(rulebase)),
                       .walker = walker_create(arena, rulebase),
                       .supposition = arena_new(arena, Supposition, 1),
                       .as_is = as_is,
                       .request_of = arena_new(arena, uint32_t, symbols),
                       .change_of = arena_new(arena, uint32_t, symbols)};
    deduce_prepare(engine);
    state_listen(engine);
    bind_presets(engine);
    start_from_defaults(engine);
    engine_forget_steps(engine);
    return engine;
}

static void forget_transaction(Engine *engine)
{
    engine->requests.count = 0;
    engine->recalled.count = 0;
    engine->resets.count = 0;
    engine->changes.count = 0;
    engine->refusal.count = 0;
    engine->start = journal_mark(&engine->journal);
}

/* What was refused, only tried, or undone must not sway what is deduced from here on. */
void engine_begin(Engine *engine)
{
    forget_transaction(engine);
    agenda_keep_lessons(&engine->agenda, engine->history.items[engine->present].lessons);
    engine->history.count = engine->present + 1;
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
    request.is_insisted_on = false;
    request.dropped_for = (Conflict){CONFLICT_NONE, 0};
    array_push(engine->arena, &engine->requests, request);
}

void engine_recall(Engine *engine, SymbolId symbol, Value value, Position origin)
{
    if (value != NONE || state_find_inference(engine, symbol))
        array_push(engine->arena, &engine->recalled, (Request){symbol, value, .origin = origin});
}

void engine_reset(Engine *engine, SymbolId symbol)
{
    array_push(engine->arena, &engine->resets, symbol);
}

static void close_gaps(Engine *engine)
{
    uint32_t kept = 0;
    array_each (const Request, request, &engine->requests) {
        if (request->symbol == NONE)
            continue;
        engine->request_of[request->symbol] = kept;
        engine->requests.items[kept++] = *request;
    }
    engine->requests.count = kept;
}

bool engine_check_whole(Engine *engine)
{
    close_gaps(engine);
    attempt_renew_effort(engine);
    backtrack_over_picks(engine);
    if (engine->as_is)
        engine->refusal.count = 0;
    return engine->refusal.count == 0;
}

bool engine_check(Engine *engine)
{
    engine_check_whole(engine);
    offers_give_way(engine, LAST_RESORT_ANY);
    if (engine->refusal.count == 0 && !engine->as_is && engine->agenda.rules)
        losses_minimize(engine);
    return engine->refusal.count == 0;
}

void engine_commit(Engine *engine)
{
    state_relax(engine, engine->start.bindings);
    const JournalMark mark = journal_mark(&engine->journal);
    if (mark.steps == engine->start.steps)
        return;
    array_push(engine->arena, &engine->history,
               (Commit){mark, attempt_single_symbol(engine), engine->first_step,
                        engine->agenda.lessons.count});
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
    journal_go_to(&engine->journal, engine->history.items[to].end);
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
    journal_restore(&engine->journal, engine->history.items[steps].end);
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
        if (!deduce_holds(engine, rule))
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
    const Commit last = engine->history.items[engine->present];
    engine->history.count = engine->present + 1;
    array_push(engine->arena, &engine->history, last);
    engine->present++;
}

void engine_forget_steps(Engine *engine)
{
    engine->history.count = 0;
    engine->present = 0;
    array_push(engine->arena, &engine->history,
               (Commit){journal_mark(&engine->journal), NONE, 0, engine->agenda.lessons.count});
}
