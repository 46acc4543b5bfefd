/* Kconfig's files, byte for byte as Linux writes them: .config, its minimal form, and autoconf.h.
 */
#include "common/quote.h"
#include "interpreter/files/assignments.h"

#include <string.h>

static const char notice[] = "Automatically generated file; DO NOT EDIT.";

static const char *parse_value(const Rulebase *rulebase, SymbolId symbol, const char *text,
                               Value *value)
{
    if (strchr(text, '\n'))
        return "a .config cannot hold a line break";
    return assignments_parse_value(rulebase, symbol, text, true, value);
}

/* A whole saved file lists what followed from its answers too. In a fragment, all is asked for. */
static Items read_dotconfig(Arena *arena, const Rulebase *rulebase, const Source *source)
{
    enum { HEADING_SIZE = 200 };
    const char *heading = arena_copy(arena, source->text, strnlen(source->text, HEADING_SIZE));
    const AssignmentSyntax syntax = {
        &dotconfig_format, .not_set_is_n = true, .forgives_tails = true,
        .skips_derived = strstr(heading, "# Automatically generated") != NULL};
    return assignments_read(arena, rulebase, source, syntax);
}

static void add_setting(const Engine *engine, SymbolId symbol, Buffer *out)
{
    const Rulebase *rulebase = engine_rulebase(engine);
    const Type type = rulebase_symbol(rulebase, symbol)->type;
    const Value value = engine_value(engine, symbol);
    if (value == VALUE_N) {
        buffer_add(out, "# ");
        assignments_add_name(out, rulebase, symbol);
        buffer_add(out, " is not set\n");
        return;
    }
    assignments_add_name(out, rulebase, symbol);
    buffer_put(out, '=');
    if (type == TYPE_STRING)
        quote_escaping(out, value_spelling(rulebase->values, value, type), "\"\\");
    else
        buffer_add(out, value_spelling(rulebase->values, value, type));
    buffer_put(out, '\n');
}

/* Whether the entry is where its symbol is written: at the first definition, if it is saved. */
static bool writes_symbol(const Engine *engine, const Entry *entry, bool *seen)
{
    if (entry->kind != ENTRY_SYMBOL || seen[entry->symbol])
        return false;
    seen[entry->symbol] = true;
    return engine_is_saved(engine, entry->symbol);
}

/* Writes the ends of the menus that the entry is the last in. Returns whether there were any. */
static bool add_menu_ends(const Engine *engine, EntryId last, Buffer *out)
{
    const Rulebase *rulebase = engine_rulebase(engine);
    bool ended = false;
    for (const Entry *entry = rulebase_entry(rulebase, last);
         entry->depth > 0 && entry->end == last + 1;
         entry = rulebase_entry(rulebase, entry->parent)) {
        if (entry->kind == ENTRY_MENU && engine_holds(engine, entry->visible)) {
            buffer_format(out, "# end of %s\n", rulebase_name(rulebase, entry->title));
            ended = true;
        }
    }
    return ended;
}

static void write_dotconfig(const Engine *engine, const bool *only, Buffer *out)
{
    const Rulebase *rulebase = engine_rulebase(engine);
    bool *seen = arena_new(out->arena, bool, rulebase->symbols.count);
    bool follows_menu = false;
    if (!only)
        buffer_format(out, "#\n# %s\n# %s\n#\n", notice,
                      rulebase_name(rulebase, rulebase->heading.banner));
    for (EntryId id = 1; id < rulebase->entries.count; id++) {
        const Entry *entry = rulebase_entry(rulebase, id);
        const bool has_title = entry->kind == ENTRY_MENU || entry->kind == ENTRY_COMMENT;
        if (has_title && !only && engine_holds(engine, entry->visible)) {
            buffer_format(out, "\n#\n# %s\n#\n", rulebase_name(rulebase, entry->title));
            follows_menu = false;
        } else if (writes_symbol(engine, entry, seen) && (!only || only[entry->symbol])) {
            if (follows_menu)
                buffer_put(out, '\n');
            add_setting(engine, entry->symbol, out);
            follows_menu = false;
        }
        follows_menu |= !only && add_menu_ends(engine, id, out);
    }
}

static void add_macro(const Engine *engine, SymbolId symbol, Buffer *out)
{
    const Rulebase *rulebase = engine_rulebase(engine);
    const Type type = rulebase_symbol(rulebase, symbol)->type;
    const Value value = engine_value(engine, symbol);
    const char *spelling =
        value_is_trit(value) ? "1" : value_spelling(rulebase->values, value, type);
    buffer_add(out, "#define ");
    assignments_add_name(out, rulebase, symbol);
    buffer_add(out, value == VALUE_M ? "_MODULE " : " ");
    if (type == TYPE_HEX && !strpbrk(spelling, "xX-"))
        buffer_add(out, "0x");
    (type == TYPE_STRING ? quote_c : buffer_add)(out, spelling);
    buffer_put(out, '\n');
}

static void write_autoconf(const Engine *engine, const char *path, Outputs *outputs)
{
    const Rulebase *rulebase = engine_rulebase(engine);
    Buffer *out = output_add(outputs, path);
    bool *seen = arena_new(out->arena, bool, rulebase->symbols.count);
    buffer_format(out, "/*\n * %s\n * ", notice);
    quote_comment(out, rulebase_name(rulebase, rulebase->heading.banner));
    buffer_add(out, "\n */\n");
    array_each (const Entry, entry, &rulebase->entries)
        if (writes_symbol(engine, entry, seen) && engine_value(engine, entry->symbol) != VALUE_N)
            add_macro(engine, entry->symbol, out);
}

const Format dotconfig_format = {.usual_name = ".config",
                                 .parse_value = parse_value,
                                 .read = read_dotconfig,
                                 .write = write_dotconfig,
                                 .write_macros = write_autoconf};
