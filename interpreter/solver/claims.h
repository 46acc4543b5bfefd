/* What each check expects of a sound rulebase, as literals for the prover to decide. */
#ifndef INTERPRETER_SOLVER_CLAIMS_H
#define INTERPRETER_SOLVER_CLAIMS_H

#include "interpreter/solver/encoding.h"
#include "interpreter/solver/findings.h"

typedef struct {
    FindingKind kind;
    SymbolId symbol;
    const Clause *clause; /* the select or the default, or NULL */
    const char *fault;    /* what is wrong with the symbol if it fails, as in "can never be on" */

    /* In a sound rulebase this can hold, or for FINDING_UNMET cannot. */
    Literal evidence;

    /* If this cannot hold, the matter is moot, or another claim about the symbol fails. */
    Literal premise;
} Claim;

typedef ARRAY(Claim) Claims;

/*
 * The claims of the kinds that are wanted, kind by kind, and in each in the order of the symbols.
 */
Claims claims_list(Encoding *encoding, const bool *wanted);

#endif
