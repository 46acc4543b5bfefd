/* Finds the symbols that a user names. */
#ifndef INTERPRETER_SESSION_NAMING_H
#define INTERPRETER_SESSION_NAMING_H

#include "interpreter/session/state.h"

/* It takes an old name too, with a note. Reports a name that the rules lack, and returns NONE. */
SymbolId naming_find(Session *session, const char *name);

#endif
