/* The engine's transactions, with their refusals and side effects put in the session's report. */
#ifndef INTERPRETER_SESSION_TRANSACTION_H
#define INTERPRETER_SESSION_TRANSACTION_H

#include "interpreter/session/state.h"

void transaction_begin(Session *session, const Requests *requests);

/* Checks the open transaction and commits it; or reports its refusal, rolls it back and returns
 * false. */
bool transaction_try_commit(Session *session);

/* Reports what else the latest commit, undo or redo changed, if anything. */
void transaction_report_effects(Session *session);

/* Counts all side effects of the open transaction, and with `lists` tells the first. */
Reason transaction_preview(Session *session, bool lists);

/* Changes nothing, and reports nothing. */
bool transaction_would_hold(Session *session, const Requests *requests);

#endif
