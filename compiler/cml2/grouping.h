/*
 * Finds comparisons that arithmetic takes as operands for want of brackets. Arithmetic binds more
 * loosely than comparison in CML2, so `A > B * 2` is `(A > B) * 2`, which is seldom meant.
 */
#ifndef COMPILER_CML2_GROUPING_H
#define COMPILER_CML2_GROUPING_H

#include "compiler/cml2/ruleset.h"

typedef struct {
    const Expression *arithmetic; /* the whole run of `+`, `-`, `*` and `/` */
    const char *remedy;           /* such as "write A > (B * 2)" */
    bool counts_switches;         /* each comparison is like `A==y`, so it can mean nothing else */
} Misgrouping;

typedef ARRAY(Misgrouping) Misgroupings;

/* One for each such run, in a formula whose types have been worked out. Inner runs come first. */
Misgroupings grouping_find(const Ruleset *ruleset, const Formula *formula);

static inline bool expression_is_arithmetic(const Expression *expression)
{
    return expression->op >= OP_ADD && expression->op <= OP_DIVIDE;
}

#endif
