/* Writes the C header of a Kconfig configuration. */
#include "interpreter/files/dotconfig.h"

#include "common/quote.h"

#include <stdlib.h>
#include <string.h>

typedef struct {
    const char *old_name;
    const Rename *rename;
} Alias;

static void add_heading(const Rulebase *rulebase, Buffer *out)
{
    const Annotation *heading = dotconfig_annotation(rulebase, SAVING_HEADER_HEADING);
    if (heading) {
        buffer_add(out, rulebase_name(rulebase, heading->text));
        return;
    }
    buffer_add(out, "/*\n * " DOTCONFIG_NOTICE "\n * ");
    quote_comment(out, rulebase_name(rulebase, rulebase->heading.banner));
    buffer_add(out, "\n */\n");
}

static void add_macro(const Rulebase *rulebase, SymbolId symbol, Value value, Buffer *out)
{
    const Type type = rulebase_symbol(rulebase, symbol)->type;
    const char *spelling = value == VALUE_N       ? "0"
                           : value_is_trit(value) ? "1"
                                                  : dotconfig_spelling(rulebase, value, type);
    const bool is_zero =
        !*spelling && type_is_numeric(type) &&
        dotconfig_has(rulebase, type == TYPE_HEX ? SAVING_ZERO_MACROS
                                                 : SAVING_ZERO_MACROS | SAVING_EVERY_MACRO);
    buffer_add(out, "#define ");
    assignments_add_name(out, rulebase, symbol);
    buffer_add(out, value == VALUE_M ? "_MODULE " : " ");
    buffer_add(out, is_zero ? "0" : dotconfig_radix_mark(spelling, type));
    if (type == TYPE_STRING && dotconfig_has(rulebase, SAVING_VERBATIM_STRINGS))
        quote_escaping(out, spelling, "");
    else
        (type == TYPE_STRING ? quote_c : buffer_add)(out, spelling);
    buffer_put(out, '\n');
}

/* BusyBox's code tests these in plain C. A string or a number counts as enabled. */
static void add_enable_macros(const Rulebase *rulebase, SymbolId symbol, Value value, Buffer *out)
{
    const char *prefix = rulebase_name(rulebase, rulebase->heading.prefix);
    const char *name = rulebase_symbol_name(rulebase, symbol);
    if (value == VALUE_N) {
        buffer_format(out,
                      "#undef %s%s\n#define ENABLE_%s 0\n#define IF_%s(...)\n"
                      "#define IF_NOT_%s(...) __VA_ARGS__\n",
                      prefix, name, name, name, name);
        return;
    }
    add_macro(rulebase, symbol, value, out);
    if (value != VALUE_M)
        buffer_format(out,
                      "#define ENABLE_%s 1\n#ifdef MAKE_SUID\n"
                      "# define IF_%s(...) __VA_ARGS__ \"%s%s\"\n#else\n"
                      "# define IF_%s(...) __VA_ARGS__\n#endif\n#define IF_NOT_%s(...)\n",
                      name, name, prefix, name, name, name);
}

static void add_title(const Rulebase *rulebase, const Entry *entry, Buffer *out)
{
    buffer_add(out, "\n/*\n * ");
    quote_comment(out, rulebase_name(rulebase, entry->title));
    buffer_add(out, "\n */\n");
}

static int compare_aliases(const void *a, const void *b)
{
    return strcmp(((const Alias *)a)->old_name, ((const Alias *)b)->old_name);
}

/* Defines each old name as the new one, if that has a value. */
static void add_aliases(const Engine *engine, Buffer *out)
{
    const Rulebase *rulebase = engine_rulebase(engine);
    ARRAY(Alias) aliases = {0};
    array_each (const Rename, rename, &rulebase->renames) {
        const Value value = engine_value(engine, rename->symbol);
        if (value != VALUE_N && value != VALUE_EMPTY)
            array_push(out->arena, &aliases,
                       (Alias){rulebase_name(rulebase, rename->old_name), rename});
    }
    if (aliases.count == 0)
        return;
    qsort(aliases.items, aliases.count, sizeof *aliases.items, compare_aliases);
    buffer_add(out, "\n/* List of deprecated options */\n");
    array_each (const Alias, alias, &aliases) {
        buffer_format(out, "#define %s%s %s", rulebase_name(rulebase, rulebase->heading.prefix),
                      alias->old_name, alias->rename->is_inverted ? "!" : "");
        assignments_add_name(out, rulebase, alias->rename->symbol);
        buffer_put(out, '\n');
    }
}

static void add_named_choices(const Engine *engine, Buffer *out)
{
    const Rulebase *rulebase = engine_rulebase(engine);
    array_each (const Annotation, choice, &rulebase->annotations)
        if (choice->kind == SAVING_NAMED_CHOICE)
            buffer_format(
                out, "#define %s%s %d\n", rulebase_name(rulebase, rulebase->heading.prefix),
                rulebase_name(rulebase, choice->text), engine_holds(engine, choice->node));
}

bool dotconfig_has_negatives(const Rulebase *rulebase)
{
    return dotconfig_has(rulebase, SAVING_NEGATIVES) && getenv("KCONFIG_NEGATIVES");
}

bool dotconfig_has_macro(const Engine *engine, SymbolId symbol, bool has_negatives)
{
    const Symbol *record = rulebase_symbol(engine_rulebase(engine), symbol);
    if (has_negatives && record->type != TYPE_STRING && !(record->flags & SYMBOL_ANONYMOUS))
        return true;
    return engine_is_saved(engine, symbol) && engine_value(engine, symbol) != VALUE_N;
}

void dotconfig_write_header(const Engine *engine, const char *path, Outputs *outputs)
{
    const Rulebase *rulebase = engine_rulebase(engine);
    const bool has_enables = dotconfig_has(rulebase, SAVING_ENABLE_MACROS);
    const bool has_every_macro = dotconfig_has(rulebase, SAVING_EVERY_MACRO);
    const bool has_negatives = dotconfig_has_negatives(rulebase);
    Buffer *out = output_add(outputs, path);
    bool *seen = arena_new(out->arena, bool, rulebase->symbols.count);
    add_heading(rulebase, out);
    array_each (const Entry, entry, &rulebase->entries) {
        if (has_enables && dotconfig_shows_title(engine, entry))
            add_title(rulebase, entry, out);
        if (!dotconfig_is_place_of_symbol(rulebase, entry, seen))
            continue;
        const Value value = engine_value(engine, entry->symbol);
        if (has_enables)
            add_enable_macros(rulebase, entry->symbol, value, out);
        else if (has_every_macro || dotconfig_has_macro(engine, entry->symbol, has_negatives))
            add_macro(rulebase, entry->symbol, value, out);
    }
    if (has_negatives)
        add_named_choices(engine, out);
    if (dotconfig_has(rulebase, SAVING_OLD_NAMES))
        add_aliases(engine, out);
}
