#include "interpreter/files/json.h"

#include "interpreter/files/format.h"
#include "interpreter/reasons/json.h"
#include "interpreter/reasons/refusal.h"

static void describe(const Engine *engine, SymbolId id, JsonWriter *json)
{
    const Rulebase *rulebase = engine_rulebase(engine);
    const Type type = rulebase_symbol(rulebase, id)->type;
    json_put_string(json_key(json, "type"), type_name(type));
    json_put_string(json_key(json, "value"),
                    value_spelling(rulebase->values, engine_value(engine, id), type));
}

static void add_symbol(const Engine *engine, SymbolId id, bool is_new, JsonWriter *json)
{
    const Format *format = format_of(engine_rulebase(engine));
    json_begin_object(json);
    (format->describe ? format->describe : describe)(engine, id, json);
    json_put_bool(json_key(json, "visible"), engine_is_visible(engine, id));
    json_put_bool(json_key(json, "frozen"), engine_is_frozen(engine, id));
    json_put_bool(json_key(json, "new"), is_new);
    json_end(json);
}

static void add_symbols(const Engine *engine, const bool *is_new, JsonWriter *json)
{
    const Rulebase *rulebase = engine_rulebase(engine);
    json_begin_object(json);
    for (SymbolId id = 0; id < rulebase->symbols.count; id++) {
        if (rulebase_symbol(rulebase, id)->flags & SYMBOL_ANONYMOUS)
            continue;
        json_new_line(json, 2);
        add_symbol(engine, id, is_new[id], json_key(json, rulebase_symbol_name(rulebase, id)));
    }
    json_end(json);
}

static void add_conflicts(const Engine *engine, JsonWriter *json)
{
    const Explainer explainer = explainer_create(json->out->arena, engine);
    Conflicts conflicts = {0};
    engine_find_conflicts(engine, json->out->arena, &conflicts, &conflicts);
    json_begin_array(json);
    array_each (const Conflict, conflict, &conflicts) {
        const Reason reason = refusal_of_conflict(&explainer, *conflict);
        json_new_line(json, 2);
        json_add_reason_briefly(explainer.rulebase, &reason, json);
    }
    json_end(json);
}

static void add_explanations(const Rulebase *rulebase, const Reasons *explanations,
                             JsonWriter *json)
{
    json_begin_array(json);
    array_each (const Reason, explanation, explanations) {
        json_new_line(json, 2);
        json_add_reason(rulebase, explanation, json);
    }
    json_end(json);
}

void json_write_state(const Engine *engine, const bool *is_new, const Reasons *explanations,
                      Buffer *out)
{
    JsonWriter json = {.out = out};
    json_begin_object(&json);
    add_symbols(engine, is_new, json_key(&json, "symbols"));
    json_new_line(&json, 1);
    add_conflicts(engine, json_key(&json, "conflicts"));
    if (explanations->count > 0) {
        json_new_line(&json, 1);
        add_explanations(engine_rulebase(engine), explanations, json_key(&json, "why"));
    }
    json_finish(&json);
}
