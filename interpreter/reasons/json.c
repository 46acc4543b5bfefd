#include "interpreter/reasons/json.h"

#include "interpreter/reasons/wording.h"

static const char *spelling(const Rulebase *rulebase, SymbolId symbol, Value value)
{
    return value_spelling(rulebase->values, value, rulebase_symbol(rulebase, symbol)->type);
}

static void begin_reason(const Rulebase *rulebase, const Reason *reason, JsonWriter *json)
{
    json_begin_object(json);
    json_put_string(json_key(json, "symbol"),
                    reason->symbol == NONE ? "" : rulebase_symbol_name(rulebase, reason->symbol));
    json_put_string(json_key(json, "file"), reason->place.source ? reason->place.source->name : "");
    json_put_integer(json_key(json, "line"), reason->place.line);
    json_put_string(json_key(json, "text"), wording_phrase(json->out->arena, rulebase, reason));
}

void json_add_reason_briefly(const Rulebase *rulebase, const Reason *reason, JsonWriter *json)
{
    begin_reason(rulebase, reason, json);
    json_end(json);
}

static void add_grounds(const Rulebase *rulebase, const Assignments *grounds, JsonWriter *json)
{
    json_begin_object(json);
    array_each (const Assignment, ground, grounds) {
        json_key(json, rulebase_symbol_name(rulebase, ground->symbol));
        json_put_string(json, spelling(rulebase, ground->symbol, ground->value));
    }
    json_end(json);
}

void json_add_reason(const Rulebase *rulebase, const Reason *reason, JsonWriter *json)
{
    begin_reason(rulebase, reason, json);
    json_put_string(json_key(json, "kind"), wording_kind(reason));
    if (reason->symbol != NONE)
        json_put_string(json_key(json, "value"), spelling(rulebase, reason->symbol, reason->value));
    if (reason->rule.text)
        json_put_string(json_key(json, "rule"), reason->rule.text);
    if (reason->grounds.count > 0)
        add_grounds(rulebase, &reason->grounds, json_key(json, "grounds"));
    if (reason->omitted > 0)
        json_put_integer(json_key(json, "omitted"), reason->omitted);
    json_begin_array(json_key(json, "reasons"));
    array_each (const Reason, cause, &reason->beneath)
        json_add_reason(rulebase, cause, json);
    json_end(json);
    json_end(json);
}
