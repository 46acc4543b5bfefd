#include "compiler/renames.h"

#include "common/model/saving.h"

#include <string.h>

typedef struct {
    uint32_t old_name; /* its number in the dictionary */
    const char *new_name;
    bool is_inverted;
    Position position; /* of the new name */
} RenameLine;

typedef struct {
    Job *job;
    Rulebase *rulebase;
    ARRAY(RenameLine) lines;
    Dictionary old_names;
    Indices latest; /* by old name: the line that counts */
} Renamer;

static const char *skip_name(const char *at)
{
    while (text_is_word(*at) || *at == '-' || *at == '.' || *at == '/')
        at++;
    return at;
}

static const char *without_prefix(const Renamer *renamer, const char *start, const char *end)
{
    const char *prefix = rulebase_name(renamer->rulebase, renamer->rulebase->heading.prefix);
    const char *name = arena_copy(renamer->job->arena, start, (size_t)(end - start));
    return text_starts_with(name, prefix) && name[strlen(prefix)] ? name + strlen(prefix) : name;
}

static bool ends_line(const char *at)
{
    return *at == '\0' || *at == '\n' || *at == '#';
}

/* line = [name ["!"] name] [comment] */
static void read_line(Renamer *renamer, const Source *source, uint32_t number, const char *at)
{
    Arena *arena = renamer->job->arena;
    const char *old_start = text_skip_spaces(at);
    const char *old_end = skip_name(old_start);
    const char *sign = text_skip_spaces(old_end);
    const char *new_start = sign + (*sign == '!');
    const char *new_end = skip_name(new_start);
    const char *rest = text_skip_spaces(new_end);
    if (ends_line(old_start))
        return;
    if (old_end == old_start || new_end == new_start || !ends_line(rest)) {
        const char *wrong = old_end == old_start ? old_start : rest;
        diagnostics_error(renamer->job->diagnostics,
                          (Position){source, number, (uint32_t)(wrong - source->text)},
                          "expected an old name and then the new one, as OLD NEW or OLD !NEW");
        return;
    }
    const char *old_name = without_prefix(renamer, old_start, old_end);
    const RenameLine line = {dictionary_add(arena, &renamer->old_names, old_name, strlen(old_name)),
                             without_prefix(renamer, new_start, new_end),
                             *sign == '!',
                             {source, number, (uint32_t)(new_start - source->text)}};
    if (line.old_name == renamer->latest.count)
        array_push(arena, &renamer->latest, NONE);
    renamer->latest.items[line.old_name] = renamer->lines.count;
    array_push(arena, &renamer->lines, line);
}

static void read_file(Renamer *renamer, const char *path)
{
    const Source *source =
        inputs_read(renamer->job->inputs, path, NOWHERE, renamer->job->diagnostics);
    uint32_t number = 1;
    for (const char *at = source ? source->text : ""; *at; at += *at == '\n') {
        read_line(renamer, source, number++, at);
        at += strcspn(at, "\n");
    }
}

/*
 * A name may have been renamed again since. ESP-IDF, which also writes the old names, does not
 * follow such chains, and its lists name the symbols of every chip, so a miss is no mistake there.
 */
static Rename resolve(const Renamer *renamer, const RenameLine *line)
{
    const Rulebase *rulebase = renamer->rulebase;
    const bool follows_chains = !(rulebase->heading.saving & SAVING_OLD_NAMES);
    Rename rename = {.symbol = NONE};
    const RenameLine *link = line;
    for (unsigned steps = 0; rename.symbol == NONE && steps < LIMIT_NESTING; steps++) {
        const size_t length = strlen(link->new_name);
        const uint32_t next = dictionary_find(&renamer->old_names, link->new_name, length);
        rename.symbol = rulebase_find(rulebase, link->new_name, length);
        rename.is_inverted ^= link->is_inverted;
        if (next == NONE || !follows_chains)
            break;
        link = &renamer->lines.items[renamer->latest.items[next]];
    }
    /* Which packages of an eCos repository are loaded, and so which names exist, varies too. */
    const bool is_expected = !follows_chains || rulebase->heading.language == LANGUAGE_CDL;
    if (rename.symbol == NONE && (!is_expected || renamer->job->debug > 0))
        diagnostics_warning(renamer->job->diagnostics, line->position,
                            "there is no symbol '%s', so this line is left out", line->new_name);
    return rename;
}

static void add_rename(const Renamer *renamer, const RenameLine *line)
{
    Rulebase *rulebase = renamer->rulebase;
    Rename rename = resolve(renamer, line);
    if (rename.symbol == NONE)
        return;
    if (rename.is_inverted && !type_is_logical(rulebase_symbol(rulebase, rename.symbol)->type))
        diagnostics_error(renamer->job->diagnostics, line->position,
                          "%s is not a switch, so '!' cannot turn it round",
                          rulebase_symbol_name(rulebase, rename.symbol));
    const char *old_name = renamer->old_names.words.items[line->old_name];
    rename.old_name = rulebase->names.count;
    buffer_append(&rulebase->names, old_name, strlen(old_name) + 1);
    array_push(rulebase->arena, &rulebase->renames, rename);
}

bool renames_add(Job *job, const Strings *paths, Rulebase *rulebase)
{
    Renamer renamer = {job, .rulebase = rulebase};
    array_each (const char *const, path, paths)
        read_file(&renamer, *path);
    for (uint32_t at = 0; at < renamer.lines.count; at++)
        if (renamer.latest.items[renamer.lines.items[at].old_name] == at)
            add_rename(&renamer, &renamer.lines.items[at]);
    return job->diagnostics->errors == 0;
}
