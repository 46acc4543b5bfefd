/*
 * Sets of levels, as bits. A zeroed one is empty. Most sets are copies of another, so a set
 * borrows its words until it has to change them; a set that has been lent must not change.
 */
#ifndef COMPILER_CF2_LEVELS_H
#define COMPILER_CF2_LEVELS_H

#include "common/arena.h"

typedef struct {
    uint64_t *words;
    uint32_t count;
    uint32_t capacity; /* zero while the words are borrowed */
} Levels;

static inline bool cf2_levels_have(const Levels *set, uint32_t level)
{
    return level / 64 < set->count && (set->words[level / 64] >> level % 64 & 1);
}

/* No level from this one up is in the set. */
static inline uint32_t cf2_levels_bound(const Levels *set)
{
    return set->count ? set->count * 64 - (uint32_t)__builtin_clzll(set->words[set->count - 1]) : 0;
}

void cf2_levels_add(Arena *arena, Levels *set, uint32_t level);
void cf2_levels_add_all(Arena *arena, Levels *set, const Levels *more);

#endif
