/* Plans the pkgconf headers: one for each package, and system.h. */
#include "common/ecos/annotations.h"
#include "common/ecos/conversion.h"
#include "common/text.h"
#include "compiler/cdl/model.h"

#include <ctype.h>
#include <string.h>

/* Header number 0. It also takes the nodes that belong to no package. */
static const char system_header[] = "system.h";

typedef struct {
    const Model *model;
    Arena *arena;
    Builder *builder;
    Dictionary headers;
    ARRAY(Annotation) lines;
    Indices header_of_line;
} HeaderSet;

/* CYGPKG_LIBC_STDIO gives LIBC_STDIO. */
static const char *short_name(const Definition *package)
{
    const char *underscore = strchr(package->name, '_');
    return underscore ? underscore + 1 : package->name;
}

static const char *header_name(const HeaderSet *set, const Definition *package)
{
    const Word *given = &package->properties[PROPERTY_DEFINE_HEADER];
    if (given->text) {
        bool is_plain = text_is_word(*given->text);
        for (const char *at = given->text; *at; at++)
            is_plain &= text_is_word(*at) || strchr(".-+", *at);
        if (!is_plain)
            diagnostics_error(set->model->job->diagnostics, given->position,
                              "define_header takes the plain name of a file, not '%s'",
                              given->text);
        return given->text;
    }
    Buffer name = {.arena = set->arena};
    for (const char *at = short_name(package); *at; at++)
        buffer_put(&name, (char)tolower(*at));
    buffer_add(&name, ".h");
    return buffer_text(&name);
}

static void add(HeaderSet *set, uint32_t header, EcosAnnotation kind, SymbolId symbol,
                const char *label, const char *text)
{
    Annotation line = {kind, symbol, .label = builder_name(set->builder, label)};
    line.text = builder_name(set->builder, text);
    array_push(set->arena, &set->lines, line);
    array_push(set->arena, &set->header_of_line, header);
}

/* ecosconfig passes a format through Tcl a second time, so its backslashes count twice. */
static const char *read_format(const HeaderSet *set, Word given)
{
    Buffer format = {.arena = set->arena};
    for (const char *at = given.text ? given.text : ""; *at;) {
        if (*at == '\\')
            at = words_unescape(&format, at);
        else
            buffer_put(&format, *at++);
    }
    if (!conversion_is_valid(buffer_text(&format)))
        diagnostics_error(set->model->job->diagnostics, given.position,
                          "a format has one conversion, such as %%d, %%04x or %%s");
    return buffer_text(&format);
}

/* The first three numbers in a version; -1 stands for those that it lacks. */
static const char *version_macros(const HeaderSet *set, const Definition *package)
{
    static const char *const parts[] = {"MAJOR", "MINOR", "RELEASE"};
    const char *version = package->file->version;
    const char *rest = version;
    Buffer lines = {.arena = set->arena};
    for (size_t at = 0; at < COUNT_OF(parts); at++) {
        rest += strcspn(rest, "0123456789");
        const size_t length = strspn(rest, "0123456789");
        const char *number = length ? arena_copy(set->arena, rest, length) : "-1";
        if (at == 0 && strcmp(version, "current") == 0)
            number = "CYGNUM_VERSION_CURRENT";
        const bool is_negative = length && rest > version && rest[-1] == '-';
        const char *stem = short_name(package);
        const int prefix = (int)(stem - package->name) - (int)strlen("PKG_");
        if (prefix >= 0 && text_starts_with(package->name + prefix, "PKG_"))
            buffer_format(&lines, "#define %.*sNUM_%s_VERSION_%s %s%s\n", prefix, package->name,
                          stem, parts[at], is_negative ? "-" : "", number);
        rest += length;
    }
    return buffer_text(&lines);
}

static void plan_node(HeaderSet *set, DefinitionId id, uint32_t header)
{
    const Definition *node = model_definition(set->model, id);
    const bool is_package = node->kind == KIND_PACKAGE;
    const char *format = read_format(set, node->properties[PROPERTY_DEFINE_FORMAT]);
    if (!node->properties[PROPERTY_NO_DEFINE].text)
        add(set, is_package ? 0 : header, ECOS_DEFINE, id, node->name, format);
    if (!node->properties[PROPERTY_NO_DEFINE].text && is_package)
        add(set, 0, ECOS_LINES, id, "", version_macros(set, node));
    for (HeaderItemKind kind = 0; kind < HEADER_KIND_COUNT; kind++) {
        array_each (const HeaderItem, item, &node->header_items) {
            const uint32_t target = item->to_system ? 0 : header;
            if (item->kind == kind && kind == HEADER_DEFINE)
                add(set, target, ECOS_DEFINE, id, item->text, read_format(set, item->format));
            else if (item->kind == kind)
                add(set, target, ECOS_LINES, id, "", item->text);
        }
    }
}

static void list_lines(Index *by_header, const void *context)
{
    const HeaderSet *set = context;
    for (uint32_t at = 0; at < set->lines.count; at++)
        index_add(by_header, set->header_of_line.items[at], at);
}

static uint32_t add_header(HeaderSet *set, const char *name)
{
    const uint32_t known = set->headers.words.count;
    const uint32_t header = dictionary_add(set->arena, &set->headers, name, strlen(name));
    if (header == known)
        add(set, header, ECOS_HEADER, NONE, name, "");
    return header;
}

void model_plan_headers(const Model *model, Builder *builder)
{
    HeaderSet set = {model, model->job->arena, .builder = builder};
    add(&set, add_header(&set, system_header), ECOS_LINES, NONE, "",
        "#define CYGNUM_VERSION_CURRENT 0x7fffff00\n");
    uint32_t *header_of = arena_new(set.arena, uint32_t, model->definitions.count);
    for (DefinitionId id = 0; id < model->definitions.count; id++) {
        const Definition *node = model_definition(model, id);
        if (node->kind == KIND_PACKAGE)
            header_of[id] = add_header(&set, header_name(&set, node));
        plan_node(&set, id, node->package == NONE ? 0 : header_of[node->package]);
    }
    Index by_header;
    index_build(set.arena, &by_header, set.headers.words.count, list_lines, &set);
    for (uint32_t at = 0; at < set.lines.count; at++)
        array_push(set.arena, &builder->rulebase->annotations,
                   set.lines.items[by_header.items[at]]);
}
