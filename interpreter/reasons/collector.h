/* Collects reasons about one symbol. Its callers decide which. */
#ifndef INTERPRETER_REASONS_COLLECTOR_H
#define INTERPRETER_REASONS_COLLECTOR_H

#include "interpreter/reasons/citation.h"

typedef struct {
    const Explainer *explainer;
    const Engine *engine;
    const Rulebase *rulebase;
    SymbolId symbol; /* NONE for a menu or a comment */
    Reasons *reasons;
    uint32_t first; /* how many the list had to begin with */
} Collector;

Collector collector_create(const Explainer *explainer, SymbolId symbol, Reasons *reasons);

static inline bool collector_is_empty(const Collector *collector)
{
    return collector->reasons->count == collector->first;
}

bool collector_is_full(const Collector *collector);

/* A reason about the symbol's present value, for one of the functions below. */
Reason collector_reason(const Collector *collector, ReasonKind kind);

/* Each adds a reason, unless there are many already. */
void collector_add(const Collector *collector, Reason reason, Premises premises);
void collector_add_plain(const Collector *collector, ReasonKind kind, Position place);
void collector_add_clause(const Collector *collector, ReasonKind kind, const Clause *clause);

/* Adds a reason whose one ground is the present value of `other`, which may be NONE. */
void collector_add_due_to(const Collector *collector, Reason reason, SymbolId other);

#endif
