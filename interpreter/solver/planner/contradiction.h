/*
 * Says why there is no configuration: a few rules and frozen values, none of which can be spared.
 */
#ifndef INTERPRETER_SOLVER_PLANNER_CONTRADICTION_H
#define INTERPRETER_SOLVER_PLANNER_CONTRADICTION_H

#include "interpreter/engine/engine.h"
#include "interpreter/reasons/reason.h"
#include "interpreter/solver/sat/library.h"

/*
 * What rules out the settings. With no settings it is what rules out every configuration, and only
 * then do the rules count that are broken already. Unmet dependencies count only with settings.
 */
Reasons contradiction_explain(Arena *results, const SatLibrary *library, const Engine *engine,
                              const Requests *settings, double deadline);

#endif
