#include "common/quote.h"

#include "common/text.h"

#include <string.h>

static bool is_control(uint32_t character)
{
    return character < ' ' || (character >= 0x7f && character < 0xa0);
}

void quote_escaping(Buffer *out, const char *text, const char *special)
{
    buffer_put(out, '"');
    for (; *text; text++) {
        if (strchr(special, *text))
            buffer_put(out, '\\');
        buffer_put(out, *text);
    }
    buffer_put(out, '"');
}

void quote_shell(Buffer *out, const char *text)
{
    quote_escaping(out, text, "\"\\$`");
}

/* Appends the escape that C, JSON and CMake all have for the character, if there is one. */
static bool add_short_escape(Buffer *out, char c)
{
    static const char plain[] = "\"\\\n\t\r";
    static const char escaped[] = "\"\\ntr";
    const char *found = strchr(plain, c);
    if (found) {
        buffer_put(out, '\\');
        buffer_put(out, escaped[found - plain]);
    }
    return found != NULL;
}

void quote_c(Buffer *out, const char *text)
{
    buffer_put(out, '"');
    size_t length;
    for (const char *at = text; *at; at += length ? length : 1) {
        uint32_t character;
        length = text_read_character(at, &character);
        if (add_short_escape(out, *at))
            continue;
        if (length == 0 || character < ' ' || character == 0x7f)
            buffer_format(out, "\\%03o", character);
        else if (character == '?' && at > text && at[-1] == '?')
            buffer_add(out, "\\?");
        else
            buffer_append(out, at, length);
    }
    buffer_put(out, '"');
}

void quote_json(Buffer *out, const char *text)
{
    size_t plain = 0;
    while (text[plain] >= ' ' && text[plain] <= '~' && text[plain] != '"' && text[plain] != '\\')
        plain++;
    buffer_put(out, '"');
    buffer_append(out, text, plain);
    for (text += plain; *text;) {
        uint32_t character;
        const size_t length = text_read_character(text, &character);
        if (!add_short_escape(out, *text)) {
            if (length == 0 || is_control(character))
                buffer_format(out, "\\u%04x", character);
            else
                buffer_append(out, text, length);
        }
        text += length ? length : 1;
    }
    buffer_put(out, '"');
}

void quote_cmake(Buffer *out, const char *text)
{
    buffer_put(out, '"');
    for (; *text; text++) {
        if (add_short_escape(out, *text))
            continue;
        /* Under its old policies, CMake expands @NAME@ too. */
        if (*text == '$' || *text == '@')
            buffer_put(out, '\\');
        buffer_put(out, *text);
    }
    buffer_put(out, '"');
}

void quote_comment(Buffer *out, const char *text)
{
    for (const char *at = text; *at; at++) {
        const bool is_line_break = (unsigned char)*at < ' ' && *at != '\t';
        buffer_put(out, (char)(is_line_break ? ' ' : *at));
        /* Part what would close or open a C comment, or join the next line to this one. */
        if ((at[0] == '*' && at[1] == '/') || (at[0] == '/' && at[1] == '*'))
            buffer_put(out, ' ');
        else if (at[0] == '\\' && *text_skip_blanks(at + 1) == '\0')
            buffer_put(out, '.');
    }
}

void quote_terminal(Buffer *out, const char *text)
{
    while (*text) {
        uint32_t character;
        const size_t length = text_read_character(text, &character);
        if (length == 0 || (is_control(character) && character != '\n' && character != '\t'))
            buffer_format(out, "\\x%02x", character);
        else
            buffer_append(out, text, length);
        text += length ? length : 1;
    }
}

const char *quote_terminal_format(Arena *arena, const char *format, va_list arguments)
{
    Buffer text = {.arena = arena};
    Buffer safe = {.arena = arena};
    buffer_format_list(&text, format, arguments);
    quote_terminal(&safe, buffer_text(&text));
    return buffer_text(&safe);
}
