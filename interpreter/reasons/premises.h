/*
 * Picks out the parts of a clause that could change what it comes to. A clause's condition also
 * holds the dependencies of the definition that it stands in, and those are seldom among them.
 */
#ifndef INTERPRETER_REASONS_PREMISES_H
#define INTERPRETER_REASONS_PREMISES_H

#include "interpreter/reasons/citation.h"

/* Why a clause that applies gives what it does. */
Premises premises_of_clause(const Explainer *explainer, const Clause *clause);

/* Why a range applies and moves `value`: its condition, and the bound that the value passes. */
Premises premises_of_range(const Explainer *explainer, const Clause *range, Value value);

/* Why a default, a select or an imply does not apply. */
Premises premises_of_dormant(const Explainer *explainer, const Clause *clause);

/* Whether the value that a clause gives is a constant, and no command can have had a say in it. */
bool premises_has_fixed_value(const Rulebase *rulebase, const Clause *clause);

#endif
