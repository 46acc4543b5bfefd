#include "compiler/cf2/spelling.h"

#include "common/text.h"

#include <stdlib.h>
#include <string.h>

static bool is_ascii(char c)
{
    return (unsigned char)c < 0x80;
}

static bool is_control(uint32_t character)
{
    return character < ' ' || (character >= 0x7f && character < 0xa0);
}

static bool fits_in_name(char c, bool first)
{
    return !is_ascii(c) || (first ? text_is_letter(c) : text_is_word(c));
}

size_t cf2_name_length(const char *text)
{
    size_t length = 0;
    while (fits_in_name(text[length], length == 0))
        length++;
    return length;
}

const char *cf2_name_from(Arena *arena, const char *text)
{
    static const char star[] = "★";
    Buffer name = {.arena = arena};
    for (const char *at = text; *at; at++) {
        if (fits_in_name(*at, at == text))
            buffer_put(&name, *at);
        else
            buffer_add(&name, star);
    }
    return *text ? buffer_text(&name) : star;
}

const char *cf2_fold(Arena *arena, const char *text, size_t length)
{
    char *folded = arena_copy(arena, text, length);
    for (char *at = folded; *at; at++)
        if (*at >= 'A' && *at <= 'Z')
            *at = (char)(*at - 'A' + 'a');
    return folded;
}

/* Appends the first character of the text, as an escape if it is invisible. Returns its length. */
static size_t add_visibly(Buffer *out, const char *text)
{
    uint32_t character;
    const size_t length = text_read_character(text, &character);
    if (character == '\n' || character == '\t')
        buffer_add(out, character == '\n' ? "\\n" : "\\t");
    else if (length == 0 || is_control(character))
        buffer_format(out, "\\x{%x}", character);
    else
        buffer_append(out, text, length);
    return length ? length : 1;
}

void cf2_quote(Buffer *out, const char *text)
{
    buffer_put(out, '\'');
    while (*text) {
        if (*text == '\'' || *text == '\\')
            buffer_put(out, '\\');
        text += add_visibly(out, text);
    }
    buffer_put(out, '\'');
}

void cf2_quote_for_regex(Buffer *out, const char *text)
{
    while (*text) {
        if (is_ascii(*text) && !text_is_word(*text) && !is_control((uint32_t)*text))
            buffer_put(out, '\\');
        text += add_visibly(out, text);
    }
}

/* `\x{HEX}`, for any character but the null. Returns its length, or zero. */
static size_t add_code_point(Buffer *out, const char *backslash)
{
    enum { MOST_DIGITS = 6 };
    if (!text_starts_with(backslash, "\\x{"))
        return 0;
    const char *digits = backslash + strlen("\\x{");
    const size_t count = strspn(digits, "0123456789abcdefABCDEF");
    const unsigned long code = count > 0 && count <= MOST_DIGITS ? strtoul(digits, NULL, 16) : 0;
    if (code == 0 || digits[count] != '}')
        return 0;
    text_add_character(out, (uint32_t)code);
    return (size_t)(digits + count + 1 - backslash);
}

size_t cf2_unescape(Buffer *out, const char *backslash)
{
    static const char written[] = "nt\\'\"";
    static const char meant[] = "\n\t\\'\"";
    const char *found = backslash[1] ? strchr(written, backslash[1]) : NULL;
    if (found) {
        buffer_put(out, meant[found - written]);
        return 2;
    }
    const size_t length = add_code_point(out, backslash);
    if (length == 0)
        buffer_put(out, '\\');
    return length ? length : 1;
}
