#include "interpreter/engine/task.h"

#include "interpreter/engine/attempt.h"
#include "interpreter/engine/search.h"
#include "interpreter/engine/state.h"

static void begin_task(Engine *engine, uint32_t part, Occasion occasion)
{
    Task *task = &engine->task;
    task->part = part;
    task->occasion = occasion;
    task->start = journal_mark(&engine->journal);
    task->first_change = engine->changes.count;
    task->requests.count = task->others.count = task->assumptions.count = 0;
    task->may_keep_released = task->binds_dropped = task->is_cut_short = false;
}

/* The items of a transaction are numbered through: its requests, and then the others. */
static uint32_t count_items(const Engine *engine)
{
    return engine->requests.count + engine->others.count;
}

static void add_to_task(Engine *engine, uint32_t item)
{
    if (item < engine->requests.count)
        array_push(engine->arena, &engine->task.requests, item);
    else
        array_push(engine->arena, &engine->task.others, item - engine->requests.count);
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

static Occasion occasion_of_transaction(const Engine *engine)
{
    const bool is_load = engine->requests.count > 0 ? engine->requests.items[0].is_line
                                                    : engine->others.count > engine->resets;
    return is_load ? OCCASION_LOAD : OCCASION_ANSWER;
}

static bool attempt_whole(Engine *engine, Occasion occasion)
{
    begin_task(engine, NONE, occasion);
    array_reserve(engine->arena, &engine->task.requests, engine->requests.count);
    for (uint32_t item = 0; item < count_items(engine); item++)
        add_to_task(engine, item);
    attempt_task(engine);
    return engine->as_is || engine->task.conflicts.count == 0;
}

/* Answers in one part need not be tried twice. Only its task can tell if a reset empties a part. */
static bool is_better_split(const Engine *engine)
{
    const Parts *parts = engine->parts;
    const Request *first = engine->requests.items;
    array_each (const Request, each, &engine->requests)
        if (each->is_line || !parts || !parts_join(parts, each->symbol, first->symbol))
            return engine->resets > 0;
    return engine->requests.count > 0 || engine->resets > 0;
}

bool task_try_whole(Engine *engine)
{
    close_gaps(engine);
    if (engine->agenda.rules && !engine->as_is && is_better_split(engine))
        return false;
    return attempt_whole(engine, occasion_of_transaction(engine));
}

void task_split(Engine *engine)
{
    const Parts *parts = engine_parts(engine);
    state_rewind(engine, engine->start);
    engine->changes.count = engine->task.conflicts.count = engine->items_left.count = 0;
    array_reserve(engine->arena, &engine->items_left, count_items(engine));
    for (uint32_t item = 0; item < count_items(engine); item++) {
        const Request *request = item < engine->requests.count
                                     ? &engine->requests.items[item]
                                     : &engine->others.items[item - engine->requests.count];
        const uint64_t part = parts->of_symbol[request->symbol];
        array_push(engine->arena, &engine->items_left, ~(part << 32 | item));
    }
    sort_keys(engine->items_left.items, engine->items_left.count);
}

static uint32_t next_part(const Engine *engine)
{
    return engine->items_left.count > 0 ? (uint32_t)(~array_last(&engine->items_left) >> 32) : NONE;
}

Task *task_next(Engine *engine)
{
    end_task(engine);
    if (next_part(engine) == NONE)
        return NULL;
    begin_task(engine, next_part(engine), occasion_of_transaction(engine));
    while (next_part(engine) == engine->task.part)
        add_to_task(engine, (uint32_t)~array_pop(&engine->items_left));
    attempt_grant_effort(engine);
    search_task(engine);
    return &engine->task;
}

bool task_finish(Engine *engine)
{
    state_tidy_changes(engine);
    return engine->refusal.count == 0;
}

void task_drop(Engine *engine, uint32_t place, Conflict reason)
{
    engine->requests.items[place].dropped_for = reason;
}

void task_start(Engine *engine)
{
    if (attempt_whole(engine, OCCASION_START))
        return;
    task_split(engine);
    for (uint32_t part = 0; part < engine->parts->count; part++) {
        begin_task(engine, part, OCCASION_START);
        attempt_grant_effort(engine);
        search_task(engine);
        end_task(engine);
    }
}
