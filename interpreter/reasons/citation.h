/* Turns the rulebase's rules into citations, and finds the values that a formula rests on. */
#ifndef INTERPRETER_REASONS_CITATION_H
#define INTERPRETER_REASONS_CITATION_H

#include "common/model/walker.h"
#include "interpreter/engine/engine.h"
#include "interpreter/reasons/reason.h"

/* What a choice has come to. */
typedef struct {
    EntryId choice;
    SymbolId chosen; /* or NONE */
    bool is_answered;
} ChoiceOutcome;

/* What finding reasons needs. Both the arena and the copy of this may be short-lived. */
typedef struct {
    Arena *arena;
    const Engine *engine;
    const Rulebase *rulebase;
    Walker *walker;
    ChoiceOutcome *last_choice; /* NULL, or where the last is kept while no value changes */
} Explainer;

Explainer explainer_create(Arena *arena, const Engine *engine);

/* The formulas whose values make a reason so. NODE_N stands where there is none. */
typedef struct {
    NodeId nodes[2];
    Support support;     /* more of them, for a deduction */
    Indices passed_over; /* parts of the second that make no difference */
} Premises;

/* Each sets the rule and the place of a reason. */
Premises cite_conflict(const Explainer *explainer, Conflict conflict, Reason *reason);
void cite_clause(const Explainer *explainer, const Clause *clause, Reason *reason);
Premises cite_guard(const Explainer *explainer, const Guard *guard, Reason *reason);
void cite_choice(const Explainer *explainer, EntryId choice, Reason *reason);

/* The command with that index, or NULL for NONE. */
const ShellCommand *citation_command(const Rulebase *rulebase, uint32_t index);

/* The named symbols, other than `subject`, whose present values decide those of the premises. */
Assignments citation_grounds(const Explainer *explainer, Premises premises, SymbolId subject);

static inline Assignment explainer_assignment(const Explainer *explainer, SymbolId symbol)
{
    return (Assignment){symbol, symbol == NONE ? NONE : engine_value(explainer->engine, symbol)};
}

/* A reason about a symbol's present value. */
static inline Reason explainer_reason(const Explainer *explainer, ReasonKind kind, SymbolId symbol)
{
    return reason_about(kind, symbol, explainer_assignment(explainer, symbol).value, NOWHERE);
}

#endif
