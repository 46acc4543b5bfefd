#include "compiler/cml2/help.h"

#include "common/text.h"

#include <string.h>

static size_t line_length(const char *line)
{
    const size_t length = strcspn(line, "\n");
    return length + (line[length] == '\n');
}

static const char *trimmed(Buffer *text)
{
    while (text->count > 0 && (array_last(text) == '\n' || text_is_blank(array_last(text))))
        text->count--;
    const char *start = buffer_text(text);
    return text->count > 0 ? start + strspn(start, "\n") : NULL;
}

const char *help_from_text(Arena *arena, const char *lines, size_t length)
{
    Buffer text = {.arena = arena};
    array_reserve(arena, &text, length + 1);
    for (const char *line = lines; line < lines + length; line += line_length(line)) {
        const size_t dot = *line == '.';
        buffer_append(&text, line + dot, line_length(line) - dot);
    }
    return trimmed(&text);
}

/* The item that a line like `CONFIG_SMP` names, or NONE. */
static ItemId item_headed_by(const Ruleset *ruleset, const char *line)
{
    const char *prefix = text_starts_with(line, "CONFIG_") ? "CONFIG_" : ruleset->prefix;
    const char *end = text_skip_word(line);
    if (!*prefix || !text_starts_with(line, prefix) || !strchr("\n", *text_skip_blanks(end)) ||
        end <= line + strlen(prefix))
        return NONE;
    const char *name = line + strlen(prefix);
    const ItemId item = dictionary_find(&ruleset->names, name, (size_t)(end - name));
    return item != NONE ? item : dictionary_find(&ruleset->names, line, (size_t)(end - line));
}

/* An entry's text is the indented and blank lines after its heading. */
static const char *read_entry(Arena *arena, const char *line)
{
    Buffer text = {.arena = arena};
    size_t margin = 0;
    for (; *line == '\n' || text_is_blank(*line); line += line_length(line)) {
        const size_t indent = (size_t)(text_skip_blanks(line) - line);
        if (margin == 0 && line[indent] != '\n')
            margin = indent;
        const size_t skip = indent < margin ? indent : margin;
        buffer_append(&text, line + skip, line_length(line) - skip);
    }
    return trimmed(&text);
}

void help_from_file(Ruleset *ruleset, const Source *file)
{
    for (const char *line = file->text; *line; line += line_length(line)) {
        const ItemId item = item_headed_by(ruleset, line);
        if (item != NONE && !ruleset_item(ruleset, item)->help)
            ruleset_item(ruleset, item)->help =
                read_entry(ruleset->arena, line + line_length(line));
    }
}
