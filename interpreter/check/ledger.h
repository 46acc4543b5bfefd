/*
 * Decides which findings are worth reporting, and shows each as soon as that is certain. It leaves
 * out those of the baseline and of other paths, and puts together what several rulebases say.
 */
#ifndef INTERPRETER_CHECK_LEDGER_H
#define INTERPRETER_CHECK_LEDGER_H

#include "common/table.h"
#include "interpreter/check/findings.h"
#include "interpreter/check/paths.h"
#include "interpreter/check/rulebases.h"

/* How many findings of the baseline with one fingerprint are still unmatched. */
typedef struct {
    uint32_t proved;
    uint32_t undecided;
} Allowance;

/* Give it the first four fields, and leave the others zero. */
typedef struct {
    Arena *arena;
    Diagnostics *diagnostics;
    const Rulebases *rulebases;
    const char *witness_folder; /* or NULL */

    Paths paths;
    Findings reported;
    Dictionary fingerprints; /* of the baseline's findings, and of its uses of undefined names */
    ARRAY(Allowance) allowances;
    Dictionary known; /* the fingerprints of those in it that need not be checked again */

    Dictionary names;      /* of the symbols that any rulebase defines within the paths */
    Dictionary identities; /* of all that has come from several rulebases */
    Findings held;         /* by identity */
    Dictionary settled;    /* the identities that earlier rulebases have settled */
} Ledger;

void ledger_add_baseline(Ledger *ledger, const Findings *baseline);

/* Whether the baseline lists such a use of an undefined name. Each that it lists answers once. */
bool ledger_match_use(Ledger *ledger, Arena *scratch, const char *name, const char *user);

/* How many uses of an undefined name the baseline counts without listing them. */
uint32_t ledger_unlisted_uses(const Ledger *ledger, Arena *scratch, const char *name);

/* Reports prefixes that match no rule. Returns false if that is all of them. */
bool ledger_narrow(Ledger *ledger, const Strings *prefixes);

/* Whether such a finding could still be reported. Other threads may ask this while it adds. */
bool ledger_wants(const Ledger *ledger, Arena *arena, const Finding *finding);

void ledger_add(Ledger *ledger, const Finding *finding);

/* Between two rulebases, while no other thread asks. */
void ledger_settle(Ledger *ledger);

/* After the last rulebase: reports what of these kinds none has cleared. */
void ledger_release(Ledger *ledger, FindingKind first, FindingKind last);

#endif
