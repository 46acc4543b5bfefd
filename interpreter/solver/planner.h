/*
 * Finds the answers that a configuration needs in order to reach an aim. Of all that would do, it
 * takes those that overturn the fewest of the user's answers, and then of each file's lines, from
 * the last file back. Of those, it takes the fewest answers, and then the fewest side effects. Then
 * the engine strikes out all that it can do without.
 */
#ifndef INTERPRETER_SOLVER_PLANNER_H
#define INTERPRETER_SOLVER_PLANNER_H

#include "interpreter/engine/engine.h"
#include "interpreter/solver/library.h"

typedef struct {
    Requests settings; /* these must hold */
    Requests wishes;   /* as many of these as can should hold: the lines of a file */
    unsigned seconds;  /* that the search may take */
} Aim;

/* How long a search that was asked for may take. */
enum { LIMIT_PLAN_SECONDS = 30 };

/*
 * Whether a setting is not met until its symbol is visible too. A gated symbol's formula has the
 * say in that, and a saved file may list what is hidden.
 */
bool planner_must_show(const Engine *engine, const Request *setting);

/* Whether the engine takes the settings as they are, with no new unmet dependency. */
bool planner_is_needless(Arena *arena, Engine *engine, const Requests *settings);

/* Leaves the configuration as it is. The answers are in the order of their symbols. */
Verdict planner_search(Arena *arena, const SatLibrary *library, Engine *engine, const Aim *aim,
                       Requests *answers);

#endif
