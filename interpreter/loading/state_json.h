/* The whole state and the record of the loaded files, in the JSON that cml-files(5) gives. */
#ifndef INTERPRETER_LOADING_STATE_JSON_H
#define INTERPRETER_LOADING_STATE_JSON_H

#include "interpreter/loading/record.h"
#include "interpreter/reasons/reason.h"

/* `is_new` is by symbol. Any `explanations` are written after the symbols and the conflicts. */
void state_json_write(const Engine *engine, const Record *record, const bool *is_new,
                      const Reasons *explanations, Buffer *out);

#endif
