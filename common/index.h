/*
 * An index from keys to lists of numbers, built once and stored in two flat arrays.
 *
 * index_build() runs `fill` twice, first to count and then to store, so `fill` must call
 * index_add() with the same pairs both times. Each list keeps the order of those calls.
 */
#ifndef COMMON_INDEX_H
#define COMMON_INDEX_H

#include "common/arena.h"

typedef struct {
    uint32_t *starts; /* NULL until it is built */
    uint32_t *items;  /* NULL while counting */
} Index;

void index_build(Arena *arena, Index *index, uint32_t key_count,
                 void (*fill)(Index *index, const void *context), const void *context);

static inline void index_add(Index *index, uint32_t key, uint32_t item)
{
    if (index->items)
        index->items[index->starts[key + 1]++] = item;
    else
        index->starts[key + 2]++;
}

/* Loops with `item` pointing to each number in the list of `key`. */
#define index_each(item, index, key)                                                               \
    for (const uint32_t *item /* NOLINT(bugprone-macro-parentheses) */ =                           \
             (index)->items + (index)->starts[key];                                                \
         (item) < (index)->items + (index)->starts[(key) + 1]; (item)++)

#endif
