/* Disjoint sets of numbers. `leaders` starts with each number as its own. */
#ifndef COMMON_SETS_H
#define COMMON_SETS_H

#include "common/base.h"

/* The smallest number of the set that one is in. */
static inline uint32_t sets_find(uint32_t *leaders, uint32_t item)
{
    while (leaders[item] != item) {
        leaders[item] = leaders[leaders[item]];
        item = leaders[item];
    }
    return item;
}

static inline void sets_join(uint32_t *leaders, uint32_t a, uint32_t b)
{
    const uint32_t first = sets_find(leaders, a);
    const uint32_t second = sets_find(leaders, b);
    if (first < second)
        leaders[second] = first;
    else
        leaders[first] = second;
}

#endif
