/* Deduction as a transaction sees it. */
#ifndef INTERPRETER_ENGINE_DEDUCE_DEDUCE_H
#define INTERPRETER_ENGINE_DEDUCE_DEDUCE_H

#include "interpreter/engine/state.h"

/* Whether the rulebase has anything to deduce from. Without, firmness need not be tracked. */
bool deduce_is_needed(const Rulebase *rulebase);

/* Sets up the agenda of an engine that does. */
void deduce_prepare(Engine *engine);

/* Deduces all that follows from the task's new bindings. The agenda then lists the broken rules. */
void deduce_side_effects(Engine *engine);

#endif
