/* Proves a rulebase sound, or finds where it is not. */
#ifndef INTERPRETER_CHECK_PROVER_CHECK_H
#define INTERPRETER_CHECK_PROVER_CHECK_H

#include "interpreter/check/prover/claims.h"
#include "interpreter/check/prover/prover.h"

/* How far a check has come. */
typedef struct {
    uint64_t order; /* of the claim in hand; see claims.h */
    FindingKind kind;
    uint32_t done;
    uint32_t total;
} CheckProgress;

typedef struct {
    ClaimScope scope; /* a void rulebase is reported in any case, and then alone */
    Patience patience;
    bool saves_witnesses;
    bool reports_cleared; /* of the kinds that are about all rulebases */

    /* Each may be NULL but the last. A finding is valid only during the call. */
    bool (*is_wanted)(void *context, Arena *arena, const Finding *finding);
    void (*advance)(void *context, CheckProgress progress);
    void (*report)(void *context, const Finding *finding);
    void *context;
} CheckOptions;

/* Reports findings as it comes to them. Once the flag to stop is set, it reports no more. */
void check_rulebase(Arena *arena, const SatLibrary *library, const Rulebase *rulebase,
                    const CheckOptions *options);

#endif
