/*
 * Forcing, as the CML2 paper has it: what is frozen or chilled counts as a constant, and a symbol
 * is bound when a formula that must hold then leaves it exactly one value. The constants
 * that it took to get there are the support of that deduction.
 */
#ifndef INTERPRETER_ENGINE_DEDUCE_FORCE_H
#define INTERPRETER_ENGINE_DEDUCE_FORCE_H

#include "interpreter/engine/state.h"

/*
 * Binds what a constraint forces, given that whatever is at least `fixed` cannot move. Both
 * functions return whether any value changed. If it `may_wait`, it deduces nothing from the members
 * of a choice that is yet to pick one.
 */
bool force_constraint(Engine *engine, RuleId rule, Firmness fixed, bool may_wait);

/* Binds what it takes for a link's derived ancestor to reach `least`. */
bool force_ancestor(Engine *engine, RuleId link, Value least);

#endif
