/* Reports defaults that cannot be computed, break a range or a requirement, or have no effect. */
#ifndef COMPILER_CML2_DEFAULTS_H
#define COMPILER_CML2_DEFAULTS_H

#include "common/diagnostics.h"
#include "common/model/rulebase.h"

/* Where the records of three tables were written, for carets. */
typedef struct {
    ARRAY(Position) symbols;
    ARRAY(Position) constraints;
    ARRAY(Position) choices;
} Origins;

void defaults_check(const Rulebase *rulebase, const Origins *origins, Diagnostics *diagnostics);

#endif
