#include "interpreter/ui/page.h"

#include "common/quote.h"
#include "common/text.h"

#include <string.h>

enum { TAB_WIDTH = 8 };

static const char *without_tabs(Arena *arena, const char *text, size_t length)
{
    Buffer line = {.arena = arena};
    size_t column = 0;
    for (const char *at = text; at < text + length; at++) {
        const size_t width = *at == '\t' ? TAB_WIDTH - column % TAB_WIDTH : 1;
        buffer_repeat(&line, (char)(*at == '\t' ? ' ' : *at), width);
        column += (*at & 0xc0) == 0x80 ? 0 : width;
    }
    return buffer_text(&line);
}

void page_add(Page *page, Tone tone, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    const char *safe = quote_terminal_format(page->arena, format, arguments);
    va_end(arguments);
    for (const char *at = safe; *at; at += *at == '\n') {
        const size_t length = strcspn(at, "\n");
        array_push(page->arena, page, (PageLine){tone, without_tabs(page->arena, at, length)});
        at += length;
    }
}

/* Indented lines, and those with columns in them, were laid out by their author. */
static bool is_running_text(const char *line, size_t length)
{
    for (size_t at = 0; at < length; at++)
        if (line[at] == '\t' || text_starts_with(line + at, at == 0 ? " " : "   "))
            return false;
    return length > 0;
}

static bool starts_item(const char *line)
{
    const size_t digits = strspn(line, "0123456789");
    return line[digits] && strchr(digits > 0 ? ".):" : "-*+", line[digits]) &&
           line[digits + 1] == ' ';
}

void page_add_prose(Page *page, const char *text)
{
    enum { LEAST_FULL_LINE = 40 }; /* a shorter line was broken on purpose */
    char *joined = arena_string(page->arena, text);
    for (char *line = joined, *end; (end = strchr(line, '\n')); line = end + 1) {
        const size_t length = (size_t)(end - line);
        if (length >= LEAST_FULL_LINE && end[-1] != ':' && is_running_text(line, length) &&
            is_running_text(end + 1, strcspn(end + 1, "\n")) && !starts_item(end + 1))
            *end = ' ';
    }
    page_add(page, TONE_PLAIN, "%s", joined);
}

void page_append(Page *page, const Page *other)
{
    array_each (const PageLine, line, other)
        array_push(page->arena, page, *line);
}

void page_add_gap(Page *page)
{
    if (page->count > 0 && *array_last(page).text)
        array_push(page->arena, page, (PageLine){TONE_PLAIN, ""});
}

static void add_message(Page *page, const Message *message)
{
    static const Tone tones[] = {[SEVERITY_NOTE] = TONE_RULE,
                                 [SEVERITY_WARNING] = TONE_WARNING,
                                 [SEVERITY_ERROR] = TONE_ERROR};
    Buffer line = {.arena = page->arena};
    buffer_format(&line, "%s%s", message->severity == SEVERITY_NOTE ? "  " : "", message->text);
    if (message->position.source) {
        buffer_add(&line, " (");
        diagnostics_add_place(&line, message->position);
        buffer_put(&line, ')');
    }
    page_add(page, tones[message->severity], "%s", buffer_text(&line));
    line.count = 0;
    diagnostics_add_excerpt(&line, message->position);
    page_add(page, TONE_FAINT, "%s", buffer_text(&line));
}

void page_add_messages(Page *page, const Messages *messages)
{
    array_each (const Message, message, messages)
        add_message(page, message);
}
