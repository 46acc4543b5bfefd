#include "interpreter/solver/planner/stakes.h"

#include <stdlib.h>

typedef struct {
    Arena *arena;
    const Engine *engine;
    const Rulebase *rulebase;
    bool *is_named; /* by symbol: the aim has a value for it */
    Stakes stakes;
} Assessor;

static void add_tier(Assessor *assessor, Requests tier)
{
    if (tier.count > 0)
        array_push(assessor->arena, &assessor->stakes.tiers, (Tier){.values = tier});
}

static void keep(const Assessor *assessor, Requests *tier, SymbolId symbol)
{
    if (!assessor->is_named[symbol])
        array_push(assessor->arena, tier,
                   (Request){symbol, .value = engine_value(assessor->engine, symbol)});
}

static void add_last_resorts(Assessor *assessor, const Aim *aim)
{
    Requests avoided = {0};
    array_each (const SymbolId, symbol, &aim->avoided)
        keep(assessor, &avoided, *symbol);
    add_tier(assessor, avoided);
    /* Once the machine must change, the side effects say best which other is nearest. */
    Tier flagged = {0};
    for (SymbolId symbol = 0; symbol < assessor->rulebase->symbols.count; symbol++)
        if (rulebase_symbol(assessor->rulebase, symbol)->flags & SYMBOL_LAST_RESORT)
            keep(assessor,
                 rulebase_choice_of(assessor->rulebase, symbol) == NONE ? &flagged.values
                                                                        : &flagged.joint,
                 symbol);
    array_push(assessor->arena, &assessor->stakes.tiers, flagged);
}

/* Whether the line holds, and would without being written. */
static bool is_default(const Assessor *assessor, const Request *line)
{
    const NodeId fallback = rulebase_symbol(assessor->rulebase, line->symbol)->fallback;
    return engine_has_value(assessor->engine, line->symbol, line->value) &&
           engine_has_value(assessor->engine, line->symbol,
                            engine_node_value(assessor->engine, fallback));
}

/*
 * A saved configuration lists every default, and those are only values like any others. A fragment
 * lists one only on purpose. Among the other lines, one that switches something on is more likely
 * to be meant than one that does not.
 */
static void add_file(Assessor *assessor, const Requests *lines, bool is_fragment)
{
    Requests chosen = {0};
    Requests features = {0};
    Requests defaults = {0};
    array_each (const Request, line, lines) {
        const bool is_chosen = !is_default(assessor, line);
        Requests *list = is_chosen ? &chosen : &defaults;
        if (is_chosen || is_fragment)
            array_push(assessor->arena, list, *line);
        if (is_chosen && line->value != VALUE_N)
            array_push(assessor->arena, &features, *line);
    }
    add_tier(assessor, chosen);
    if (features.count < chosen.count)
        add_tier(assessor, features);
    add_tier(assessor, defaults);
}

/* From the last file back, as the later wins without a plan too. */
static void add_files(Assessor *assessor, const Record *record, const Requests *lines)
{
    for (uint32_t end = lines->count; end > 0;) {
        const Source *source = lines->items[end - 1].origin.source;
        uint32_t start = end - 1;
        while (start > 0 && lines->items[start - 1].origin.source == source)
            start--;
        const LoadedFile *file = record ? record_file_of(record, source) : NULL;
        add_file(assessor, &(Requests){lines->items + start, .count = end - start},
                 !file || file->kind == FILE_FRAGMENT);
        end = start;
    }
}

static int compare_bindings(const void *a, const void *b)
{
    const Binding *left = *(const Binding *const *)a;
    const Binding *right = *(const Binding *const *)b;
    return (left->rank > right->rank) - (left->rank < right->rank);
}

/* The answers and lines that are in force and that the aim does not name, as they were given. */
static Requests list_standing(const Assessor *assessor)
{
    ARRAY(const Binding *) bindings = {0};
    for (SymbolId symbol = 0; symbol < assessor->rulebase->symbols.count; symbol++) {
        const Binding *binding = engine_binding(assessor->engine, symbol);
        if (binding && binding->cause == CAUSE_ANSWER && !assessor->is_named[symbol] &&
            engine_has_value(assessor->engine, symbol, binding->value))
            array_push(assessor->arena, &bindings, binding);
    }
    if (bindings.count > 1)
        qsort(bindings.items, bindings.count, sizeof(const Binding *), compare_bindings);
    Requests standing = {0};
    array_each (const Binding *const, binding, &bindings)
        array_push(assessor->arena, &standing,
                   (Request){(*binding)->symbol, (*binding)->value, .origin = (*binding)->origin,
                             .is_line = (*binding)->is_line});
    return standing;
}

static void assess_repair(Assessor *assessor, const Aim *aim)
{
    array_each (const Request, line, &aim->wishes)
        assessor->is_named[line->symbol] = true;
    assessor->stakes.promises = list_standing(assessor);
    add_files(assessor, aim->record, &aim->wishes);
    array_each (const Request, line, &aim->wishes)
        assessor->is_named[line->symbol] =
            !engine_has_value(assessor->engine, line->symbol, line->value);
    add_last_resorts(assessor, aim);
}

static void assess_settings(Assessor *assessor, const Aim *aim)
{
    array_each (const Request, setting, &aim->settings)
        assessor->is_named[setting->symbol] = true;
    add_last_resorts(assessor, aim);
    const Requests standing = list_standing(assessor);
    Requests answers = {0};
    Requests lines = {0};
    array_each (const Request, request, &standing) {
        Requests *list = request->is_line ? &lines : &answers;
        array_push(assessor->arena, list, *request);
    }
    add_tier(assessor, answers);
    add_files(assessor, aim->record, &lines);
}

Stakes stakes_list(Arena *arena, const Engine *engine, const Aim *aim)
{
    const Rulebase *rulebase = engine_rulebase(engine);
    Assessor assessor = {arena, engine, rulebase,
                         .is_named = arena_new(arena, bool, rulebase->symbols.count)};
    (aim->settings.count > 0 ? assess_settings : assess_repair)(&assessor, aim);
    return assessor.stakes;
}
