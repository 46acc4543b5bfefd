#include "compiler/cf2/clearsigned.h"

#include "common/text.h"

#include <string.h>

static const char message_mark[] = "-----BEGIN PGP SIGNED MESSAGE-----";
static const char signature_mark[] = "-----BEGIN PGP SIGNATURE-----";
static const char end_mark[] = "-----END PGP SIGNATURE-----";

static const char *next_line(const char *line)
{
    const char *end = line + strcspn(line, "\n");
    return *end ? end + 1 : end;
}

/* Blanks at the end of a line are not signed, so they must not count. */
static size_t signed_length(const char *line)
{
    size_t length = strcspn(line, "\n");
    while (length > 0 && strchr(" \t\r", line[length - 1]))
        length--;
    return length;
}

/* The first line from here on that is `wanted`, or the end of the text. */
static const char *find_line(const char *line, const char *wanted)
{
    while (*line && !text_is(line, signed_length(line), wanted))
        line = next_line(line);
    return line;
}

static const char *canonical(Arena *arena, const char *start, const char *end, bool is_escaped)
{
    Buffer text = {.arena = arena};
    for (const char *line = start; line < end; line = next_line(line)) {
        line += is_escaped && text_starts_with(line, "- ") ? 2 : 0;
        buffer_append(&text, line, signed_length(line));
        buffer_put(&text, '\n');
    }
    while (text.count > 0 && array_last(&text) == '\n')
        text.count--;
    return buffer_text(&text);
}

Clearsigned cf2_clearsigned_find(Buffer *bytes)
{
    static const char byte_order_mark[] = "\xef\xbb\xbf";
    const char *all = buffer_text(bytes);
    all += text_starts_with(all, byte_order_mark) ? strlen(byte_order_mark) : 0;
    if (!strstr(all, message_mark))
        return (Clearsigned){0};
    const char *message = find_line(all, message_mark);
    const char *text = next_line(find_line(message, ""));
    const char *signature = find_line(text, signature_mark);
    const char *end = find_line(signature, end_mark);
    if (!*end)
        return (Clearsigned){0};

    Clearsigned found = {.message =
                             arena_copy(bytes->arena, message, (size_t)(next_line(end) - message)),
                         .text = canonical(bytes->arena, text, signature, true),
                         .opens_the_file = all + strspn(all, " \t\r\n") == message};
    for (const char *line = all; line < text; line = next_line(line))
        found.lines_before++;
    return found;
}

bool cf2_clearsigned_is(Arena *arena, const Clearsigned *clearsigned, const char *verified)
{
    const char *text = canonical(arena, verified, verified + strlen(verified), false);
    return strcmp(text, clearsigned->text) == 0;
}
