#include "interpreter/files/json.h"

#include "common/quote.h"
#include "interpreter/files/format.h"
#include "interpreter/reasons/json.h"
#include "interpreter/reasons/refusal.h"

static const char *truth(bool value)
{
    return value ? "true" : "false";
}

static void describe(const Engine *engine, SymbolId id, Buffer *out)
{
    const Rulebase *rulebase = engine_rulebase(engine);
    const Type type = rulebase_symbol(rulebase, id)->type;
    buffer_format(out, "\"type\": \"%s\", \"value\": ", type_name(type));
    quote_json(out, value_spelling(rulebase->values, engine_value(engine, id), type));
}

static void add_symbol(const Engine *engine, SymbolId id, bool is_new, Buffer *out)
{
    const Format *format = format_of(engine_rulebase(engine));
    quote_json(out, rulebase_symbol_name(engine_rulebase(engine), id));
    buffer_add(out, ": {");
    (format->describe ? format->describe : describe)(engine, id, out);
    buffer_format(out, ", \"visible\": %s, \"frozen\": %s, \"new\": %s}",
                  truth(engine_is_visible(engine, id)), truth(engine_is_frozen(engine, id)),
                  truth(is_new));
}

static void add_conflicts(const Engine *engine, Buffer *out)
{
    const Explainer explainer = explainer_create(out->arena, engine);
    Conflicts conflicts = {0};
    engine_find_conflicts(engine, out->arena, &conflicts, &conflicts);
    array_each (const Conflict, conflict, &conflicts) {
        const Reason reason = refusal_of_conflict(&explainer, *conflict);
        buffer_add(out, conflict == conflicts.items ? "\n  " : ",\n  ");
        json_add_reason_briefly(explainer.rulebase, &reason, out);
    }
}

void json_write_state(const Engine *engine, const bool *is_new, const Reasons *explanations,
                      Buffer *out)
{
    const Rulebase *rulebase = engine_rulebase(engine);
    const char *separator = "\n  ";
    buffer_add(out, "{\"symbols\": {");
    for (SymbolId id = 0; id < rulebase->symbols.count; id++) {
        if (rulebase_symbol(rulebase, id)->flags & SYMBOL_ANONYMOUS)
            continue;
        buffer_add(out, separator);
        add_symbol(engine, id, is_new[id], out);
        separator = ",\n  ";
    }

    buffer_add(out, "},\n \"conflicts\": [");
    add_conflicts(engine, out);
    if (explanations->count > 0)
        buffer_add(out, "],\n \"why\": [");
    array_each (const Reason, explanation, explanations) {
        buffer_add(out, explanation == explanations->items ? "\n  " : ",\n  ");
        json_add_reason(rulebase, explanation, out);
    }
    buffer_add(out, "]}\n");
}
