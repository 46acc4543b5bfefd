/*
 * Makes a loaded file lose as little as it can, in one part of the rulebase at a time.
 *
 * The lines behind a conflict, or behind a line that had to give way, are a core: one of them must
 * go. The search drops the cheapest lines that hit all the cores known so far, attempts the rest,
 * and learns more cores from that, until no cheaper outcome is left.
 */
#ifndef INTERPRETER_LOADING_LOSSES_H
#define INTERPRETER_LOADING_LOSSES_H

#include "interpreter/engine/engine.h"

typedef struct {
    bool is_accepted;
    bool is_cut_short; /* the search has ended at its limit, so fewer losses may be possible */
} Checked;

/* engine_check(), for a transaction with offers. */
Checked losses_check(Engine *engine, Arena *arena);

#endif
