/*
 * Compares the target, template and packages that a savefile names with those that were compiled.
 * The rulebase decides what is loaded, so every difference gets a message.
 */
#include "common/text.h"
#include "interpreter/files/ecos.h"

#include <string.h>

typedef struct {
    Arena *arena;
    const Rulebase *rulebase;
    Savefile *file;
    Items *items;
    bool is_replaced[ORIGIN_COUNT]; /* the file is whole, and has another target or template */
    const SavedPackage **listed;    /* by symbol: the file's line for that package, or NULL */
} Comparison;

static void report(const Comparison *comparison, ItemKind kind, Position at, const char *text)
{
    array_push(comparison->arena, comparison->items, (Item){kind, NONE, NONE, at, text});
}

/* The first annotation of that kind and label, and of that text unless it is NULL. */
static const char *find_text(const Rulebase *rulebase, EcosAnnotation kind, const char *label,
                             const char *text)
{
    array_each (const Annotation, field, &rulebase->annotations)
        if (field->kind == kind && strcmp(rulebase_name(rulebase, field->label), label) == 0 &&
            (!text || strcmp(rulebase_name(rulebase, field->text), text) == 0))
            return rulebase_name(rulebase, field->text);
    return NULL;
}

static void compare_origin(Comparison *comparison, PackageOrigin origin, Word saved)
{
    const OriginWords *words = &origin_words[origin];
    const char *compiled = find_text(comparison->rulebase, ECOS_FIELD, words->field, NULL);
    if (!saved.text || (compiled && strcmp(saved.text, compiled) == 0) ||
        find_text(comparison->rulebase, ECOS_ALIAS, words->field, saved.text))
        return;
    comparison->is_replaced[origin] = comparison->file->is_whole && compiled;
    const char *outcome =
        comparison->is_replaced[origin]
            ? string_format(comparison->arena,
                            "; the packages that came with %s go, and their values with them",
                            saved.text)
            : "";
    report(comparison, ITEM_WARNING, saved.position,
           string_format(comparison->arena,
                         "this file is for the %s %s, but the rulebase is for %s%s", words->noun,
                         saved.text, compiled ? compiled : "none", outcome));
}

static void compare_description(const Comparison *comparison)
{
    const Word saved = comparison->file->description;
    if (comparison->file->is_whole && saved.text && *saved.text &&
        !find_text(comparison->rulebase, ECOS_FIELD, "description", saved.text))
        report(comparison, ITEM_NOTE, saved.position,
               "this description is kept only by cmlcompile --savefile");
}

static void find_listed_packages(const Comparison *comparison)
{
    array_each (const SavedPackage, package, &comparison->file->packages) {
        const char *name = package->name.text;
        const SymbolId symbol = rulebase_find(comparison->rulebase, name, strlen(name));
        if (symbol != NONE) {
            comparison->listed[symbol] = package;
            array_push(comparison->arena, comparison->items,
                       (Item){ITEM_MENTION, .symbol = symbol});
        } else if (!comparison->is_replaced[package->origin]) {
            report(comparison, ITEM_MALFORMED, package->name.position,
                   "this package is loaded only by cmlcompile --savefile");
        }
    }
}

/* A list that a tool wrote is complete, and only a tool says where its packages came from. */
static bool lists_every_package(const Savefile *file)
{
    array_each (const SavedPackage, package, &file->packages)
        if (file->is_whole || package->origin != ORIGIN_USER)
            return true;
    return false;
}

static bool is_package_line(const Annotation *annotation)
{
    return annotation->kind == ECOS_PACKAGE && annotation->symbol != NONE;
}

static PackageOrigin compiled_origin(const Rulebase *rulebase, const Annotation *package)
{
    const PackageOrigin origin = origin_of_flag(rulebase_name(rulebase, package->label));
    return origin == ORIGIN_COUNT ? ORIGIN_USER : origin;
}

static void compare_packages(const Comparison *comparison)
{
    const Rulebase *rulebase = comparison->rulebase;
    const Savefile *file = comparison->file;
    Buffer missing = {.arena = comparison->arena};
    array_each (const Annotation, loaded, &rulebase->annotations) {
        if (!is_package_line(loaded))
            continue;
        const SavedPackage *saved = comparison->listed[loaded->symbol];
        const char *name = rulebase_symbol_name(rulebase, loaded->symbol);
        const char *version = rulebase_name(rulebase, loaded->text);
        if (!saved && !comparison->is_replaced[compiled_origin(rulebase, loaded)])
            buffer_format(&missing, "%s%s", missing.count > 0 ? ", " : "", name);
        else if (saved && saved->version && strcmp(saved->version, version) != 0 &&
                 !comparison->is_replaced[saved->origin])
            report(comparison, ITEM_WARNING, saved->name.position,
                   string_format(comparison->arena, "the rulebase has version %s of %s, not %s",
                                 version, name, saved->version));
    }
    if (missing.count > 0 && lists_every_package(file))
        report(comparison, ITEM_WARNING, file->packages.items[0].name.position,
               string_format(comparison->arena,
                             "the rulebase also has %s, which this list leaves out; only "
                             "cmlcompile --savefile, given a whole .ecc file, removes a package",
                             buffer_text(&missing)));
}

/*
 * By symbol: what brought its package, as the file has it. A package that the file lacks counts
 * as the rulebase has it, since two boards' packages can define the same option.
 */
static PackageOrigin *saved_origins(const Comparison *comparison)
{
    const Rulebase *rulebase = comparison->rulebase;
    PackageOrigin *origins = arena_new(comparison->arena, PackageOrigin, rulebase->symbols.count);
    bool *is_package = arena_new(comparison->arena, bool, rulebase->symbols.count);
    array_each (const Annotation, loaded, &rulebase->annotations) {
        if (!is_package_line(loaded))
            continue;
        const SavedPackage *saved = comparison->listed[loaded->symbol];
        origins[loaded->symbol] = saved ? saved->origin : compiled_origin(rulebase, loaded);
        is_package[loaded->symbol] = true;
    }
    /* A package's nodes are the symbols that follow it. */
    for (SymbolId symbol = 1; symbol < rulebase->symbols.count; symbol++)
        if (!is_package[symbol])
            origins[symbol] = origins[symbol - 1];
    return origins;
}

static PackageOrigin origin_of_preset(const Rulebase *rulebase, const Preset *preset)
{
    return text_ends_with(rulebase_name(rulebase, preset->file), ".ect") ? ORIGIN_TEMPLATE
                                                                         : ORIGIN_TARGET;
}

/* The value that the rulebase's target or template gives in place of a saved one, or NULL. */
static const Preset *rival_of(const Rulebase *rulebase, SymbolId symbol, const SavedValue *saved)
{
    const Preset *last = NULL;
    array_each (const Preset, preset, &rulebase->presets)
        if (preset->symbol == symbol && preset->is_answer != saved->is_inferred)
            last = preset;
    return last;
}

/*
 * As in ecosconfig, a value goes with its package, and gives way to the new target's or template's.
 */
static bool carries_over(const Comparison *comparison, const SavedValue *saved,
                         const PackageOrigin *origins)
{
    const Rulebase *rulebase = comparison->rulebase;
    const SymbolId symbol = rulebase_find(rulebase, saved->name, strlen(saved->name));
    if (symbol == NONE)
        return true;
    const Preset *rival = rival_of(rulebase, symbol, saved);
    const bool is_overruled = rival && comparison->is_replaced[origin_of_preset(rulebase, rival)];
    if (!is_overruled && !comparison->is_replaced[origins[symbol]])
        return true;

    Value value;
    if (saved->is_inferred ||
        (rival && !savefile_value(rulebase, symbol, saved, &value) && value == rival->value))
        return false;
    const char *reason = is_overruled
                             ? string_format(comparison->arena, "the new %s sets it",
                                             origin_words[origin_of_preset(rulebase, rival)].noun)
                             : string_format(comparison->arena, "its package came with the old %s",
                                             origin_words[origins[symbol]].noun);
    array_push(comparison->arena, comparison->items,
               (Item){ITEM_UNFIT, symbol, NONE, saved->position, reason});
    return false;
}

static void drop_replaced_values(const Comparison *comparison)
{
    Savefile *file = comparison->file;
    const PackageOrigin *origins = saved_origins(comparison);
    uint32_t kept = 0;
    array_each (const SavedValue, saved, &file->values)
        if (carries_over(comparison, saved, origins))
            file->values.items[kept++] = *saved;
    file->values.count = kept;
}

void ecos_compare_selection(Arena *arena, const Rulebase *rulebase, Savefile *file, Items *items)
{
    Comparison comparison = {arena, rulebase, file, items,
                             .listed =
                                 arena_new(arena, const SavedPackage *, rulebase->symbols.count)};
    compare_description(&comparison);
    compare_origin(&comparison, ORIGIN_TARGET, file->target);
    compare_origin(&comparison, ORIGIN_TEMPLATE, file->template_name);
    find_listed_packages(&comparison);
    compare_packages(&comparison);
    if (comparison.is_replaced[ORIGIN_TARGET] || comparison.is_replaced[ORIGIN_TEMPLATE])
        drop_replaced_values(&comparison);
}
