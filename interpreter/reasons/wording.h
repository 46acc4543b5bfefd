/*
 * Puts reasons into words, the same for every front end. It reads the records and the rulebase's
 * names, never the engine. The text is not yet made safe for a terminal.
 */
#ifndef INTERPRETER_REASONS_WORDING_H
#define INTERPRETER_REASONS_WORDING_H

#include "common/diagnostics.h"
#include "interpreter/reasons/reason.h"

/* The name of a reason's kind, for programs. */
const char *wording_kind(const Reason *reason);

/* A reason by itself; and the same with its place in brackets. */
const char *wording_phrase(Arena *arena, const Rulebase *rulebase, const Reason *reason);
const char *wording_cited(Arena *arena, const Rulebase *rulebase, const Reason *reason);

/* "NAME=value: cause (place)" */
const char *wording_cause(Arena *arena, const Rulebase *rulebase, const Reason *reason);

/* A line for each of the side effects, answers or obstacles beneath a reason. */
Strings wording_list(Arena *arena, const Rulebase *rulebase, const Reason *reason);

/* A reason as a diagnostic of that severity, followed by notes for those beneath it. */
Messages wording_messages(Arena *arena, const Rulebase *rulebase, const Reason *reason,
                          Severity severity);

/* An explanation as indented lines: the whole of it, or without the lines that name the symbol. */
void wording_explanation(const Rulebase *rulebase, const Reason *explanation, Buffer *out);
void wording_explanation_body(const Rulebase *rulebase, const Reason *explanation, Buffer *out);

/* What goes before the text of a clause in a list of rules: "default", "selected by". */
const char *wording_clause_lead(ClauseKind kind);

/* The prompts of the menus around an entry, as "Drivers > Network". */
const char *wording_location(Arena *arena, const Rulebase *rulebase, EntryId entry);

#endif
