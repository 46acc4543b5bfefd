/* Reads a saved file, and puts its lines to the engine. */
#ifndef INTERPRETER_SESSION_LOADING_H
#define INTERPRETER_SESSION_LOADING_H

#include "interpreter/session/state.h"

typedef enum { LOAD_PLAIN, LOAD_FROZEN, LOAD_BASE } LoadKind;

/*
 * Loads a file as one step of the engine. On any outcome but OUTCOME_DONE nothing has changed.
 * Files that are merged are loaded in turn, and then loaded_judge() is called once.
 */
Outcome loading_load(Session *session, const char *path, LoadKind kind);

#endif
