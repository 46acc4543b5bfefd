/* Warns of declarations that are well formed and do nothing. Idle defaults are in members.h. */
#ifndef COMPILER_CML2_IDLE_H
#define COMPILER_CML2_IDLE_H

#include "common/diagnostics.h"
#include "compiler/cml2/ruleset.h"

/* Each name must have its kind by now. */
void idle_check_rule(const Ruleset *ruleset, const Rule *rule, Diagnostics *diagnostics);

#endif
