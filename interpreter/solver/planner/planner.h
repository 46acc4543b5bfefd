/*
 * Finds the answers that a configuration needs in order to reach an aim. Of the plans in which no
 * answer is needless, it takes one that does best by stakes.h. Of those, it takes one that answers
 * or changes the fewest symbols, and then has the fewest answers.
 */
#ifndef INTERPRETER_SOLVER_PLANNER_PLANNER_H
#define INTERPRETER_SOLVER_PLANNER_PLANNER_H

#include "interpreter/solver/planner/aim.h"
#include "interpreter/solver/sat/library.h"

/* Whether the engine takes the settings as they are, with no new unmet dependency. */
bool planner_is_needless(Arena *arena, Engine *engine, const Requests *settings);

/* Leaves the configuration as it is. The answers are in the order of their symbols. */
Verdict planner_search(Arena *arena, const SatLibrary *library, Engine *engine, const Aim *aim,
                       Requests *answers);

#endif
