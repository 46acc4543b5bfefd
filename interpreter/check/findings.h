/* What the checks find. A finding is all text, so it outlives the rulebase that it is about. */
#ifndef INTERPRETER_CHECK_FINDINGS_H
#define INTERPRETER_CHECK_FINDINGS_H

#include "common/diagnostics.h"

/* The gravest comes first. */
typedef enum {
    FINDING_VOID,
    FINDING_UNMET,
    FINDING_UNDEFINED,
    FINDING_IGNORED,
    FINDING_DEAD,
    FINDING_FORCED,
    FINDING_DEFAULT,
    FINDING_KIND_COUNT,
} FindingKind;

typedef struct {
    const char *name;
    const char *meaning;

    /* One rulebase in which all is well clears the rule, whatever the others show. */
    bool is_about_all;
} FindingTraits;

extern const FindingTraits finding_traits[FINDING_KIND_COUNT];

typedef enum { STANDING_PROVED, STANDING_UNDECIDED, STANDING_CLEARED } Standing;

typedef struct {
    FindingKind kind;
    Standing standing;
    const char *symbol;     /* empty if there is none */
    const char *selector;   /* or NULL */
    const char *suggestion; /* or NULL */
    Position position;
    const char *text;
    Messages notes;
    const char *witness;      /* a saved configuration that shows it, or NULL */
    const char *witness_path; /* where that is written, or NULL */
    const char *rulebase;     /* of several, the one that the notes are about; or NULL */

    /* If the notes only say that something is missing: the name, or "" for a rule. Else NULL. */
    const char *lack;

    /* Of an undefined name, for each line that uses it: whose definition that is in, or "". */
    Strings users;
    uint32_t use_count; /* how many those are, where a baseline does not list them */
} Finding;

typedef ARRAY(Finding) Findings;

/* Leads the text of a finding that is neither proved nor disproved. */
#define FINDING_DOUBT "undecided: whether "

/* The kind with that name, or FINDING_KIND_COUNT. */
FindingKind finding_kind_named(const char *name);

Finding finding_copy(Arena *arena, const Finding *finding);

/* What stays the same from one version of the rules to the next. Two findings may share it. */
const char *finding_fingerprint(Arena *arena, const Finding *finding);

/* What is the same in each rulebase of one version, and tells all its findings apart. */
const char *finding_identity(Arena *arena, const Finding *finding);

#endif
