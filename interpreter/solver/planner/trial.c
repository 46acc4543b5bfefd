#include "interpreter/solver/planner/trial.h"

#include "interpreter/solver/encoder/replay.h"
#include "interpreter/solver/planner/aim.h"

#include <string.h>

/* Of a plan up to this size, the engine tries every subset. Of a larger, each answer in turn. */
enum { SMALL_PLAN = 7 };

static bool are_shown(const Engine *engine, const Requests *requests)
{
    array_each (const Request, request, requests)
        if (aim_must_show(engine, request) && !engine_is_visible(engine, request->symbol))
            return false;
    return true;
}

/* Judges the engine's open transaction. */
static bool is_confirmed(const Trial *trial, const Requests *answers)
{
    const Engine *engine = trial->engine;
    if (!are_shown(engine, trial->settings) ||
        (trial->shows_answers && !are_shown(engine, answers)))
        return false;
    array_each (const Request, promise, &trial->promises)
        if (!engine_has_value(engine, promise->symbol, promise->value))
            return false;
    Conflicts conflicts = {0};
    engine_find_conflicts(engine, trial->arena, &conflicts, &conflicts);
    array_each (const Conflict, conflict, &conflicts)
        if (!conflicts_include(&trial->tolerated, *conflict))
            return false;
    return true;
}

uint32_t trial_cost(const Trial *trial, const Requests *answers)
{
    Engine *engine = trial->engine;
    const Rulebase *rulebase = engine_rulebase(engine);
    uint32_t cost = NONE;
    if (replay_answers(engine, answers, trial->settings) && is_confirmed(trial, answers)) {
        cost = answers->count;
        array_each (const Change, change, engine_changes(engine))
            cost += !engine_request_for(engine, change->symbol) &&
                    !(rulebase_symbol(rulebase, change->symbol)->flags & SYMBOL_ANONYMOUS);
    }
    engine_roll_back(engine);
    return cost;
}

static bool is_vital(const Trial *trial, const Request *answer)
{
    return trial->is_vital && trial->is_vital[answer->symbol];
}

/* Leaves out a run of answers, but for the vital ones, if the others would do. */
static void spare(const Trial *trial, Requests *answers, Requests *scratch, uint32_t first,
                  uint32_t end)
{
    uint32_t spared = 0;
    for (uint32_t at = first; at < end; at++)
        spared += !is_vital(trial, &answers->items[at]);
    if (spared == 0)
        return;
    scratch->count = 0;
    for (uint32_t at = 0; at < answers->count; at++)
        if (at < first || at >= end || is_vital(trial, &answers->items[at]))
            scratch->items[scratch->count++] = answers->items[at];
    if (trial_cost(trial, scratch) != NONE) {
        memcpy(answers->items, scratch->items, scratch->count * sizeof *answers->items);
        answers->count = scratch->count;
    }
}

static void take_subset(const Requests *answers, uint32_t mask, Requests *subset)
{
    const uint32_t count = answers->count;
    subset->count = 0;
    for (uint32_t at = 0; at < count; at++)
        if (mask >> at & 1)
            subset->items[subset->count++] = answers->items[at];
}

static bool contains_any(uint32_t mask, const Indices *parts)
{
    array_each (const uint32_t, part, parts)
        if ((mask & *part) == *part)
            return true;
    return false;
}

/* Where answers bring one another about, several subsets will do, and not all as cheaply. */
static void keep_cheapest_subset(const Trial *trial, Requests *answers)
{
    Requests subset = {.items = arena_new(trial->arena, Request, SMALL_PLAN)};
    Indices sufficient = {0};
    uint32_t best = 0;
    uint64_t least = UINT64_MAX;
    for (uint32_t mask = 0; mask < 1U << answers->count; mask++) {
        if (contains_any(mask, &sufficient))
            continue;
        take_subset(answers, mask, &subset);
        const uint32_t cost = trial_cost(trial, &subset);
        if (cost == NONE)
            continue;
        array_push(trial->arena, &sufficient, mask);
        const uint64_t rank = (uint64_t)cost << 32 | subset.count;
        if (rank < least) {
            best = mask;
            least = rank;
        }
    }
    take_subset(answers, best, answers);
}

/* Where the engine deduces, most of a long plan is needless, so long runs are tried first. */
void trial_strike_out_needless(const Trial *trial, Requests *answers)
{
    Requests scratch = {0};
    array_reserve(trial->arena, &scratch, answers->count);
    for (uint32_t run = answers->count / SMALL_PLAN; answers->count > SMALL_PLAN;) {
        const uint32_t before = answers->count;
        for (uint32_t end = before; end > 0 && answers->count > SMALL_PLAN;) {
            const uint32_t first = end > run ? end - run : 0;
            spare(trial, answers, &scratch, first, end);
            end = first;
        }
        if (run == 1 && answers->count == before)
            break;
        run = (run + 1) / 2;
    }
    if (answers->count <= SMALL_PLAN)
        keep_cheapest_subset(trial, answers);
}
