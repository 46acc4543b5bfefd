/*
 * The growable array. A zeroed one is empty, and its items live in the arena it is grown with.
 *
 * Growing moves the items: hold indices, not pointers, across a push. For the same reason the
 * item given to array_push() must not be computed by something that pushes to that array.
 */
#ifndef COMMON_ARRAY_H
#define COMMON_ARRAY_H

#include "common/arena.h"

#include <string.h>

#define ARRAY(type)                                                                                \
    struct {                                                                                       \
        type *items; /* NOLINT(bugprone-macro-parentheses) */                                      \
        uint32_t count;                                                                            \
        uint32_t capacity;                                                                         \
    }

typedef ARRAY(uint32_t) Indices;
typedef ARRAY(const char *) Strings;

/* Makes room for `more` items beyond the count. */
#define array_reserve(arena, array, more)                                                          \
    ((size_t)(array)->count + (more) > (array)->capacity || !(array)->items                        \
         ? (void)((array)->items =                                                                 \
                      array_enlarge((arena), (array)->items, sizeof *(array)->items,               \
                                    &(array)->capacity, (size_t)(array)->count + (more)))          \
         : (void)0)

#define array_push(arena, array, ...)                                                              \
    (array_reserve((arena), (array), 1), (array)->items[(array)->count] = (__VA_ARGS__),           \
     (void)(array)->count++)

/* Makes an array hold what another of the same type holds. */
#define array_copy(arena, to, from)                                                                \
    ((to)->count = 0, array_reserve((arena), (to), (from)->count),                                 \
     (from)->count > 0                                                                             \
         ? (void)memcpy((to)->items, (from)->items, (from)->count * sizeof *(to)->items)           \
         : (void)0,                                                                                \
     (void)((to)->count = (from)->count))

#define array_pop(array) ((array)->items[--(array)->count])
#define array_last(array) ((array)->items[(array)->count - 1])

/* Loops with `item` pointing to each item in turn. The array must not grow meanwhile. */
#define array_each(type, item, array)                                                              \
    for (type *item = (array)->items; /* NOLINT(bugprone-macro-parentheses) */                     \
         (item) && (item) < (array)->items + (array)->count; (item)++)

void *array_enlarge(Arena *arena, void *items, size_t size, uint32_t *capacity, size_t needed);

/* An array of `count` indices that are all NONE. */
uint32_t *array_of_none(Arena *arena, size_t count);

/* Each sorts into ascending order. */
void sort_indices(uint32_t *items, size_t count);
void sort_keys(uint64_t *items, size_t count);

/* Indices kept as a heap, from which the smallest comes out first. */
void heap_push(Arena *arena, Indices *heap, uint32_t item);
uint32_t heap_pop(Indices *heap);

#endif
