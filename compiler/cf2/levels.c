#include "compiler/cf2/levels.h"

#include <string.h>

/* Gives the set at least `count` words, all its own. */
static void own_words(Arena *arena, Levels *set, uint32_t count)
{
    if (count < set->count)
        count = set->count;
    if (count > set->capacity) {
        set->capacity = count > 2 * set->capacity ? count : 2 * set->capacity;
        uint64_t *words = arena_new(arena, uint64_t, set->capacity);
        set->words = set->count ? memcpy(words, set->words, set->count * sizeof *words) : words;
    }
    set->count = count;
}

void cf2_levels_add(Arena *arena, Levels *set, uint32_t level)
{
    own_words(arena, set, level / 64 + 1);
    set->words[level / 64] |= UINT64_C(1) << level % 64;
}

void cf2_levels_add_all(Arena *arena, Levels *set, const Levels *more)
{
    if (set->count == 0) {
        *set = (Levels){.words = more->words, .count = more->count};
    } else if (more->count > 0 && more->words != set->words) {
        own_words(arena, set, more->count);
        for (uint32_t at = 0; at < more->count; at++)
            set->words[at] |= more->words[at];
    }
}
