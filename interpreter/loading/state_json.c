#include "interpreter/loading/state_json.h"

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

static void add_line(const Rulebase *rulebase, const LoadedFile *file, const Line *line,
                     JsonWriter *json)
{
    static const char *const roles[ROLE_COUNT] = {
        [ROLE_WISH] = "wish",        [ROLE_CHOSEN] = "chosen",     [ROLE_DEFAULT] = "default",
        [ROLE_DERIVED] = "derived",  [ROLE_INFERRED] = "inferred", [ROLE_COMMENT] = "comment",
        [ROLE_UNUSABLE] = "unusable"};
    static const char *const fates[FATE_COUNT] = {
        [FATE_HELD] = "held",      [FATE_RENAMED] = "renamed", [FATE_REPEATED] = "repeated",
        [FATE_LAPSED] = "lapsed",  [FATE_LOST] = "lost",       [FATE_OVERRIDDEN] = "overridden",
        [FATE_UNKNOWN] = "unknown"};
    json_begin_object(json);
    if (line->position.source->name != file->path)
        json_put_string(json_key(json, "file"), line->position.source->name);
    json_put_integer(json_key(json, "line"), line->position.line);
    if (line->symbol != NONE)
        json_put_string(json_key(json, "symbol"), rulebase_symbol_name(rulebase, line->symbol));
    else if (line->unknown_name)
        json_put_string(json_key(json, "symbol"), line->unknown_name);
    if (line->value != NONE)
        json_put_string(json_key(json, "value"),
                        value_spelling(rulebase->values, line->value,
                                       rulebase_symbol(rulebase, line->symbol)->type));
    json_put_string(json_key(json, "role"), roles[line->role]);
    json_put_string(json_key(json, "fate"), fates[line->fate]);
    json_end(json);
}

/* A load that has been undone does not count. */
static void add_files(const Engine *engine, const Record *record, JsonWriter *json)
{
    json_begin_array(json);
    array_each (LoadedFile *const, file, &record->files) {
        if ((*file)->step > engine_steps(engine))
            continue;
        json_new_line(json, 2);
        json_begin_object(json);
        json_put_string(json_key(json, "file"), (*file)->path);
        json_put_string(json_key(json, "kind"), (*file)->kind == FILE_WHOLE ? "whole" : "fragment");
        json_begin_array(json_key(json, "lines"));
        array_each (const Line, line, &(*file)->lines) {
            json_new_line(json, 4);
            add_line(engine_rulebase(engine), *file, line, json);
        }
        json_end(json);
        json_end(json);
    }
    json_end(json);
}

void state_json_write(const Engine *engine, const Record *record, const bool *is_new,
                      const Reasons *explanations, Buffer *out)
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
    if (record->files.count > 0) {
        json_new_line(&json, 1);
        add_files(engine, record, json_key(&json, "files"));
    }
    json_finish(&json);
}
