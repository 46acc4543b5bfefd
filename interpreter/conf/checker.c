#include "interpreter/conf/checker.h"

#include <pthread.h>
#include <stdatomic.h>

/* The inputs that a thread takes at a time. */
enum { SHARE = 256 };

struct Checker {
    Arena *arena;
    const CachedInputs *inputs;
    atomic_uint next;
    atomic_bool has_failed;
    bool has_helper;
    pthread_t helper;
};

static void check_shares(Arena *arena, void *context)
{
    Checker *checker = context;
    const CachedInputs *inputs = checker->inputs;
    for (uint32_t first; !checker->has_failed &&
                         (first = atomic_fetch_add(&checker->next, SHARE)) < inputs->count;) {
        const uint32_t left = inputs->count - first;
        const CachedInputs share = {inputs->items + first, left < SHARE ? left : SHARE, 0};
        if (!cache_inputs_hold(arena, &share))
            checker->has_failed = true;
    }
}

/* A tree of arenas belongs to one thread, so the helper has its own. */
static void *help(void *context)
{
    Checker *checker = context;
    if (arena_guard(check_shares, checker))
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

Checker *checker_start(Arena *arena, const CachedInputs *inputs)
{
    Checker *checker = arena_new(arena, Checker, 1);
    checker->arena = arena;
    checker->inputs = inputs;
    arena_defer(arena, join_helper, checker);
    checker->has_helper =
        inputs->count > SHARE && pthread_create(&checker->helper, NULL, help, checker) == 0;
    return checker;
}

bool checker_finish(Checker *checker)
{
    check_shares(checker->arena, checker);
    join_helper(checker);
    return !checker->has_failed;
}
