/* What the checks of a rulebase find, and how that is reported. */
#ifndef INTERPRETER_SOLVER_FINDINGS_H
#define INTERPRETER_SOLVER_FINDINGS_H

#include "common/output.h"
#include "interpreter/reasons/reason.h"

typedef enum {
    FINDING_VOID,
    FINDING_DEAD,
    FINDING_FORCED,
    FINDING_UNMET,
    FINDING_DEFAULT,
    FINDING_KIND_COUNT,
} FindingKind;

extern const char *const finding_kind_names[FINDING_KIND_COUNT];

typedef struct {
    FindingKind kind;
    bool is_undecided; /* it is neither proved nor disproved */
    SymbolId symbol;   /* or NONE */
    SymbolId selector; /* or NONE */
    Position position;
    const char *text;
    Reasons notes;
    const char *witness;      /* a saved configuration that shows it, or NULL */
    const char *witness_path; /* where that is written, or NULL */
} Finding;

typedef ARRAY(Finding) Findings;

/* Adds a file in `folder` for each witness. */
void findings_add_witnesses(Findings *findings, const Rulebase *rulebase, const char *folder,
                            Outputs *outputs);

void findings_write_json(const Findings *findings, const Rulebase *rulebase, Buffer *out);

/* A warning for each, and then how many there are of each kind. */
void findings_report(const Findings *findings, const Rulebase *rulebase, Diagnostics *diagnostics);

#endif
