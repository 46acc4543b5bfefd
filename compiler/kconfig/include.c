/* Finds and opens the files that `source` and its variants name. */
#include "compiler/kconfig/parser.h"

#include <string.h>

const char *include_expand_symbols(Parser *parser, const char *text)
{
    const Tree *tree = parser->tree;
    Buffer out = {.arena = tree->arena};
    for (const char *sign; (sign = strchr(text, '$'));) {
        const char *end = text_skip_word(sign + 1);
        const char *name = arena_copy(tree->arena, sign + 1, (size_t)(end - sign - 1));
        const ConfigId config = dictionary_find(&tree->names, name, strlen(name));
        const char *value = config == NONE ? NULL : tree_config(tree, config)->constant;
        buffer_append(&out, text, (size_t)((config == NONE ? end : sign) - text));
        buffer_add(&out, value ? shell_settle(parser->macros.shell, tree->arena, value) : "");
        text = end;
    }
    buffer_add(&out, text);
    return buffer_text(&out);
}

/* A name is looked for in the working folder, and then under $srctree. */
static const char *in_source_tree(const Parser *parser, const char *name)
{
    if (!parser->source_tree || *name == '/' || strcmp(name, "-") == 0)
        return NULL;
    return string_format(parser->tree->arena, "%s/%s", parser->source_tree, name);
}

static const char *locate(const Parser *parser, const char *name)
{
    const char *elsewhere = in_source_tree(parser, name);
    return !elsewhere || inputs_exists(parser->job->inputs, name) ? name : elsewhere;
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

void include_file(Parser *parser, const char *name, Position at)
{
    Job *job = parser->job;
    if (!may_include(parser, name, at)) {
        parser->macros.failed = true;
        return;
    }
    const Source *found = inputs_read(job->inputs, locate(parser, name), at, job->diagnostics);
    if (!found) {
        parser->is_incomplete = true;
        return;
    }
    /* Files are cited by the names they were asked for, wherever the tree happens to lie. */
    Source *source = arena_new(job->arena, Source, 1);
    *source = (Source){strcmp(name, "-") == 0 ? found->name : name, found->text, found->strays};
    OpenFile *includer = parser->file;
    OpenFile file = {
        {&parser->macros, source, source->text, 1, .keeps_make_references = parser->is_for_make},
        at,
        includer,
        includer ? includer->depth + 1 : 1};
    parser->file = &file;
    parser->lexer = &file.lexer;
    parser_run(parser);
    parser->file = includer;
    parser->lexer = includer ? &includer->lexer : NULL;
}

/* The names that a pattern matches. A name without wildcards matches itself, if it exists. */
static Strings match(const Parser *parser, const char *pattern)
{
    Inputs *inputs = parser->job->inputs;
    const char *elsewhere = in_source_tree(parser, pattern);
    Strings names = inputs_glob(inputs, pattern);
    if (names.count > 0 || !elsewhere)
        return names;
    names = inputs_glob(inputs, elsewhere);
    array_each (const char *, name, &names)
        if (text_starts_with(*name, parser->source_tree) &&
            (*name)[strlen(parser->source_tree)] == '/')
            *name += strlen(parser->source_tree) + 1;
    return names;
}

/* include = ("source" | "rsource" | "osource" | "orsource") text */
void include_parse(Parser *parser, bool is_relative, bool is_optional)
{
    Lexer *lexer = parser->lexer;
    const Position at = lexer_peek(lexer)->position;
    const char *name = include_expand_symbols(parser, attribute_parse_text(parser, "a file name"));
    if (lexer->failed || (is_optional && !*name))
        return;
    if (is_relative)
        name = source_path_beside(parser->tree->arena, lexer->source->name, name);
    if (strcmp(name, "-") == 0)
        name = "./-";
    const Strings matches =
        is_optional || strpbrk(name, "*?[") ? match(parser, name) : (Strings){0};
    if (matches.count == 0 && !is_optional)
        include_file(parser, name, at);
    for (uint32_t next = 0; next < matches.count && !parser->macros.failed; next++)
        include_file(parser, matches.items[next], at);
}
