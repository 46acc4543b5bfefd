/* The whole state as JSON, for scripts. cml-files(5) gives the form. */
#ifndef INTERPRETER_FILES_JSON_H
#define INTERPRETER_FILES_JSON_H

#include "interpreter/engine/engine.h"
#include "interpreter/reasons/reason.h"

/* `is_new` is by symbol. Any `explanations` are written after the symbols and the conflicts. */
void json_write_state(const Engine *engine, const bool *is_new, const Reasons *explanations,
                      Buffer *out);

#endif
