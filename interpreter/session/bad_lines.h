/* Reports the lines of a file that could not be read as they stand. */
#ifndef INTERPRETER_SESSION_BAD_LINES_H
#define INTERPRETER_SESSION_BAD_LINES_H

#include "interpreter/session/state.h"

/* Returns whether to go on. A file to be frozen must be usable in full. */
Outcome bad_lines_report(Session *session, const Items *items, bool freeze);

#endif
