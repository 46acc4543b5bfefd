/* Applies the settings of the command line to a session, left to right. */
#ifndef INTERPRETER_SETTINGS_H
#define INTERPRETER_SETTINGS_H

#include "interpreter/command_line.h"

/* Stops at the first that fails or is refused. */
Status settings_apply(Session *session, const CommandLine *command, Diagnostics *diagnostics);

#endif
