/* What is said of a name that no symbol has, whether a file, an option or a call gave it. */
#ifndef INTERPRETER_REASONS_UNKNOWN_NAME_H
#define INTERPRETER_REASONS_UNKNOWN_NAME_H

#include "common/model/rulebase.h"

/* `use` is where the rules mention the name, or NULL. It takes a pass over all the symbols. */
const char *unknown_name_message(const Rulebase *rulebase, Arena *arena, const char *name,
                                 const Remark *use);

#endif
