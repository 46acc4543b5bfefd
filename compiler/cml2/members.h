/*
 * Warns of defaults that do nothing because their symbols are members of a choice. A member's
 * default counts only until its choice picks one, which it does as soon as no member is on.
 */
#ifndef COMPILER_CML2_MEMBERS_H
#define COMPILER_CML2_MEMBERS_H

#include "common/diagnostics.h"
#include "common/model/walker.h"

typedef struct {
    const Rulebase *rulebase;
    const Evaluator *evaluator; /* with the values of the start, before this choice has picked */
    const Position *defaults;   /* by symbol: where its default is written, or NOWHERE */
    Walker *walker;
    Diagnostics *diagnostics;
} MemberCheck;

/* `picked` is the member that the choice takes if none is on. */
void members_check_defaults(const MemberCheck *check, const Choice *choice, SymbolId picked);

#endif
