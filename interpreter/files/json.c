#include "interpreter/files/json.h"

#include "common/quote.h"
#include "interpreter/engine/explain.h"
#include "interpreter/files/format.h"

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

static void add_symbol(const Engine *engine, SymbolId id, Buffer *out)
{
    const Format *format = format_of(engine_rulebase(engine));
    quote_json(out, rulebase_symbol_name(engine_rulebase(engine), id));
    buffer_add(out, ": {");
    (format->describe ? format->describe : describe)(engine, id, out);
    buffer_format(out, ", \"visible\": %s, \"frozen\": %s}", truth(engine_is_visible(engine, id)),
                  truth(engine_is_frozen(engine, id)));
}

/* The symbol that a conflict is listed under: its rule's owner, or the first that it names. */
static SymbolId subject_of(const Explainer *explainer, Conflict conflict)
{
    const Rulebase *rulebase = engine_rulebase(explainer->engine);
    if (conflict.kind == CONFLICT_LINK)
        return rulebase->links.items[conflict.index].dependent;
    if (conflict.kind == CONFLICT_CHOICE)
        return rulebase_member(rulebase, &rulebase->choices.items[conflict.index], 0);
    if (conflict.kind != CONFLICT_CONSTRAINT)
        return conflict.index;
    const Constraint *constraint = &rulebase->constraints.items[conflict.index];
    Indices named = {0};
    if (constraint->symbol == NONE)
        walker_list_symbols(explainer->walker, explainer->arena, constraint->condition, &named);
    return named.count > 0 ? named.items[0] : constraint->symbol;
}

static void add_conflict(const Explainer *explainer, Conflict conflict, Buffer *out)
{
    const SymbolId subject = subject_of(explainer, conflict);
    Position position;
    const char *text = explain_conflict(explainer, conflict, &position);
    buffer_add(out, "{\"symbol\": ");
    quote_json(out, subject == NONE
                        ? ""
                        : rulebase_symbol_name(engine_rulebase(explainer->engine), subject));
    buffer_add(out, ", \"file\": ");
    quote_json(out, position.source ? position.source->name : "");
    buffer_format(out, ", \"line\": %u, \"text\": ", position.line);
    quote_json(out, text);
    buffer_put(out, '}');
}

void json_write_state(const Engine *engine, Buffer *out)
{
    const Rulebase *rulebase = engine_rulebase(engine);
    const char *separator = "\n  ";
    buffer_add(out, "{\"symbols\": {");
    for (SymbolId id = 0; id < rulebase->symbols.count; id++) {
        if (rulebase_symbol(rulebase, id)->flags & SYMBOL_ANONYMOUS)
            continue;
        buffer_add(out, separator);
        add_symbol(engine, id, out);
        separator = ",\n  ";
    }

    const Explainer explainer = explainer_create(out->arena, engine);
    Conflicts conflicts = {0};
    engine_find_conflicts(engine, &conflicts, &conflicts);
    buffer_add(out, "},\n \"conflicts\": [");
    array_each (const Conflict, conflict, &conflicts) {
        buffer_add(out, conflict == conflicts.items ? "\n  " : ",\n  ");
        add_conflict(&explainer, *conflict, out);
    }
    buffer_add(out, "]}\n");
}
