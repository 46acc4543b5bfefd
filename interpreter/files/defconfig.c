/* CML2's files: the defconfig, which sh can source, and the macrofile for C. */
#include "common/quote.h"
#include "interpreter/files/assignments.h"
#include "interpreter/files/defconfig_selection.h"
#include "interpreter/files/title.h"

#include <string.h>

/* A private answer stands in a comment, so that the build does not see it but a reload does. */
static const char private_mark[] = "# private ";

typedef struct Writer {
    const Engine *engine;
    const Rulebase *rulebase;
    const bool *is_listed; /* by symbol */
    bool is_minimal;
    bool is_for_make;
    Buffer *out;
    const char *heading_format[2]; /* what goes before and after a title */
    void (*add_symbol)(const struct Writer *writer, SymbolId symbol);
} Writer;

/* A question that the rules never save. */
static bool is_private(const Rulebase *rulebase, SymbolId id)
{
    const Symbol *symbol = rulebase_symbol(rulebase, id);
    return symbol->flags & SYMBOL_QUESTION && symbol->saved == NODE_N;
}

static const char *parse_value(const Rulebase *rulebase, SymbolId symbol, const char *text,
                               Value *value)
{
    if (is_private(rulebase, symbol) && strchr(text, '\n'))
        return "a private answer is saved in a comment, which cannot hold a line break";
    return assignments_parse_value(rulebase, symbol, text, false, value);
}

static const char *parse_value_for_make(const Rulebase *rulebase, SymbolId symbol, const char *text,
                                        Value *value)
{
    return strchr(text, '\n') ? "make cannot read a line break in a string"
                              : parse_value(rulebase, symbol, text, value);
}

static Items read_as(const Format *format, Arena *arena, const Rulebase *rulebase,
                     const Source *source)
{
    const AssignmentSyntax syntax = {format,
                                     .like_shell = true,
                                     .skips_derived = true,
                                     .has_heading = assignments_have_heading(source),
                                     .like_make = format == &defconfig_for_make_format,
                                     .mark = private_mark};
    Items items = assignments_read(arena, rulebase, source, syntax);
    title_check(arena, rulebase, source, &items);
    return items;
}

static Items read_for_shell(Arena *arena, const Rulebase *rulebase, const Source *source)
{
    return read_as(&defconfig_format, arena, rulebase, source);
}

static Items read_for_make(Arena *arena, const Rulebase *rulebase, const Source *source)
{
    return read_as(&defconfig_for_make_format, arena, rulebase, source);
}

static void add_heading(const Writer *writer, const char *title)
{
    buffer_add(writer->out, writer->heading_format[0]);
    quote_comment(writer->out, title);
    buffer_add(writer->out, writer->heading_format[1]);
}

/* Writes the questions in menu order. A menu's title comes before each run of its symbols. */
static void add_questions(const Writer *writer)
{
    const Rulebase *rulebase = writer->rulebase;
    EntryId *menu_of = arena_new(writer->out->arena, EntryId, rulebase->entries.count);
    EntryId titled = 0;
    for (EntryId id = 1; id < rulebase->entries.count; id++) {
        const Entry *entry = rulebase_entry(rulebase, id);
        menu_of[id] = entry->symbol == NONE ? id : menu_of[entry->parent];
        if (entry->symbol == NONE || !writer->is_listed[entry->symbol])
            continue;
        if (titled != menu_of[id] && !writer->is_minimal)
            add_heading(writer,
                        rulebase_name(rulebase, rulebase_entry(rulebase, menu_of[id])->title));
        titled = menu_of[id];
        writer->add_symbol(writer, entry->symbol);
    }
}

static void add_all(const Writer *writer)
{
    add_questions(writer);
    bool titled = writer->is_minimal;
    for (SymbolId symbol = 0; symbol < writer->rulebase->symbols.count; symbol++) {
        if (rulebase_symbol(writer->rulebase, symbol)->entry != NONE || !writer->is_listed[symbol])
            continue;
        if (!titled)
            add_heading(writer, "Derived symbols");
        titled = true;
        writer->add_symbol(writer, symbol);
    }
}

/* Make expands references and passes the quotes on to sh. A `#` is escaped outside the quotes. */
static void quote_for_make(Buffer *out, const char *text)
{
    for (;; text++) {
        const size_t length = strcspn(text, "#");
        quote_escaping(out, arena_copy(out->arena, text, length), "\"\\`");
        text += length;
        if (!*text)
            return;
        buffer_add(out, "\\#");
    }
}

/* Make would take blanks before a comment as part of the value, so there labels come first. */
static void add_labels(const Writer *writer, Name labels, const char *before, const char *after)
{
    if (!labels)
        return;
    buffer_add(writer->out, before);
    quote_comment(writer->out, rulebase_name(writer->rulebase, labels));
    buffer_add(writer->out, after);
}

/* An n that nobody set is only a comment, so that a later default can still change it. */
static void add_assignment(const Writer *writer, SymbolId id)
{
    const Rulebase *rulebase = writer->rulebase;
    const Symbol *symbol = rulebase_symbol(rulebase, id);
    const Value value = engine_value(writer->engine, id);
    const char *spelling = value_spelling(rulebase->values, value, symbol->type);
    const bool is_unset = value == VALUE_N && !writer->is_minimal &&
                          symbol->flags & SYMBOL_QUESTION && !engine_is_set(writer->engine, id);
    Buffer *out = writer->out;
    if (writer->is_for_make)
        add_labels(writer, symbol->labels, "# ", ":\n");
    buffer_add(out, is_unset ? "# " : is_private(rulebase, id) ? private_mark : "");
    assignments_add_name(out, rulebase, id);
    buffer_add(out, is_unset ? " is not set" : "=");
    if (symbol->type == TYPE_STRING || value_is_fault(value))
        (writer->is_for_make ? quote_for_make : quote_shell)(out, spelling);
    else if (!is_unset)
        buffer_add(out, spelling);
    if (!writer->is_for_make)
        add_labels(writer, symbol->labels, "\t# ", "");
    buffer_put(out, '\n');
}

static const bool *select_for_defconfig(Arena *arena, const Engine *engine)
{
    const Rulebase *rulebase = engine_rulebase(engine);
    bool *is_listed = defconfig_select(arena, engine, false);
    for (SymbolId id = 0; id < rulebase->symbols.count; id++)
        is_listed[id] |= is_private(rulebase, id) && engine_is_set(engine, id);
    return is_listed;
}

static void write_as(bool is_for_make, const Engine *engine, const bool *only, Buffer *out)
{
    const Rulebase *rulebase = engine_rulebase(engine);
    const Writer writer = {engine,
                           rulebase,
                           only ? only : select_for_defconfig(out->arena, engine),
                           only != NULL,
                           is_for_make,
                           out,
                           {"\n#\n# ", "\n#\n"},
                           add_assignment};
    if (!only) {
        buffer_add(out, "#\n# Automatically generated by cmlconfigure\n# ");
        quote_comment(out, rulebase_name(rulebase, rulebase->heading.banner));
        buffer_add(out, "\n#\n");
    }
    add_all(&writer);
}

static void write_for_shell(const Engine *engine, const bool *only, Buffer *out)
{
    write_as(false, engine, only, out);
}

static void write_for_make(const Engine *engine, const bool *only, Buffer *out)
{
    write_as(true, engine, only, out);
}

static bool has_label(const char *labels, const char *label)
{
    for (size_t length; (length = strcspn(labels, ", ")) > 0; labels += strspn(labels, ", ")) {
        if (length == strlen(label) && memcmp(labels, label, length) == 0)
            return true;
        labels += length;
    }
    return false;
}

static bool is_labelled_private(const Rulebase *rulebase, SymbolId symbol)
{
    return has_label(rulebase_name(rulebase, rulebase_symbol(rulebase, symbol)->labels), "PRIVATE");
}

static const bool *select_for_build(Arena *arena, const Engine *engine)
{
    const Rulebase *rulebase = engine_rulebase(engine);
    bool *is_listed = defconfig_select(arena, engine, true);
    for (SymbolId id = 0; id < rulebase->symbols.count; id++)
        is_listed[id] &= !is_labelled_private(rulebase, id);
    return is_listed;
}

static void add_macro(const Writer *writer, SymbolId id)
{
    const Engine *engine = writer->engine;
    const Rulebase *rulebase = writer->rulebase;
    Buffer *out = writer->out;
    const Symbol *symbol = rulebase_symbol(rulebase, id);
    const Value value = engine_value(engine, id);
    if (is_labelled_private(rulebase, id))
        return;
    if (value == VALUE_N || value == VALUE_M) {
        buffer_add(out, "#undef ");
        assignments_add_name(out, rulebase, id);
        buffer_put(out, '\n');
    }
    if (value == VALUE_N)
        return;
    buffer_add(out, "#define ");
    assignments_add_name(out, rulebase, id);
    buffer_add(out, value == VALUE_M ? "_MODULE " : " ");
    const char *spelling =
        value_is_trit(value) ? "1" : value_spelling(rulebase->values, value, symbol->type);
    (symbol->type == TYPE_STRING || value_is_fault(value) ? quote_c : buffer_add)(out, spelling);
    buffer_put(out, '\n');
}

static void write_macrofile(const Engine *engine, const char *path, Outputs *outputs)
{
    const Rulebase *rulebase = engine_rulebase(engine);
    Buffer *out = output_add(outputs, path);
    const Writer writer = {engine,
                           rulebase,
                           defconfig_select(out->arena, engine, true),
                           .out = out,
                           .heading_format = {"\n/* ", " */\n"},
                           .add_symbol = add_macro};
    buffer_add(out, "/*\n * Automatically generated by cmlconfigure\n * ");
    quote_comment(out, rulebase_name(rulebase, rulebase->heading.banner));
    buffer_add(out, "\n */\n");
    add_all(&writer);
}

const Format defconfig_format = {.usual_name = "config.out",
                                 .parse_value = parse_value,
                                 .read = read_for_shell,
                                 .write = write_for_shell,
                                 .write_macros = write_macrofile,
                                 .select_for_build = select_for_build};

const Format defconfig_for_make_format = {.usual_name = "config.out",
                                          .parse_value = parse_value_for_make,
                                          .read = read_for_make,
                                          .write = write_for_make,
                                          .write_macros = write_macrofile,
                                          .select_for_build = select_for_build};
