/* Lowers checked CML2 rules to the common model. It copes with rules that have errors. */
#ifndef COMPILER_CML2_LOWER_H
#define COMPILER_CML2_LOWER_H

#include "common/diagnostics.h"
#include "compiler/cml2/ruleset.h"

Rulebase *cml2_lower(Ruleset *ruleset, Diagnostics *diagnostics);

#endif
