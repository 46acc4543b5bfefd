/* eCos savefiles, which keep the user's values apart from the inferred ones. */
#include "common/ecos/savefile.h"
#include "common/model/untyped.h"
#include "common/quote.h"
#include "common/text.h"
#include "interpreter/files/assignments.h"
#include "interpreter/files/ecos.h"

#include <string.h>

/* ecosconfig refuses a file that does not declare its commands. */
static const char preamble[] =
    "cdl_savefile_version 1;\n"
    "cdl_savefile_command cdl_savefile_version {};\n"
    "cdl_savefile_command cdl_savefile_command {};\n"
    "cdl_savefile_command cdl_configuration { description hardware template package };\n"
    "cdl_savefile_command cdl_package { value_source user_value wizard_value inferred_value };\n"
    "cdl_savefile_command cdl_component { value_source user_value wizard_value inferred_value };\n"
    "cdl_savefile_command cdl_option { value_source user_value wizard_value inferred_value };\n"
    "cdl_savefile_command cdl_interface { value_source user_value wizard_value inferred_value };\n";

/* `rename` is NULL unless the file has the symbol under an old name. */
static Item item_of(const Rulebase *rulebase, const SavedValue *saved, const Rename *rename)
{
    Item item = {saved->is_inferred ? ITEM_INFERRED : ITEM_SETTING,
                 rename ? rename->symbol
                        : rulebase_find(rulebase, saved->name, strlen(saved->name)),
                 .position = saved->position};
    if (item.symbol == NONE)
        return (Item){ITEM_UNKNOWN, NONE, NONE, saved->position, saved->name};
    item.text = savefile_value(rulebase, item.symbol, saved, &item.value);
    item.kind = item.text ? ITEM_UNFIT : item.kind;
    item.value = rename && !item.text ? rename_value(rename, item.value) : item.value;
    return item;
}

static void mention(Arena *arena, const Rulebase *rulebase, const char *name, Items *items)
{
    const SymbolId symbol = rulebase_find(rulebase, name, strlen(name));
    if (symbol != NONE)
        array_push(arena, items, (Item){ITEM_MENTION, .symbol = symbol});
}

static void add_setting(Arena *arena, const Rulebase *rulebase, const SavedValue *saved,
                        Items *items)
{
    const char *invisible = text_find_invisible(saved->data, strlen(saved->data));
    if (invisible)
        array_push(arena, items,
                   (Item){ITEM_NOTE, NONE, NONE, saved->position,
                          string_format(arena, "this value holds %s, which is kept",
                                        text_name_character(arena, invisible))});
    if (saved->has_stray_quote)
        array_push(
            arena, items,
            (Item){
                ITEM_WARNING, NONE, NONE, saved->position,
                "a quote becomes part of this value; if that is meant, put the value in braces"});
    const Rename *rename = rulebase_find_rename(rulebase, saved->name, strlen(saved->name));
    if (rename)
        array_push(arena, items, format_rename_note(arena, rulebase, rename, saved->position));
    array_push(arena, items, item_of(rulebase, saved, rename));
}

static bool has_savefile_command(const char *text)
{
    for (const char *line = text; line; line = strchr(line, '\n')) {
        line = text_skip_spaces(line + (*line == '\n'));
        if (text_starts_with(line, "cdl_"))
            return true;
    }
    return false;
}

/* Lines of NAME=VALUE are taken too, since that is what cf2compile writes. */
Items ecos_read_savefile(Arena *arena, const Rulebase *rulebase, const Source *source)
{
    if (!has_savefile_command(source->text))
        return assignments_read(arena, rulebase, source,
                                (AssignmentSyntax){&ecos_format, .like_shell = true});
    Savefile file = savefile_read(arena, source);
    Items items = {0};
    array_each (const Word, problem, &file.problems)
        array_push(arena, &items,
                   (Item){ITEM_MALFORMED, NONE, NONE, problem->position, problem->text});
    ecos_compare_selection(arena, rulebase, &file, &items);
    array_each (const char *const, name, &file.nodes)
        mention(arena, rulebase, *name, &items);
    array_each (const SavedValue, saved, &file.values)
        add_setting(arena, rulebase, saved, &items);
    return items;
}

static void add_configuration(const Rulebase *rulebase, Buffer *out)
{
    buffer_add(out, "\ncdl_configuration eCos {\n");
    array_each (const Annotation, field, &rulebase->annotations) {
        const char *label = rulebase_name(rulebase, field->label);
        if (field->kind == ECOS_FIELD)
            buffer_format(out, "    %s ", label);
        else if (field->kind == ECOS_PACKAGE && field->symbol != NONE)
            buffer_format(out, "    package %s%s%s ", label, *label ? " " : "",
                          rulebase_symbol_name(rulebase, field->symbol));
        else
            continue;
        words_quote(out, rulebase_name(rulebase, field->text));
        buffer_add(out, " ;\n");
    }
    buffer_add(out, "};\n");
}

static void add_value(const Rulebase *rulebase, SymbolId id, const char *lead, Value value,
                      Buffer *out)
{
    const Symbol *symbol = rulebase_symbol(rulebase, id);
    buffer_format(out, "    %s ", lead);
    if (symbol->flags & SYMBOL_OPTIONAL)
        buffer_add(out, untyped_is_true(rulebase->values, value) ? "1 " : "0 ");
    words_quote(out,
                value_spelling(rulebase->values, untyped_data(rulebase->values, value), TYPE_DATA));
    buffer_put(out, '\n');
}

/* In a whole configuration, a value that is not the user's stands in a comment, ready to edit. */
static void add_node(const Engine *engine, SymbolId id, bool is_whole, Buffer *out)
{
    const Rulebase *rulebase = engine_rulebase(engine);
    const EcosState state = ecos_state(engine, id);
    const Binding *top = engine_binding(engine, id);
    const Binding *inference = engine_inference(engine, id);
    const bool is_answered = top && top->cause == CAUSE_ANSWER;
    const Value own = engine_evaluator(engine)->values[rulebase->annotations.items[id].node];
    buffer_put(out, '\n');
    if (is_whole) {
        const Caption *caption = rulebase_caption(rulebase, rulebase_symbol(rulebase, id)->entry);
        buffer_add(out, "# ");
        quote_comment(out, rulebase_prose(rulebase, caption->prompt));
        buffer_format(out, " (%s%s)\n", state.flavor, state.active ? "" : ", inactive");
    }
    buffer_format(out, "cdl_%s %s {\n", state.kind, rulebase_symbol_name(rulebase, id));
    if (is_answered || (!is_whole && !inference))
        add_value(rulebase, id, "user_value", own, out);
    else if (is_whole)
        add_value(rulebase, id, "# user_value", own, out);
    if (inference && (is_whole || !is_answered))
        add_value(rulebase, id, "inferred_value", inference->value, out);
    buffer_add(out, "};\n");
}

void ecos_write_savefile(const Engine *engine, const bool *only, Buffer *out)
{
    const Rulebase *rulebase = engine_rulebase(engine);
    buffer_add(out, only ? "" : SAVEFILE_HEADING "\n");
    buffer_add(out, preamble);
    add_configuration(rulebase, out);
    array_each (const Entry, entry, &rulebase->entries) {
        const SymbolId id = entry->symbol;
        if (id != NONE && rulebase_symbol(rulebase, id)->flags & SYMBOL_QUESTION &&
            (!only || only[id]))
            add_node(engine, id, !only, out);
    }
}
