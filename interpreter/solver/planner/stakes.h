/* What a plan should leave as it is, or bring about, in the order in which that matters. */
#ifndef INTERPRETER_SOLVER_PLANNER_STAKES_H
#define INTERPRETER_SOLVER_PLANNER_STAKES_H

#include "interpreter/solver/planner/aim.h"

typedef struct {
    Requests values;
    Requests joint; /* these together count as one */
} Tier;

typedef struct {
    Requests promises; /* these must hold */
    ARRAY(Tier) tiers; /* no number of values in later tiers makes up for one in an earlier */
} Stakes;

/*
 * Last resorts come first, then the user's answers, then the lines of each file from the last back.
 * A repair may overturn no answer, and its lines are its very aim, so they precede the last
 * resorts.
 */
Stakes stakes_list(Arena *arena, const Engine *engine, const Aim *aim);

#endif
