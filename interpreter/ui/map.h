/* The menu map of -l. */
#ifndef INTERPRETER_UI_MAP_H
#define INTERPRETER_UI_MAP_H

#include "common/model/rulebase.h"

/* A line for each entry, with its type and prompt. `with_rules` adds guards and defaults. */
void map_write(const Rulebase *rulebase, bool with_rules, Buffer *out);

#endif
