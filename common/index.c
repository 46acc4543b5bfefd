#include "common/index.h"

/*
 * Counts are kept two places to the right of their key. Summed, they leave each list's start one
 * place to the right, where storing advances it to the start of the next list.
 */
void index_build(Arena *arena, Index *index, uint32_t key_count,
                 void (*fill)(Index *index, const void *context), const void *context)
{
    Index built = {.starts = arena_new(arena, uint32_t, (size_t)key_count + 2)};
    fill(&built, context);
    for (uint32_t at = 2; at < key_count + 2; at++)
        built.starts[at] += built.starts[at - 1];
    built.items = arena_new(arena, uint32_t, built.starts[key_count + 1]);
    fill(&built, context);
    *index = built;
}
