/* The menu map of -l. */
#ifndef INTERPRETER_UI_MAP_H
#define INTERPRETER_UI_MAP_H

#include "interpreter/session/session.h"

/* A line for each entry, with its type and prompt. `with_rules` adds guards and defaults. */
void map_write(const Rulebase *rulebase, bool with_rules, Buffer *out);

/* Such a line for each question that the loaded files lack, with the value that it has got. */
void map_write_new(const Session *session, Buffer *out);

#endif
