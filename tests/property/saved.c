#include "tests/property/saved.h"

#include "common/output_file.h"
#include "interpreter/files/format.h"
#include "interpreter/loading/losses.h"
#include "interpreter/loading/minimal.h"
#include "interpreter/reasons/clauses.h"

#include <string.h>

static const char *file_of(Arena *arena, const Engine *engine, bool is_minimal)
{
    Buffer text = {.arena = arena};
    format_of(engine_rulebase(engine))
        ->write(engine, is_minimal ? minimal_answers(arena, engine, &(Record){0}).is_chosen : NULL,
                &text);
    return buffer_text(&text);
}

static const char *header_of(Arena *arena, const Engine *engine)
{
    Outputs outputs = {.arena = arena};
    Buffer text = {.arena = arena};
    format_of(engine_rulebase(engine))->write_macros(engine, "-", &outputs);
    array_each (OutputFile *const, file, &outputs.files)
        buffer_add(&text, buffer_text(&(*file)->contents));
    return buffer_text(&text);
}

static const Engine *load(Arena *arena, const Rulebase *rulebase, const char *text)
{
    Source *source = arena_new(arena, Source, 1);
    *source = (Source){"saved", .text = text};
    const Items items = format_of(rulebase)->read(arena, rulebase, source);
    Engine *engine = engine_create(arena, rulebase, false);
    engine_begin(engine);
    array_each (const Item, item, &items) {
        if (item->kind == ITEM_SETTING)
            engine_set(engine, (Request){item->symbol, item->value, .origin = item->position,
                                         .is_line = true});
        if (item->kind == ITEM_INFERRED)
            engine_recall(engine, item->symbol, item->value, item->position);
        if (item->kind == ITEM_MENTION || item->kind == ITEM_NOT_SET)
            engine_recall(engine, item->symbol, NONE, item->position);
    }
    (losses_check(engine, arena).is_accepted ? engine_commit : engine_roll_back)(engine);
    return engine;
}

static bool differs(const char *first, const char *second, Buffer *log)
{
    if (strcmp(first, second) != 0)
        buffer_format(log, "<<<\n%s===\n%s>>>\n", first, second);
    return strcmp(first, second) != 0;
}

static const char *check_file(Arena *arena, const Engine *engine, bool is_minimal, Buffer *log)
{
    const Rulebase *rulebase = engine_rulebase(engine);
    const char *file = file_of(arena, engine, is_minimal);
    const Engine *again = load(arena, rulebase, file);
    for (SymbolId id = 0; id < rulebase->symbols.count; id++) {
        if (engine_value(engine, id) != engine_value(again, id)) {
            buffer_format(log, "%s%s differs\n", file, rulebase_symbol_name(rulebase, id));
            return "loads to other values";
        }
    }
    if (differs(file, file_of(arena, again, is_minimal), log))
        return "is saved again as other bytes";
    return differs(header_of(arena, engine), header_of(arena, again), log) ? "gives another header"
                                                                           : NULL;
}

/* Kconfig reads a saved y as an answer, which such a prompt limits to m. So does conf. */
static bool has_y_under_prompt_for_m(const Engine *engine)
{
    const Rulebase *rulebase = engine_rulebase(engine);
    for (SymbolId id = 0; id < rulebase->symbols.count; id++)
        if (engine_is_gated(engine, id) && engine_allows_m(engine, id) &&
            engine_value(engine, id) == VALUE_Y && clauses_floor(engine, id) != VALUE_Y &&
            engine_node_value(engine, rulebase_symbol(rulebase, id)->visible) == VALUE_M)
            return true;
    return false;
}

const char *saved_check(Arena *arena, const Engine *engine, Buffer *log)
{
    for (int is_minimal = has_y_under_prompt_for_m(engine); is_minimal <= 1; is_minimal++) {
        Arena *scratch = arena_child(arena);
        const char *fault = check_file(scratch, engine, is_minimal, log);
        arena_free(scratch);
        if (fault)
            return string_format(arena, "the %s file %s", is_minimal ? "minimal" : "saved", fault);
    }
    return NULL;
}
