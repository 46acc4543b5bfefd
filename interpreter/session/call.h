/* Runs one call on a session: gives it scratch memory and a report, and survives its failure. */
#ifndef INTERPRETER_SESSION_CALL_H
#define INTERPRETER_SESSION_CALL_H

#include "interpreter/session/state.h"

typedef Outcome CallWork(Session *session, const void *arguments);

const Report *call_run(Session *session, CallWork *work, const void *arguments);

/* These add an event to the report. */
void call_report(Session *session, Severity severity, Reason reason);
void call_warn(Session *session, WarningKind kind, Reason reason);
void call_message(Session *session, Severity severity, Position at, const char *format, ...)
    PRINTF_LIKE(4, 5);

/* An explainer whose reasons last as long as the report. */
Explainer call_explainer(const Session *session);

/* A new arena for a file to be read. It lasts as long as the report, unless a step is recorded. */
Arena *call_input_arena(Session *session);

/* Makes all that the engine has done since it had `steps` one step of the history. */
void call_record_step(Session *session, uint32_t steps, Step step);

#endif
