/* The cheapest set of lines that has one from each of several lists: a hitting set. */
#ifndef INTERPRETER_LOADING_HITTING_H
#define INTERPRETER_LOADING_HITTING_H

#include "interpreter/engine/engine.h"

/* Compared field by field, so that a choice is never given up for any number of other lines. */
typedef struct {
    uint32_t choice_lines;
    uint32_t lines;
    uint32_t foundation; /* how near the first choice line is to the top, where a file's basis is */
    uint64_t order;      /* the sum of the lines' places in the order in which they give way */
} Loss;

Loss loss_add(Loss a, Loss b);
bool loss_is_less(Loss a, Loss b);

/* Lines that cannot all hold. Each is an index into the table of their losses. */
typedef struct {
    Indices lines;
    Indices absent; /* they had been dropped, and the core may not be one if any comes back */
    Conflict conflict;
} Core;

typedef ARRAY(Core) Cores;

/*
 * Sets `core_of` for each line to the core that it is dropped for, or NONE. It spends effort, and
 * returns false if that ran out before the set was known to be the cheapest.
 */
bool hitting_set(Arena *arena, const Cores *cores, const Loss *losses, uint32_t count,
                 uint32_t *core_of, uint64_t *effort_left);

#endif
