/* Writes .config and its minimal form. */
#include "interpreter/files/dotconfig.h"

#include "common/quote.h"

#include <string.h>

typedef struct {
    const Engine *engine;
    const Rulebase *rulebase;
    Buffer *out;
    bool says_n;      /* as `=n`, and not as "is not set" */
    bool *is_default; /* by symbol: it gets a default mark. NULL if there are no marks */
} Writer;

const Annotation *dotconfig_annotation(const Rulebase *rulebase, SavingAnnotation kind)
{
    array_each (const Annotation, annotation, &rulebase->annotations)
        if (annotation->kind == kind)
            return annotation;
    return NULL;
}

const EntryId *dotconfig_choices(Arena *arena, const Rulebase *rulebase)
{
    EntryId *choice_of = array_of_none(arena, rulebase->symbols.count);
    Dictionary names = {0};
    EntryId *firsts = array_of_none(arena, rulebase->entries.count); /* by name */
    for (EntryId id = 1; id < rulebase->entries.count; id++) {
        const Entry *entry = rulebase_entry(rulebase, id);
        const Entry *parent = rulebase_entry(rulebase, entry->parent);
        if (entry->kind != ENTRY_SYMBOL || parent->kind != ENTRY_CHOICE)
            continue;
        const char *name = rulebase_name(rulebase, parent->title);
        const uint32_t number = dictionary_add(arena, &names, name, strlen(name));
        if (firsts[number] == NONE)
            firsts[number] = entry->parent;
        choice_of[entry->symbol] = *name ? firsts[number] : entry->parent;
    }
    return choice_of;
}

bool dotconfig_shows_title(const Engine *engine, const Entry *entry)
{
    return (entry->kind == ENTRY_MENU || entry->kind == ENTRY_COMMENT) && entry->depth > 0 &&
           engine_holds(engine, entry->visible);
}

bool dotconfig_is_place_of_symbol(const Rulebase *rulebase, const Entry *entry, bool *seen)
{
    if (entry->kind != ENTRY_SYMBOL || seen[entry->symbol])
        return false;
    seen[entry->symbol] = !dotconfig_has(rulebase, SAVING_HIDDEN_SYMBOLS);
    return true;
}

const char *dotconfig_spelling(const Rulebase *rulebase, Value value, Type type)
{
    const bool must_be_number =
        type == TYPE_DECIMAL && dotconfig_has(rulebase, SAVING_HIDDEN_SYMBOLS);
    return must_be_number && value == VALUE_EMPTY ? "0"
                                                  : value_spelling(rulebase->values, value, type);
}

const char *dotconfig_radix_mark(const char *spelling, Type type)
{
    const bool has_mark = spelling[0] == '0' && (spelling[1] == 'x' || spelling[1] == 'X');
    return type == TYPE_HEX && !has_mark && *spelling != '-' ? "0x" : "";
}

static bool is_answered(const Engine *engine, SymbolId symbol)
{
    const Binding *binding = engine_binding(engine, symbol);
    return binding && binding->cause == CAUSE_ANSWER &&
           rulebase_symbol(engine_rulebase(engine), symbol)->flags & SYMBOL_QUESTION;
}

bool *dotconfig_find_defaults(const Engine *engine, Arena *arena)
{
    const Rulebase *rulebase = engine_rulebase(engine);
    bool *is_picked = arena_new(arena, bool, rulebase->entries.count);
    bool *is_default = arena_new(arena, bool, rulebase->symbols.count);
    const EntryId *choice_of = dotconfig_choices(arena, rulebase);
    for (SymbolId id = 0; id < rulebase->symbols.count; id++)
        if (choice_of[id] != NONE && is_answered(engine, id) &&
            engine_binding(engine, id)->value == VALUE_Y)
            is_picked[choice_of[id]] = true;
    for (SymbolId id = 0; id < rulebase->symbols.count; id++)
        is_default[id] =
            !is_answered(engine, id) && (choice_of[id] == NONE || !is_picked[choice_of[id]]);
    array_each (const Annotation, annotation, &rulebase->annotations)
        if (dotconfig_has(rulebase, SAVING_DEFAULT_MARKS) && annotation->kind == SAVING_OVERRULED &&
            annotation->symbol != NONE)
            is_default[annotation->symbol] |= engine_holds(engine, annotation->node);
    return is_default;
}

static void add_line(const Writer *writer, Name name, Type type, Value value, bool marks_radix)
{
    const Rulebase *rulebase = writer->rulebase;
    Buffer *out = writer->out;
    const bool is_comment = value == VALUE_N && !writer->says_n;
    const char *spelling = dotconfig_spelling(rulebase, value, type);
    if (is_comment)
        buffer_add(out, "# ");
    buffer_add(out, rulebase_name(rulebase, rulebase->heading.prefix));
    buffer_add(out, rulebase_name(rulebase, name));
    buffer_add(out, is_comment ? " is not set" : "=");
    if (marks_radix)
        buffer_add(out, dotconfig_radix_mark(spelling, type));
    if (type == TYPE_STRING)
        quote_escaping(out, spelling,
                       dotconfig_has(rulebase, SAVING_VERBATIM_STRINGS) ? "" : "\"\\");
    else if (!is_comment)
        buffer_add(out, spelling);
    buffer_put(out, '\n');
}

static void add_setting(const Writer *writer, SymbolId id)
{
    const Symbol *symbol = rulebase_symbol(writer->rulebase, id);
    if (writer->is_default && writer->is_default[id])
        buffer_add(writer->out, DOTCONFIG_DEFAULT_MARK "\n");
    add_line(writer, symbol->name, symbol->type, engine_value(writer->engine, id), false);
}

static bool writes_symbol(const Writer *writer, const Entry *entry, bool *seen)
{
    return dotconfig_is_place_of_symbol(writer->rulebase, entry, seen) &&
           (engine_is_saved(writer->engine, entry->symbol) ||
            dotconfig_has(writer->rulebase, SAVING_HIDDEN_SYMBOLS));
}

/* Writes the ends of the menus that the entry is the last in. Returns whether there were any. */
static bool add_menu_ends(const Writer *writer, EntryId last)
{
    const Rulebase *rulebase = writer->rulebase;
    const Entry *innermost = rulebase_entry(rulebase, last);
    bool ended = false;
    for (const Entry *entry = innermost; entry->depth > 0 && entry->end == last + 1;
         entry = rulebase_entry(rulebase, entry->parent)) {
        if (entry->kind == ENTRY_MENU && engine_holds(writer->engine, entry->visible) &&
            !(entry == innermost && dotconfig_has(rulebase, SAVING_NO_EMPTY_MENU_ENDS))) {
            buffer_format(writer->out, "# end of %s\n", rulebase_name(rulebase, entry->title));
            ended = true;
        }
    }
    return ended;
}

static void list_renames(Index *renames_of, const void *context)
{
    const Rulebase *rulebase = context;
    for (uint32_t at = 0; at < rulebase->renames.count; at++)
        index_add(renames_of, rulebase->renames.items[at].symbol, at);
}

/* For each definition of each saved symbol, a line under each of its old names. */
static void add_old_names(const Writer *writer)
{
    const Rulebase *rulebase = writer->rulebase;
    Index renames_of;
    index_build(writer->out->arena, &renames_of, rulebase->symbols.count, list_renames, rulebase);
    bool has_started = false;
    array_each (const Entry, entry, &rulebase->entries) {
        if (entry->kind != ENTRY_SYMBOL || !engine_is_saved(writer->engine, entry->symbol))
            continue;
        const Value value = engine_value(writer->engine, entry->symbol);
        index_each (at, &renames_of, entry->symbol) {
            const Rename *rename = &rulebase->renames.items[*at];
            buffer_add(writer->out, has_started ? "" : "\n" DOTCONFIG_OLD_NAMES_START "\n");
            has_started = true;
            add_line(writer, rename->old_name, rulebase_symbol(rulebase, entry->symbol)->type,
                     rename_value(rename, value), true);
        }
    }
    buffer_add(writer->out, has_started ? DOTCONFIG_OLD_NAMES_END "\n" : "");
}

static void write_whole(const Writer *writer, bool *seen)
{
    const Rulebase *rulebase = writer->rulebase;
    const Annotation *heading = dotconfig_annotation(rulebase, SAVING_CONFIG_HEADING);
    if (heading)
        buffer_add(writer->out, rulebase_name(rulebase, heading->text));
    else
        buffer_format(writer->out, "#\n# " DOTCONFIG_NOTICE "\n# %s\n#\n",
                      rulebase_name(rulebase, rulebase->heading.banner));
    bool follows_menu = false;
    for (EntryId id = 1; id < rulebase->entries.count; id++) {
        const Entry *entry = rulebase_entry(rulebase, id);
        if (dotconfig_shows_title(writer->engine, entry)) {
            buffer_format(writer->out, "\n#\n# %s\n#\n", rulebase_name(rulebase, entry->title));
            follows_menu = false;
        } else if (writes_symbol(writer, entry, seen)) {
            if (follows_menu)
                buffer_put(writer->out, '\n');
            add_setting(writer, entry->symbol);
            follows_menu = false;
        }
        follows_menu |= !dotconfig_has(rulebase, SAVING_NO_MENU_ENDS) && add_menu_ends(writer, id);
    }
    if (dotconfig_has(rulebase, SAVING_OLD_NAMES))
        add_old_names(writer);
}

/*
 * A default that was kept from an earlier save is nobody's answer, and nor is what follows from it.
 * Any other symbol that is listed without an answer differs from its default, as a range can cause.
 */
static bool rests_on_kept_default(const Writer *writer, SymbolId symbol)
{
    const Binding *binding = engine_binding(writer->engine, symbol);
    if (binding)
        return binding->cause == CAUSE_RECALLED;
    const NodeId fallback = rulebase_symbol(writer->rulebase, symbol)->fallback;
    return writer->is_default &&
           engine_value(writer->engine, symbol) == engine_node_value(writer->engine, fallback);
}

static void write_minimal(const Writer *writer, const bool *only, bool *seen)
{
    const Rulebase *rulebase = writer->rulebase;
    const Annotation *heading = dotconfig_annotation(rulebase, SAVING_MINIMAL_HEADING);
    const Annotation *lead = dotconfig_annotation(rulebase, SAVING_MINIMAL_LEAD);
    if (heading)
        buffer_add(writer->out, rulebase_name(rulebase, heading->text));
    if (lead && lead->symbol != NONE && engine_holds(writer->engine, lead->node))
        add_setting(writer, lead->symbol);
    array_each (const Entry, entry, &rulebase->entries) {
        if (!writes_symbol(writer, entry, seen) || !only[entry->symbol])
            continue;
        seen[entry->symbol] = true;
        if (!rests_on_kept_default(writer, entry->symbol))
            add_setting(writer, entry->symbol);
    }
}

static void write_dotconfig(const Engine *engine, const bool *only, Buffer *out)
{
    const Rulebase *rulebase = engine_rulebase(engine);
    const Writer writer = {engine, rulebase, out, only && dotconfig_has(rulebase, SAVING_PLAIN_N),
                           dotconfig_has(rulebase, SAVING_DEFAULT_MARKS)
                               ? dotconfig_find_defaults(engine, out->arena)
                               : NULL};
    bool *seen = arena_new(out->arena, bool, rulebase->symbols.count);
    /* An estimate, which spares a large file from growing step by step. */
    array_reserve(out->arena, out,
                  only ? 0 : rulebase->names.count + 8 * (size_t)rulebase->symbols.count);
    if (only)
        write_minimal(&writer, only, seen);
    else
        write_whole(&writer, seen);
}

const Format dotconfig_format = {.usual_name = ".config",
                                 .parse_value = dotconfig_parse_value,
                                 .read = dotconfig_read,
                                 .reconcile = dotconfig_reconcile,
                                 .write = write_dotconfig,
                                 .write_macros = dotconfig_write_header};
