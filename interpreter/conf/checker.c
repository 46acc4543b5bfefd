#include "interpreter/conf/checker.h"

#include "common/model/rulebase_file.h"

#include <pthread.h>
#include <stdatomic.h>

/* The tasks that the threads take in turn: these two, and then the inputs in shares. */
enum { TASK_TOOLS, TASK_CHECKSUMS, TASK_FIRST_SHARE, SHARE = 64 };

/* With fewer inputs and tools, a thread costs more than it saves. */
enum { WORTH_A_THREAD = 256 };

struct Checker {
    Arena *arena;
    const Cache *cache;
    const void *rulebase;
    size_t size;
    atomic_uint next_task;
    atomic_bool has_failed;
    bool tools_hold;
    bool has_helper;
    pthread_t helper;
};

static bool passes(Arena *arena, Checker *checker, uint32_t task)
{
    if (task == TASK_TOOLS)
        return checker->tools_hold = cache_inputs_hold(arena, &checker->cache->tools);
    if (task == TASK_CHECKSUMS)
        return rulebase_is_intact(arena, checker->rulebase, checker->size);
    const CachedInputs *inputs = &checker->cache->inputs;
    const uint32_t first = (task - TASK_FIRST_SHARE) * SHARE;
    const uint32_t left = inputs->count - first;
    const CachedInputs share = {inputs->items + first, left < SHARE ? left : SHARE, 0};
    return cache_inputs_hold(arena, &share);
}

static void work(Arena *arena, void *context)
{
    Checker *checker = context;
    const uint32_t tasks = TASK_FIRST_SHARE + (checker->cache->inputs.count + SHARE - 1) / SHARE;
    for (uint32_t task;
         !checker->has_failed && (task = atomic_fetch_add(&checker->next_task, 1)) < tasks;)
        if (!passes(arena, checker, task))
            checker->has_failed = true;
}

/* A tree of arenas belongs to one thread, so the helper has its own. */
static void *help(void *context)
{
    Checker *checker = context;
    if (arena_guard(work, checker))
        checker->has_failed = true;
    return NULL;
}

static void join_helper(void *context)
{
    Checker *checker = context;
    if (checker->has_helper)
        pthread_join(checker->helper, NULL);
    checker->has_helper = false;
}

Checker *checker_start(Arena *arena, const Cache *cache, const void *rulebase, size_t size)
{
    Checker *checker = arena_new(arena, Checker, 1);
    checker->arena = arena;
    checker->cache = cache;
    checker->rulebase = rulebase;
    checker->size = size;
    arena_defer(arena, join_helper, checker);
    checker->has_helper = cache->inputs.count + cache->tools.count > WORTH_A_THREAD &&
                          pthread_create(&checker->helper, NULL, help, checker) == 0;
    return checker;
}

Staleness checker_finish(Checker *checker)
{
    work(checker->arena, checker);
    join_helper(checker);
    return !checker->tools_hold  ? STALE_PROBES
           : checker->has_failed ? STALE_RULEBASE
                                 : STALE_NOTHING;
}
