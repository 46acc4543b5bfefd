/* Reasons as JSON objects. cml-files(5) gives the form. */
#ifndef INTERPRETER_REASONS_JSON_H
#define INTERPRETER_REASONS_JSON_H

#include "common/json_writer.h"
#include "interpreter/reasons/reason.h"

/* Only its symbol, place and words. */
void json_add_reason_briefly(const Rulebase *rulebase, const Reason *reason, JsonWriter *json);

/* Also its kind, value and rule, its grounds, and the reasons beneath it. */
void json_add_reason(const Rulebase *rulebase, const Reason *reason, JsonWriter *json);

#endif
