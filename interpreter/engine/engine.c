/* Transactions, and the history of them. */
#include "interpreter/engine/attempt.h"
#include "interpreter/engine/deduce/deduce.h"
#include "interpreter/engine/losses.h"
#include "interpreter/engine/search.h"

#include <stdlib.h>

static void begin_task(Engine *engine, uint32_t part, Occasion occasion)
{
    Task *task = &engine->task;
    task->part = part;
    task->occasion = occasion;
    task->start = journal_mark(&engine->journal);
    task->first_change = engine->changes.count;
    task->requests.count = task->recalls.count = task->resets.count = task->assumptions.count = 0;
    task->may_keep_released = task->binds_dropped = task->is_cut_short = false;
}

/* The items of a transaction are numbered through: its requests, its recalls, and its resets. */
static uint32_t count_items(const Engine *engine)
{
    return engine->requests.count + engine->recalls.count + engine->resets.count;
}

static SymbolId symbol_of_item(const Engine *engine, uint32_t item)
{
    if (item < engine->requests.count)
        return engine->requests.items[item].symbol;
    item -= engine->requests.count;
    if (item < engine->recalls.count)
        return engine->recalls.items[item].symbol;
    return engine->resets.items[item - engine->recalls.count];
}

static void add_to_task(Engine *engine, uint32_t item)
{
    const uint32_t first_recall = engine->requests.count;
    const uint32_t first_reset = first_recall + engine->recalls.count;
    if (item < first_recall)
        array_push(engine->arena, &engine->task.requests, item);
    else if (item < first_reset)
        array_push(engine->arena, &engine->task.recalls, item - first_recall);
    else
        array_push(engine->arena, &engine->task.resets, item - first_reset);
}

static void end_task(Engine *engine)
{
    array_each (const Conflict, conflict, &engine->task.conflicts) {
        const RuleId rule = rule_of_conflict(engine->rulebase, *conflict);
        array_push(engine->arena, &engine->refusal, *conflict);
        if (rule == NONE)
            continue;
        engine->limits[rule] = engine->task.is_cut_short ? LIMIT_OF_SEARCH : LIMIT_NOT_REACHED;
        if (state_is_out_of_turns(engine, rule))
            engine->limits[rule] = LIMIT_OF_TURNS;
    }
}

/* Most transactions need no search, and so no parts. Returns false, and winds back, if one does. */
static bool try_as_a_whole(Engine *engine, Occasion occasion, bool may_drop)
{
    begin_task(engine, NONE, occasion);
    array_reserve(engine->arena, &engine->task.requests, engine->requests.count);
    for (uint32_t item = 0; item < count_items(engine); item++)
        add_to_task(engine, item);
    attempt_task(engine);
    if (engine->as_is)
        return true;
    if (engine->task.conflicts.count == 0 && !(may_drop && losses_are_in_question(engine)))
        return true;
    state_rewind(engine, engine->start);
    engine->changes.count = 0;
    return false;
}

static void finish_part(Engine *engine, bool may_drop)
{
    attempt_grant_effort(engine);
    search_task(engine);
    if (may_drop)
        losses_minimize(engine);
    end_task(engine);
}

static int compare_keys(const void *a, const void *b)
{
    return (*(const uint64_t *)a > *(const uint64_t *)b) -
           (*(const uint64_t *)a < *(const uint64_t *)b);
}

static void try_part_by_part(Engine *engine, Occasion occasion, bool may_drop)
{
    const Parts *parts = engine_parts(engine);
    const uint32_t count = count_items(engine);
    Arena *scratch = arena_child(engine->arena);
    uint64_t *keys = arena_new(scratch, uint64_t, count + 1);
    for (uint32_t item = 0; item < count; item++)
        keys[item] = (uint64_t)parts->of_symbol[symbol_of_item(engine, item)] << 32 | item;
    qsort(keys, count, sizeof *keys, compare_keys);
    for (uint32_t at = 0; at < count;) {
        begin_task(engine, (uint32_t)(keys[at] >> 32), occasion);
        for (; at < count && keys[at] >> 32 == engine->task.part; at++)
            add_to_task(engine, (uint32_t)keys[at]);
        finish_part(engine, may_drop);
    }
    arena_free(scratch);
}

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
    if (!try_as_a_whole(engine, OCCASION_START, false)) {
        for (uint32_t part = 0; part < engine_parts(engine)->count; part++) {
            begin_task(engine, part, OCCASION_START);
            finish_part(engine, false);
        }
    }
    array_each (const Conflict, conflict, &engine->refusal) {
        const RuleId rule = rule_of_conflict(engine->rulebase, *conflict);
        if (rule == NONE)
            continue;
        engine->agenda.rules[rule].is_tolerated = true;
        if (rule_kind(engine->rulebase, rule) == RULE_GOAL)
            array_push(engine->arena, &engine->persistent, rule);
    }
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
                 .supposition = arena_new(arena, Supposition, 1),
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
    engine->recalls.count = 0;
    engine->resets.count = 0;
    engine->changes.count = 0;
    engine->refusal.count = 0;
    engine->may_have_dropped_too_many = false;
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
    request.is_replaced = false;
    request.dropped_for = NO_CONFLICT;
    array_push(engine->arena, &engine->requests, request);
}

void engine_recall(Engine *engine, SymbolId symbol, Value value, Position origin)
{
    if (value != NONE || journal_find(&engine->journal, symbol, CAUSE_GOAL))
        array_push(engine->arena, &engine->recalls, (Request){symbol, value, .origin = origin});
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

/* Of two members of one choice, the later line wins, and the earlier counts for nothing. */
static void mark_replaced(Engine *engine)
{
    const Rulebase *rulebase = engine->rulebase;
    if (rulebase->choices.count == 0 || engine->requests.count < 2)
        return;
    const uint32_t pass = ++engine->clock;
    for (uint32_t at = engine->requests.count; at-- > 0;) {
        Request *request = &engine->requests.items[at];
        const EntryId choice = rulebase_choice_of(rulebase, request->symbol);
        if (choice == NONE || request->value == VALUE_N)
            continue;
        request->is_replaced = engine->answered_in[choice] == pass;
        engine->answered_in[choice] = pass;
    }
}

/* A reset may leave a part without answers, which only a task for that part can tell. */
static bool check(Engine *engine, bool may_drop)
{
    close_gaps(engine);
    mark_replaced(engine);
    const bool is_load =
        engine->requests.count > 0 ? engine->requests.items[0].is_line : engine->recalls.count > 0;
    const Occasion occasion = is_load ? OCCASION_LOAD : OCCASION_ANSWER;
    const bool needs_parts = engine->resets.count > 0 && engine->agenda.rules && !engine->as_is;
    if (needs_parts || !try_as_a_whole(engine, occasion, may_drop))
        try_part_by_part(engine, occasion, may_drop);
    state_tidy_changes(engine);
    return engine->refusal.count == 0;
}

bool engine_check_whole(Engine *engine)
{
    return check(engine, false);
}

bool engine_check(Engine *engine)
{
    return check(engine, true);
}

void engine_commit(Engine *engine)
{
    state_relax(engine, engine->start.bindings);
    const JournalMark mark = journal_mark(&engine->journal);
    if (mark.steps == engine->start.steps)
        return;
    if (engine->agenda.rules && attempt_lone_answer(engine) != NONE)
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
    if (accepted)
        engine_commit(engine);
    else
        engine_roll_back(engine);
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
