/* What a session has saved, and what it has not. */
#ifndef INTERPRETER_SESSION_SAVING_H
#define INTERPRETER_SESSION_SAVING_H

#include "interpreter/session/state.h"

/* Takes the present values as saved. */
void saving_set_baseline(Session *session);

#endif
