/* Finds and opens the files that `source` and its variants name. */
#include "compiler/kconfig/dollar.h"
#include "compiler/kconfig/parser.h"

/* A folder to look in, as the start of a path and as the start of the name that messages cite. */
typedef struct {
    const char *path;
    const char *cited;
} Folder;

enum { MOST_FOLDERS = 3 };

typedef struct {
    Folder items[MOST_FOLDERS];
    uint32_t count;
} Folders;

static const Folder working_folder = {"", ""};

static const char *join(const Parser *parser, const char *folder, const char *name)
{
    if (!*folder)
        return name;
    Buffer path = {.arena = parser->tree->arena};
    buffer_add(&path, folder);
    buffer_add(&path, name);
    return buffer_text(&path);
}

static Folder source_tree_folder(const Parser *parser)
{
    return (Folder){join(parser, parser->source_tree, "/"), ""};
}

static Folder includer_folder(const Parser *parser)
{
    Arena *arena = parser->tree->arena;
    return (Folder){source_path_beside(arena, parser->file->path, ""),
                    source_path_beside(arena, parser->lexer->source->name, "")};
}

static Folders folders_to_search(const Parser *parser, const char *name, bool is_relative)
{
    if (*name == '/' || is_relative)
        return (Folders){{*name == '/' ? working_folder : includer_folder(parser)}, 1};
    const Traits *traits = tree_traits(parser->tree);
    const bool has_tree = parser->source_tree && strcmp(parser->source_tree, ".") != 0;
    Folders folders = {0};
    if (!has_tree || !traits->sources_from_srctree)
        folders.items[folders.count++] = working_folder;
    if (has_tree)
        folders.items[folders.count++] = source_tree_folder(parser);
    if (traits->sources_beside && !strchr(name, '*'))
        folders.items[folders.count++] = includer_folder(parser);
    return folders;
}

/* Files are cited by the names that they were asked for, wherever the tree happens to lie. */
static FoundFile read_file(Parser *parser, Folder folder, const char *name, Position at)
{
    Job *job = parser->job;
    const char *path = join(parser, folder.path, name);
    const Source *found = inputs_read(job->inputs, path, at, job->diagnostics);
    parser->is_incomplete |= !found;
    if (!found || strcmp(path, "-") == 0)
        return (FoundFile){path, found};
    Source *source = arena_new(job->arena, Source, 1);
    *source = (Source){join(parser, folder.cited, name), found->text, .strays = found->strays};
    return (FoundFile){path, source};
}

FoundFile include_find_top(Parser *parser, const char *name)
{
    Job *job = parser->job;
    if (!parser->source_tree || *name == '/' || strcmp(name, "-") == 0)
        return read_file(parser, working_folder, name, NOWHERE);
    const Folder tree = source_tree_folder(parser);
    const bool is_in_tree = job->dialect && job->dialect->traits.sources_from_srctree
                                ? inputs_exists(job->inputs, join(parser, tree.path, name))
                                : !inputs_exists(job->inputs, name);
    return read_file(parser, is_in_tree ? tree : working_folder, name, NOWHERE);
}

static bool may_include(const Parser *parser, const char *name, Position at)
{
    Diagnostics *diagnostics = parser->job->diagnostics;
    const OpenFile *same = parser->file;
    while (same && strcmp(same->lexer.source->name, name) != 0)
        same = same->includer;
    if (same) {
        diagnostics_error(diagnostics, at, "%s includes itself", name);
        for (const OpenFile *link = parser->file; link != same; link = link->includer)
            diagnostics_note(diagnostics, link->included_at, "%s is included here",
                             link->lexer.source->name);
        return false;
    }
    if (parser->file && parser->file->depth >= LIMIT_INCLUDE_DEPTH) {
        diagnostics_error(diagnostics, at, "files are nested more than %d deep",
                          LIMIT_INCLUDE_DEPTH);
        return false;
    }
    return true;
}

/* Once the rules prove large, the tables jump to a size that costs only as it is used. */
static void make_room(Parser *parser)
{
    enum { LARGE_RULES = 512 << 10, ROOM = 128 << 10 };
    Tree *tree = parser->tree;
    if (parser->job->inputs->bytes_read < LARGE_RULES || tree->blocks.capacity >= ROOM)
        return;
    array_reserve(tree->arena, &tree->blocks, ROOM);
    array_reserve(tree->arena, &tree->configs, ROOM);
    array_reserve(tree->arena, &tree->properties, 2 * (size_t)ROOM);
    array_reserve(tree->arena, &tree->nodes, 4 * (size_t)ROOM);
}

void include_file(Parser *parser, FoundFile found, Position at)
{
    if (!found.source)
        return;
    if (!may_include(parser, found.source->name, at)) {
        parser->macros.failed = true;
        return;
    }
    make_room(parser);
    OpenFile *includer = parser->file;
    OpenFile file = {{&parser->macros, parser->tree->dialect, found.source, found.source->text,
                      .line = 1, .scratch = &parser->scratch},
                     found.path,
                     at,
                     includer,
                     includer ? includer->depth + 1 : 1};
    parser->file = &file;
    parser->lexer = &file.lexer;
    parser_run(parser);
    parser->file = includer;
    parser->lexer = includer ? &includer->lexer : NULL;
}

static bool has_wildcard(const char *name)
{
    return strpbrk(name, "*?[") != NULL;
}

/* The folder's own name is never a pattern, and nor is any that exists as it is written. */
static const char *pattern_of(const Parser *parser, const char *path, size_t literal)
{
    Arena *arena = parser->tree->arena;
    for (;;) {
        const char *slash = strchr(path + literal + strcspn(path + literal, "*?["), '/');
        const size_t length = slash ? (size_t)(slash - path) + 1 : 0;
        const char *folder = inputs_pattern_for(arena, arena_copy(arena, path, length), length);
        if (!slash || inputs_glob(parser->job->inputs, folder).count == 0)
            return inputs_pattern_for(arena, path, literal);
        literal = length;
    }
}

/* The files that a name or a pattern stands for in one folder, named from there. */
static Strings match(const Parser *parser, Folder folder, const char *name)
{
    const char *path = join(parser, folder.path, name);
    Strings names = {0};
    if (inputs_exists(parser->job->inputs, path)) {
        array_push(parser->tree->arena, &names, name);
    } else if (has_wildcard(name)) {
        names = inputs_glob(parser->job->inputs, pattern_of(parser, path, strlen(folder.path)));
        array_each (const char *, found, &names)
            *found += text_starts_with(*found, folder.path) ? strlen(folder.path) : 0;
    }
    return names;
}

static void include_matches(Parser *parser, Folder folder, const Strings *names, Position at)
{
    const bool backwards = tree_traits(parser->tree)->sources_backwards;
    for (uint32_t step = 0; step < names->count && !parser->macros.failed; step++) {
        const char *name = names->items[backwards ? names->count - 1 - step : step];
        include_file(parser, read_file(parser, folder, name, at), at);
    }
}

/* include = ("source" | "rsource" | "osource" | "orsource") text */
void include_parse(Parser *parser, bool is_relative, bool is_optional)
{
    const Traits *traits = tree_traits(parser->tree);
    const Position at = lexer_peek(parser->lexer)->position;
    const char *name = attribute_parse_text(parser, "a file name");
    /* A name that Kconfiglib leaves in a path is an error there, so symbols may fill it in. */
    if (!traits->environment_in_strings || !is_optional)
        name = dollar_from_symbols(parser->tree, parser->macros.shell, name, at);
    if (parser->lexer->failed || (is_optional && !*name))
        return;
    macro_settle(&parser->macros);
    if (parser->macros.failed)
        return;
    name = strcmp(name, "-") == 0 ? "./-" : name;
    const bool may_miss = is_optional || traits->sources_may_be_missing ||
                          (traits->sources_beside && strchr(name, '*'));
    const Folders folders = folders_to_search(parser, name, is_relative);

    /* Where a file must be in the last folder, reading it is the quickest way to find out. */
    const uint32_t searched = folders.count - (!may_miss && !has_wildcard(name));
    for (uint32_t next = 0; next < searched; next++) {
        const Strings names = match(parser, folders.items[next], name);
        include_matches(parser, folders.items[next], &names, at);
        if (names.count > 0)
            return;
    }
    if (!may_miss)
        include_file(parser, read_file(parser, folders.items[folders.count - 1], name, at), at);
    else if (!is_optional)
        remark_at(&parser->tree->remarks, REMARK_LOSS, at,
                  "no file matches this, so nothing is read");
}
