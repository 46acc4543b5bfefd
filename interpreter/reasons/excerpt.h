/* Cuts a long rule down to the parts that name certain symbols. */
#ifndef INTERPRETER_REASONS_EXCERPT_H
#define INTERPRETER_REASONS_EXCERPT_H

#include "interpreter/reasons/reason.h"

/* The text of a reason's rule, with "..." for what names none of the symbols in the reason. */
const char *excerpt_of_rule(Arena *arena, const Rulebase *rulebase, const Reason *reason);

/*
 * Whether a name in a reason's rule that is no symbol has a part in that reason. It has none if it
 * stands in brackets, or in an `if`, whose symbols are all beside the point.
 */
bool excerpt_bears_on_reason(const Rulebase *rulebase, const Reason *reason, const char *name);

#endif
