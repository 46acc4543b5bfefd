/* Reads a saved file, and puts its lines to the engine. */
#ifndef INTERPRETER_SESSION_LOADING_H
#define INTERPRETER_SESSION_LOADING_H

#include "interpreter/session/state.h"

/*
 * Loads a file as one step of the engine. On any outcome but OUTCOME_DONE nothing has changed.
 * Files that are merged are loaded in turn, and then loading_settle() is called once.
 */
Outcome loading_load(Session *session, const char *path, LoadKind kind);

/* Reports what has become of the lines of the files that were loaded since the last call. */
void loading_settle(Session *session);

#endif
