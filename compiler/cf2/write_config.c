/*
 * A block as a defconfig: one NAME=value line for each member, sorted, so that the order of
 * imports does not show.
 *
 * Text is quoted by the rules of sh, which put a backslash before " \ $ and ` alone. A Kconfig
 * reader drops a backslash before any character, so it gets the same text.
 */
#include "compiler/cf2/write.h"

#include "common/quote.h"
#include "common/text.h"
#include "compiler/cf2/block.h"

#include <stdlib.h>
#include <string.h>

typedef struct {
    const char *name;
    const Resource *resource;
} ConfigLine;

static int by_name(const void *a, const void *b)
{
    return strcmp(((const ConfigLine *)a)->name, ((const ConfigLine *)b)->name);
}

/* Whether the text is a tristate or a hexadecimal number, which a defconfig does not quote. */
static bool is_bare(const char *text)
{
    if (text[0] == '0' && (text[1] == 'x' || text[1] == 'X') && text[2])
        return !text[2 + strspn(text + 2, "0123456789abcdefABCDEF")];
    return *text && strchr("ymn", *text) && !text[1];
}

/* Why the line cannot be written, or NULL. */
static const char *flaw_in(Arena *arena, const ConfigLine *line)
{
    const Value *value = line->resource->value;
    if (*text_skip_word(line->name))
        return "its name is not in ASCII";
    if (!cf2_is(value, TYPE_BOOL | TYPE_NUMBER | TYPE_TEXT))
        return string_format(arena, "it is %s", cf2_describe_types(arena, value->type));
    if (value->type == TYPE_NUMBER && !value->number.is_whole && !value->text)
        return "it is not a whole number of at most 64 bits";
    return value->text && strpbrk(value->text, "\n\r") ? "it holds a line break" : NULL;
}

static void write_line(const ConfigLine *line, Buffer *out)
{
    const Value *value = line->resource->value;
    buffer_format(out, "%s=", line->name);
    if (value->type == TYPE_BOOL)
        buffer_put(out, value->truth ? 'y' : 'n');
    else if (value->type == TYPE_NUMBER && value->number.is_whole)
        cf2_number_write(out, value->number);
    else if (value->type == TYPE_LITERAL && is_bare(value->text))
        buffer_add(out, value->text);
    else
        quote_shell(out, value->text);
    buffer_put(out, '\n');
}

bool cf2_write_config(Compilation *cf2, const Value *value, const Completion *completion,
                      Buffer *out)
{
    if (value->type != TYPE_BLOCK) {
        diagnostics_error(cf2->diagnostics, completion->at,
                          "only a block can be written as a .config, and '%s' is %s",
                          completion->path, cf2_describe(cf2->arena, value));
        return false;
    }
    const Resources *resources = cf2_block_resources(cf2, value->block);
    ARRAY(ConfigLine) lines = {0};
    array_reserve(cf2->arena, &lines, resources->count);
    array_each (const Resource, resource, resources)
        if (!resource->is_private || completion->with_private)
            array_push(cf2->arena, &lines,
                       (ConfigLine){cf2_name(cf2, cf2_declaration_of(resource)->name), resource});
    qsort(lines.items, lines.count, sizeof *lines.items, by_name);

    bool written = true;
    array_each (const ConfigLine, line, &lines) {
        const char *flaw = flaw_in(cf2->arena, line);
        if (flaw)
            diagnostics_error(cf2->diagnostics, cf2_declaration_of(line->resource)->at,
                              "'%s' cannot be written in a .config: %s", line->name, flaw);
        else
            write_line(line, out);
        written &= !flaw;
    }
    return written;
}
