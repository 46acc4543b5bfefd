/*
 * Makes a loaded file lose as little as it can, in one part of the rulebase at a time.
 *
 * The lines behind a conflict, or behind a line that had to give way, are a core: one of them must
 * go. The search drops the cheapest lines that hit all the cores known so far, attempts the rest,
 * and learns more cores from that, until no cheaper outcome is left.
 */
#ifndef INTERPRETER_ENGINE_LOSSES_H
#define INTERPRETER_ENGINE_LOSSES_H

#include "interpreter/engine/state.h"

/* Whether the present attempt has lost a line that it might have kept at the cost of another. */
bool losses_are_in_question(const Engine *engine);

/* Starts from the attempt that the engine holds, and leaves it with the best. */
void losses_minimize(Engine *engine);

#endif
