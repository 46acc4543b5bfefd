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

const char *words_unescape(Buffer *out, const char *text)
{
    const char letter = *++text;
    if (letter == '\n' || letter == '\0') {
        buffer_put(out, letter ? ' ' : '\\');
        return letter ? text_skip_blanks(text + 1) : text;
    }
    uint32_t code;
    const bool is_hex = letter == 'x' || letter == 'u';
    const size_t digits = is_hex ? read_digits(text + 1, 16, letter == 'x' ? 2 : 4, &code)
                                 : read_digits(text, 8, 3, &code);
    if (digits > 0) {
        const bool is_character = code != 0 && (code < 0xd800 || code > 0xdfff);
        text_add_character(out, is_character ? code : 0xfffd);
        return text + is_hex + digits;
    }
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

static bool ends_word(const Splitter *splitter)
{
    return ends_command(splitter) || text_is_blank(peek(splitter)) || joins_lines(splitter);
}

static void skip_blanks(Splitter *splitter)
{
    while (!ends_command(splitter) && ends_word(splitter))
        advance(splitter, joins_lines(splitter) ? 2 : 1);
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

static void take_character(Splitter *splitter, Buffer *text)
{
    const char *start = here(splitter);
    if (*start == '[' || (*start == '$' && (text_is_word(start[1]) || start[1] == '{')))
        splitter->problem = "nothing is substituted in a savefile; write \\$ and \\[";
    if (*start != '\\')
        buffer_put(text, *start);
    advance(splitter, *start == '\\' ? words_unescape(text, start) - start : 1);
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
        if (joins_lines(splitter)) {
            take_character(splitter, text);
        } else {
            advance(splitter, *start == '\\' ? 2 : 1 + (ptrdiff_t)strcspn(start + 1, "{}\\"));
            buffer_append(text, start, (size_t)(here(splitter) - start));
        }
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
    while (!ends_word(splitter))
        take_character(splitter, &text);
    return (Word){buffer_text(&text), start, splitter->at.offset};
}

bool words_next_command(Splitter *splitter, Words *words)
{
    words->count = 0;
    splitter->problem = NULL;
    for (skip_to_command(splitter); !ends_command(splitter); skip_blanks(splitter)) {
        const Word word = take_word(splitter);
        array_push(splitter->arena, words, word);
    }
    return words->count > 0;
}
