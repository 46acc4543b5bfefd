/* What each check expects of a sound rulebase, as literals for the prover to decide. */
#ifndef INTERPRETER_CHECK_PROVER_CLAIMS_H
#define INTERPRETER_CHECK_PROVER_CLAIMS_H

#include "interpreter/check/findings.h"
#include "interpreter/solver/encoder/encoding.h"

/* What may hold of a claim's symbol, or of its select or default. */
typedef enum {
    FACT_ALWAYS,
    FACT_ALIVE, /* a switch is on; a number or a text is asked for or saved */
    FACT_ALIVE_UNLESS_SET_HIDDEN,
    FACT_SHOWN,
    FACT_SHOWN_AND_OFF,
    FACT_SELECT_UNMET,
    FACT_DEFAULT_TAKEN,
} FactKind;

typedef struct {
    FactKind kind;
    Literal literal; /* says that it holds */
} Fact;

#define FACT_TRUE ((Fact){FACT_ALWAYS, LITERAL_TRUE})

typedef struct {
    FindingKind kind;
    SymbolId symbol;
    const Clause *clause; /* the select or the default, or NULL */
    const char *fault;    /* what is wrong with the symbol if it fails, as in "can never be on" */

    /* In a sound rulebase this can hold, or for FINDING_UNMET cannot. */
    Fact evidence;

    /* If this cannot hold, the matter is moot, or another claim about the symbol fails. */
    Fact premise;

    bool can_clear; /* if the evidence can hold, all is well: no later claim asks for more */
    uint64_t order; /* rises from claim to claim, and is the same in whichever share it falls */
} Claim;

typedef ARRAY(Claim) Claims;

/* Of its clause, or else of the definition of its symbol. */
Position claim_position(const Rulebase *rulebase, const Claim *claim);

typedef struct {
    bool wanted[FINDING_KIND_COUNT];
    uint32_t shares; /* into which the claims are dealt out; zero is as good as one */
    uint32_t share;
} ClaimScope;

/* Kind by kind, in the order of the symbols. Some that are plainly true are left out. */
Claims claims_list(Encoding *encoding, const ClaimScope *scope);

#endif
