#include "interpreter/files/ecos.h"

#include "common/ecos/savefile.h"
#include "common/model/untyped.h"

EcosState ecos_state(const Engine *engine, SymbolId id)
{
    const Rulebase *rulebase = engine_rulebase(engine);
    const Symbol *symbol = rulebase_symbol(rulebase, id);
    if (id >= rulebase->annotations.count || symbol->entry == NONE)
        arena_abandon(rulebase->arena, "the rulebase is damaged; compile it again");
    const Annotation *node = &rulebase->annotations.items[id];
    const Value own = engine_evaluator(engine)->values[node->node];
    const bool has_data = symbol->type == TYPE_DATA;
    const bool is_always_enabled = has_data && !(symbol->flags & SYMBOL_OPTIONAL);
    return (EcosState){.kind = rulebase_name(rulebase, node->label),
                       .flavor = rulebase_name(rulebase, node->text),
                       .has_data = has_data,
                       .active = engine_is_saved(engine, id),
                       .enabled = is_always_enabled || untyped_is_true(rulebase->values, own),
                       .data = untyped_data(rulebase->values, has_data ? own : VALUE_Y)};
}

static void describe(const Engine *engine, SymbolId symbol, JsonWriter *json)
{
    const EcosState state = ecos_state(engine, symbol);
    json_put_string(json_key(json, "type"), state.flavor);
    json_put_string(json_key(json, "value"),
                    value_spelling(engine_rulebase(engine)->values, state.data, TYPE_DATA));
    json_put_string(json_key(json, "kind"), state.kind);
    json_put_bool(json_key(json, "active"), state.active);
    json_put_bool(json_key(json, "enabled"), state.enabled);
}

static bool is_switched_off(const Engine *engine, SymbolId symbol)
{
    const EcosState state = ecos_state(engine, symbol);
    return !state.active || !state.enabled;
}

const Format ecos_format = {.usual_name = "ecos.ecc",
                            .parse_value = savefile_parse_value,
                            .read = ecos_read_savefile,
                            .write = ecos_write_savefile,
                            .write_macros = ecos_write_headers,
                            .describe = describe,
                            .is_switched_off = is_switched_off};
