/* Tries the answers of a plan on the engine, which is left as it was. */
#ifndef INTERPRETER_SOLVER_PLANNER_TRIAL_H
#define INTERPRETER_SOLVER_PLANNER_TRIAL_H

#include "interpreter/engine/engine.h"

/* What the engine must confirm of a plan. */
typedef struct {
    Arena *arena;
    Engine *engine;
    const Requests *settings;
    Requests promises;    /* further values that must hold */
    Conflicts tolerated;  /* rules that are broken now, and may stay so */
    bool shows_answers;   /* no answer may be to a question that stays hidden */
    const bool *is_vital; /* by symbol: no plan can do without its answer; or NULL */
} Trial;

/* How many symbols a plan answers or changes, but for those of the settings; NONE if it fails. */
uint32_t trial_cost(const Trial *trial, const Requests *answers);

/* Of a plan that passes, strikes out answers until none can go, nor in a small plan several. */
void trial_strike_out_needless(const Trial *trial, Requests *answers);

#endif
