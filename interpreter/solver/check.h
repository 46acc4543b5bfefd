/* Proves a rulebase sound, or finds where it is not. */
#ifndef INTERPRETER_SOLVER_CHECK_H
#define INTERPRETER_SOLVER_CHECK_H

#include "interpreter/solver/findings.h"
#include "interpreter/solver/library.h"

typedef struct {
    bool wanted[FINDING_KIND_COUNT]; /* a void rulebase is reported in any case, and then alone */
    unsigned seconds;                /* for each search */

    /* Is told before each claim is decided, unless it is NULL. */
    void (*progress)(void *context, FindingKind kind, uint32_t done, uint32_t total);
    void *context;
} CheckOptions;

Findings check_rulebase(Arena *arena, const SatLibrary *library, const Rulebase *rulebase,
                        const CheckOptions *options);

#endif
