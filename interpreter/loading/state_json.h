/* The whole state, with the record of the loaded files, as JSON, for scripts. cml-files(5) gives
 * the form. */
#ifndef INTERPRETER_LOADING_STATE_JSON_H
#define INTERPRETER_LOADING_STATE_JSON_H

#include "interpreter/loading/record.h"
#include "interpreter/reasons/reason.h"

/* `is_new` is by symbol. Any `explanations` are written after the symbols and the conflicts. */
void state_json_write(const Engine *engine, const Record *record, const bool *is_new,
                      const Reasons *explanations, Buffer *out);

#endif
