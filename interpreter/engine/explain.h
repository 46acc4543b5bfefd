/* Puts the engine's state into words, the same for every front end. */
#ifndef INTERPRETER_ENGINE_EXPLAIN_H
#define INTERPRETER_ENGINE_EXPLAIN_H

#include "common/diagnostics.h"
#include "common/model/walker.h"
#include "interpreter/engine/reasons.h"

typedef struct {
    Arena *arena; /* for the words; it may be short-lived */
    const Engine *engine;
    Walker *walker;
} Explainer;

Explainer explainer_create(Arena *arena, const Engine *engine);

/* A symbol's value and visibility, each traced back to the answers and rules behind it. */
void explain_why(const Explainer *explainer, SymbolId symbol, Buffer *out);

/* The one most telling reason for a symbol's value. */
const char *explain_cause(const Explainer *explainer, SymbolId symbol);

/* Why a request of the latest transaction did not take effect, on one line. */
const char *explain_shortfall(const Explainer *explainer, const Request *request);

/* A conflict's rule and the values that break it, on one line; and where the rule stands. */
const char *explain_conflict(const Explainer *explainer, Conflict conflict, Position *position);

/* Notes that trace the values in a conflict back to what froze or forced them. */
void explain_conflict_causes(const Explainer *explainer, Conflict conflict,
                             Diagnostics *diagnostics);

/* Reports why engine_check() failed. Call it before rolling back. */
void explain_refusal(const Explainer *explainer, Diagnostics *diagnostics);

/* The prompts of the menus around an entry, as "Drivers > Network". */
const char *explain_location(Arena *arena, const Rulebase *rulebase, EntryId entry);

#endif
