#include "interpreter/reasons/json.h"

#include "common/quote.h"
#include "interpreter/reasons/wording.h"

static void add_field(Buffer *out, const char *key, const char *value)
{
    buffer_format(out, ", \"%s\": ", key);
    quote_json(out, value);
}

static const char *spelling(const Rulebase *rulebase, SymbolId symbol, Value value)
{
    return value_spelling(rulebase->values, value, rulebase_symbol(rulebase, symbol)->type);
}

static void open_reason(const Rulebase *rulebase, const Reason *reason, Buffer *out)
{
    buffer_add(out, "{\"symbol\": ");
    quote_json(out, reason->symbol == NONE ? "" : rulebase_symbol_name(rulebase, reason->symbol));
    add_field(out, "file", reason->place.source ? reason->place.source->name : "");
    buffer_format(out, ", \"line\": %u", reason->place.line);
    add_field(out, "text", wording_phrase(out->arena, rulebase, reason));
}

void json_add_reason_briefly(const Rulebase *rulebase, const Reason *reason, Buffer *out)
{
    open_reason(rulebase, reason, out);
    buffer_put(out, '}');
}

static void add_grounds(const Rulebase *rulebase, const Assignments *grounds, Buffer *out)
{
    buffer_add(out, ", \"grounds\": {");
    array_each (const Assignment, ground, grounds) {
        buffer_add(out, ground == grounds->items ? "" : ", ");
        quote_json(out, rulebase_symbol_name(rulebase, ground->symbol));
        buffer_add(out, ": ");
        quote_json(out, spelling(rulebase, ground->symbol, ground->value));
    }
    buffer_put(out, '}');
}

void json_add_reason(const Rulebase *rulebase, const Reason *reason, Buffer *out)
{
    open_reason(rulebase, reason, out);
    add_field(out, "kind", wording_kind(reason));
    if (reason->symbol != NONE)
        add_field(out, "value", spelling(rulebase, reason->symbol, reason->value));
    if (reason->rule.text)
        add_field(out, "rule", reason->rule.text);
    if (reason->grounds.count > 0)
        add_grounds(rulebase, &reason->grounds, out);
    if (reason->omitted > 0)
        buffer_format(out, ", \"omitted\": %u", reason->omitted);
    buffer_add(out, ", \"reasons\": [");
    array_each (const Reason, cause, &reason->beneath) {
        buffer_add(out, cause == reason->beneath.items ? "" : ", ");
        json_add_reason(rulebase, cause, out);
    }
    buffer_add(out, "]}");
}
