/* `#include` in a saved file, with which U-Boot's and NuttX's defconfigs build on one another. */
#include "common/output.h"
#include "interpreter/files/assignments_scanner.h"

#include <stdlib.h>
#include <string.h>
#include <unistd.h>

/*
 * The paths to try. Both forms may be relative to the top of a source tree, which is $srctree, the
 * working folder, or a folder above the including file. "name" is first looked for beside that.
 */
static Strings candidates(const Scanner *scanner, const char *name, bool is_quoted)
{
    Arena *arena = scanner->arena;
    const char *includer = scanner->source->name;
    const char *source_tree = getenv("srctree");
    Strings paths = {0};
    if (is_quoted || *name == '/')
        array_push(arena, &paths, source_path_beside(arena, includer, name));
    if (*name == '/')
        return paths;
    if (source_tree && *source_tree)
        array_push(arena, &paths, string_format(arena, "%s/%s", source_tree, name));
    array_push(arena, &paths, name);
    for (size_t length = strlen(includer); length > 0; length--)
        if (includer[length - 1] == '/')
            array_push(arena, &paths, string_format(arena, "%.*s%s", (int)length, includer, name));
    return paths;
}

static const char *locate(const Scanner *scanner, const char *name, bool is_quoted)
{
    const Strings paths = candidates(scanner, name, is_quoted);
    array_each (const char *const, path, &paths)
        if (access(*path, F_OK) == 0)
            return *path;
    return name;
}

/* Why the file may not be read, or NULL. */
static const char *obstacle(const Scanner *scanner, const char *path)
{
    if (scanner->reading->files_included >= LIMIT_FILE_COUNT ||
        scanner->reading->bytes_included > LIMIT_FILE_SIZE)
        return "the included files pass the limit of 100000 files or 256 MiB in all";
    Arena *scratch = arena_child(scanner->arena);
    const char *problem = NULL;
    unsigned depth = 0;
    for (const Scanner *outer = scanner; outer && !problem; outer = outer->includer) {
        if (output_same_file(scratch, outer->source->name, path))
            problem = "it includes itself";
        else if (++depth >= LIMIT_INCLUDE_DEPTH)
            problem = "files are nested more than 200 deep";
    }
    arena_free(scratch);
    return problem;
}

void scanner_include(Scanner *scanner, const char *at)
{
    const char *name = arena_copy(scanner->arena, at + 1, strcspn(at + 1, ">\""));
    const char *path = locate(scanner, strcmp(name, "-") == 0 ? "./-" : name, *at == '"');
    const char *problem = obstacle(scanner, path);
    int error = 0;
    const Source *source = problem ? NULL : source_read(scanner->arena, path, &error);
    if (!source) {
        scanner_report(scanner, ITEM_MALFORMED, at, "cannot include %s: %s", name,
                       problem ? problem : source_error_text(error));
        return;
    }
    scanner_add(scanner, (Item){ITEM_INCLUDED, NONE, .text = source->name}, at);
    scanner->reading->files_included++;
    scanner->reading->bytes_included += strlen(source->text);
    Scanner inner = *scanner;
    inner.includer = scanner;
    inner.source = source;
    inner.value = (Buffer){.arena = scanner->arena};
    scanner_run(&inner);
}

void scanner_drop_overridden(const Scanner *scanner)
{
    Items *items = &scanner->reading->items;
    uint32_t *latest = array_of_none(scanner->arena, scanner->rulebase->symbols.count);
    uint32_t step = 0; /* where the present transaction began; an earlier one is left alone */
    for (uint32_t at = 0; at < items->count; at++) {
        const Item *item = &items->items[at];
        step = item->kind == ITEM_COMMIT || item->kind == ITEM_FREEZE ? at : step;
        if (item->kind != ITEM_SETTING)
            continue;
        const uint32_t earlier = latest[item->symbol];
        if (earlier != NONE && earlier >= step &&
            items->items[earlier].position.source != item->position.source)
            items->items[earlier].kind = ITEM_REPLACED;
        latest[item->symbol] = at;
    }
}
