/* cmocka, and a way to run each test with an arena of its own. */
#ifndef TESTS_UNIT_UNIT_H
#define TESTS_UNIT_UNIT_H

#include "common/arena.h"

#include <setjmp.h>
#include <stdarg.h>
#include <string.h>

#include <cmocka.h>

/* Defines a cmocka test whose body follows, and has `arena`. */
#define UNIT_TEST(name)                                                                            \
    static void name##_body(Arena *arena);                                                         \
    static void name##_guarded(Arena *arena, void *context)                                        \
    {                                                                                              \
        (void)context;                                                                             \
        name##_body(arena);                                                                        \
    }                                                                                              \
    static void name(void **state)                                                                 \
    {                                                                                              \
        assert_null(arena_guard(name##_guarded, state));                                           \
    }                                                                                              \
    static void name##_body(Arena *arena)

#endif
