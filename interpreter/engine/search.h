/*
 * Where deduction ends in a conflict, tries the task again under assumptions, in a depth-first
 * search that gives up when the task's effort is spent.
 *
 * Choices that nobody has answered may take other members. A rule that has run out of turns may
 * have one of the values that it led to as a guess. At the start, any question may be guessed.
 */
#ifndef INTERPRETER_ENGINE_SEARCH_H
#define INTERPRETER_ENGINE_SEARCH_H

#include "interpreter/engine/task.h"

/* Leaves the engine with an attempt that has no conflicts, or else with the one that has fewest. */
void search_task(Engine *engine);

/* Repeats an attempt that a search has ended with. */
void search_repeat(Engine *engine, const Assumptions *assumptions, bool may_keep_released);

#endif
