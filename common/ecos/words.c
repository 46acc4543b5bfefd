#include "common/ecos/words.h"

#include "common/text.h"

#include <string.h>

static const char escape_letters[] = "abfnrtv";
static const char escaped_controls[] = "\a\b\f\n\r\t\v";

/* Reads up to `most` digits. Returns how many there were. */
static size_t read_digits(const char *text, uint32_t base, size_t most, uint32_t *code)
{
    static const char digits[] = "0123456789abcdefABCDEF";
    size_t count = 0;
    for (*code = 0; count < most && text[count]; count++) {
        const char *found = memchr(digits, text[count], base == 8 ? 8 : sizeof digits);
        if (!found)
            break;
        *code =
            *code * base + (uint32_t)(found - digits < 16 ? found - digits : found - digits - 6);
    }
    return count;
}

/* Reads the number that follows a backslash. Returns its length, which is 0 if there is none. */
static size_t read_code(const char *text, uint32_t *code)
{
    const size_t most = *text == 'x' ? 2 : *text == 'u' ? 4 : *text == 'U' ? 8 : 0;
    if (most == 0)
        return read_digits(text, 8, 3, code);
    const size_t digits = read_digits(text + 1, 16, most, code);
    return digits > 0 ? 1 + digits : 0;
}

/* Appends the character with that code, which may be half of a pair. Returns what follows it. */
static const char *add_coded(Buffer *out, uint32_t code, const char *rest)
{
    uint32_t low = 0;
    const size_t length =
        code >> 10 == 0xd800 >> 10 && *rest == '\\' ? read_code(rest + 1, &low) : 0;
    if (low >> 10 == 0xdc00 >> 10) {
        code = 0x10000 + ((code & 0x3ff) << 10 | (low & 0x3ff));
        rest += 1 + length;
    }
    const bool is_character = code != 0 && code <= 0x10ffff && (code < 0xd800 || code > 0xdfff);
    text_add_character(out, is_character ? code : 0xfffd);
    return rest;
}

const char *words_unescape(Buffer *out, const char *text)
{
    const char letter = *++text;
    if (letter == '\n' || letter == '\0') {
        buffer_put(out, letter ? ' ' : '\\');
        return letter ? text_skip_blanks(text + 1) : text;
    }
    uint32_t code;
    const size_t length = read_code(text, &code);
    if (length > 0)
        return add_coded(out, code, text + length);
    const char *control = strchr(escape_letters, letter);
    buffer_append(out, control ? &escaped_controls[control - escape_letters] : text, 1);
    return text + 1;
}

void words_quote(Buffer *out, const char *text)
{
    bool is_bare = *text != '\0';
    for (const char *at = text; *at; at++)
        is_bare &= text_is_word(*at) || strchr("<>/.,+-=:*", *at);
    buffer_add(out, is_bare ? "" : "\"");
    for (; *text; text++) {
        const char *control = strchr(escaped_controls, *text);
        if (control)
            buffer_format(out, "\\%c", escape_letters[control - escaped_controls]);
        else if ((uint8_t)*text < ' ')
            buffer_format(out, "\\%03o", (unsigned)*text);
        else
            buffer_format(out, "%s%c", strchr("\"\\$[]{}", *text) ? "\\" : "", *text);
    }
    buffer_add(out, is_bare ? "" : "\"");
}

Splitter words_of_source(Arena *arena, const Source *source)
{
    return (Splitter){arena, {source, 1, 0}, (uint32_t)strlen(source->text), NULL};
}

Splitter words_of_body(Arena *arena, const Word *body)
{
    Splitter splitter = {arena, body->position, body->end, NULL};
    if (splitter.at.source->text[splitter.at.offset] == '{') {
        splitter.at.offset++;
        splitter.end--;
    }
    return splitter;
}

static const char *here(const Splitter *splitter)
{
    return splitter->at.source->text + splitter->at.offset;
}

static char peek(const Splitter *splitter)
{
    return (char)(splitter->at.offset < splitter->end ? *here(splitter) : '\0');
}

static void advance(Splitter *splitter, ptrdiff_t count)
{
    for (; count > 0 && peek(splitter); count--, splitter->at.offset++)
        splitter->at.line += *here(splitter) == '\n';
}

static bool joins_lines(const Splitter *splitter)
{
    return peek(splitter) == '\\' && here(splitter)[1] == '\n';
}

static bool ends_command(const Splitter *splitter)
{
    return peek(splitter) == '\0' || peek(splitter) == '\n' || peek(splitter) == ';';
}

static ptrdiff_t space_length(const Splitter *splitter)
{
    return joins_lines(splitter) ? 2 : text_skip_spaces(here(splitter)) - here(splitter);
}

static bool ends_word(const Splitter *splitter)
{
    return ends_command(splitter) || space_length(splitter) > 0;
}

static void skip_blanks(Splitter *splitter)
{
    while (!ends_command(splitter) && ends_word(splitter))
        advance(splitter, space_length(splitter));
}

static uint32_t character_at(const char *text)
{
    uint32_t character;
    return text_read_character(text, &character) > 0 ? character : 0;
}

/* Whether any of the spaces and marks from `text` to `end` shows as a gap. */
static bool shows_a_gap(const char *text, const char *end)
{
    for (; text < end; text++) {
        const uint32_t c = character_at(text);
        if (text_is_ascii(*text) || c == 0xa0 || (c >= 0x2000 && c <= 0x200a) || c == 0x202f ||
            c == 0x205f || c == 0x3000)
            return true;
    }
    return false;
}

/* The dashes and quotes that a word processor puts in place of plain ones. */
static bool is_typographic(const char *text)
{
    const uint32_t character = character_at(text);
    return (character >= 0x2010 && character <= 0x2017) || character == 0x2212 ||
           text_is_typographic_quote(text);
}

static void blame_character(Splitter *splitter, const char *at, const char *fault)
{
    splitter->problem =
        string_format(splitter->arena, "%s %s", text_name_character(splitter->arena, at), fault);
}

static void skip_to_command(Splitter *splitter)
{
    for (skip_blanks(splitter); peek(splitter); skip_blanks(splitter)) {
        if (peek(splitter) != '#' && !ends_command(splitter))
            return;
        if (peek(splitter) == '#')
            while (peek(splitter) && peek(splitter) != '\n')
                advance(splitter, peek(splitter) == '\\' ? 2 : 1);
        advance(splitter, 1);
    }
}

static void copy(Splitter *splitter, ptrdiff_t count, Buffer *text)
{
    const Source *source = splitter->at.source;
    const char *start = here(splitter);
    advance(splitter, count);
    if (source->strays.count == 0)
        buffer_append(text, start, (size_t)(here(splitter) - start));
    else
        while (start < here(splitter))
            start = source_copy_character(source, start, text);
}

static void take_character(Splitter *splitter, Buffer *text)
{
    const char *start = here(splitter);
    uint32_t character;
    if (*start == '[' || (*start == '$' && (text_is_word(start[1]) || start[1] == '{')))
        splitter->problem = "nothing is substituted in a savefile; write \\$ and \\[";
    if (*start != '\\')
        copy(splitter, (ptrdiff_t)text_read_character(start, &character), text);
    else if (text_is_ascii(start[1]))
        advance(splitter, words_unescape(text, start) - start);
    else
        advance(splitter, 1);
}

static void take_braced(Splitter *splitter, Buffer *text)
{
    advance(splitter, 1);
    for (uint32_t depth = 1; peek(splitter);) {
        depth += peek(splitter) == '{';
        depth -= peek(splitter) == '}';
        if (depth == 0)
            return;
        const char *start = here(splitter);
        if (joins_lines(splitter))
            take_character(splitter, text);
        else if (*start == '\\' && text_is_ascii(start[1]))
            copy(splitter, 2, text);
        else
            copy(splitter, 1 + (ptrdiff_t)strcspn(start + 1, "{}\\"), text);
    }
}

static void take_quoted(Splitter *splitter, Buffer *text)
{
    for (advance(splitter, 1); peek(splitter) && peek(splitter) != '"';)
        take_character(splitter, text);
}

static Word take_word(Splitter *splitter)
{
    const Position start = splitter->at;
    const char opening = peek(splitter);
    Buffer text = {.arena = splitter->arena};
    if (opening == '{' || opening == '"') {
        (opening == '{' ? take_braced : take_quoted)(splitter, &text);
        if (!peek(splitter))
            splitter->problem =
                opening == '{' ? "a brace is never closed" : "a quote is never closed";
        advance(splitter, 1);
        if (!ends_word(splitter))
            splitter->problem = "a word goes on after its closing brace or quote";
    }
    while (!ends_word(splitter)) {
        if (is_typographic(here(splitter)))
            blame_character(splitter, here(splitter), "stands outside quotes; write a plain one");
        take_character(splitter, &text);
    }
    return (Word){buffer_text(&text), start, splitter->at.offset};
}

bool words_next_command(Splitter *splitter, Words *words)
{
    words->count = 0;
    splitter->problem = NULL;
    for (skip_to_command(splitter); !ends_command(splitter);) {
        const Word word = take_word(splitter);
        array_push(splitter->arena, words, word);
        const char *gap = here(splitter);
        skip_blanks(splitter);
        if (!ends_command(splitter) && !shows_a_gap(gap, here(splitter)))
            blame_character(splitter, gap, "stands inside a word");
    }
    return words->count > 0;
}
