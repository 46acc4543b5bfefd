#include "common/text.h"

#include <string.h>

enum { REPLACEMENT = 0xfffd, BYTE_ORDER_MARK = 0xfeff, LAST_CHARACTER = 0x10ffff };

const char *text_skip_blanks(const char *text)
{
    while (text_is_blank(*text))
        text++;
    return text;
}

const char *text_skip_word(const char *text)
{
    while (text_is_word(*text))
        text++;
    return text;
}

bool text_starts_with(const char *text, const char *prefix)
{
    return strncmp(text, prefix, strlen(prefix)) == 0;
}

bool text_ends_with(const char *text, const char *suffix)
{
    const size_t length = strlen(text);
    return length >= strlen(suffix) && strcmp(text + length - strlen(suffix), suffix) == 0;
}

bool text_is(const char *text, size_t length, const char *word)
{
    return strlen(word) == length && memcmp(text, word, length) == 0;
}

static bool is_surrogate(uint32_t character)
{
    return character >= 0xd800 && character <= 0xdfff;
}

size_t text_read_character(const char *text, uint32_t *character)
{
    static const uint32_t smallest[] = {0, 0, 0x80, 0x800, 0x10000};
    const unsigned char *bytes = (const unsigned char *)text;
    *character = bytes[0];
    if (bytes[0] < 0x80)
        return 1;
    if (bytes[0] < 0xc0 || bytes[0] >= 0xf8)
        return 0;
    const size_t length = bytes[0] < 0xe0 ? 2 : bytes[0] < 0xf0 ? 3 : 4;
    uint32_t code = bytes[0] & (0x7fU >> length);
    for (size_t at = 1; at < length; at++) {
        if ((bytes[at] & 0xc0) != 0x80)
            return 0;
        code = code << 6 | (bytes[at] & 0x3fU);
    }
    if (code < smallest[length] || code > LAST_CHARACTER || is_surrogate(code))
        return 0;
    *character = code;
    return length;
}

void text_add_character(Buffer *out, uint32_t character)
{
    static const uint32_t lead[] = {0, 0xc0, 0xe0, 0xf0};
    if (character > LAST_CHARACTER || is_surrogate(character))
        character = REPLACEMENT;
    unsigned more = character < 0x80 ? 0 : character < 0x800 ? 1 : character < 0x10000 ? 2 : 3;
    buffer_put(out, (char)(lead[more] | character >> 6 * more));
    while (more-- > 0)
        buffer_put(out, (char)(0x80 | (character >> 6 * more & 0x3f)));
}

size_t text_width(const char *text)
{
    size_t width = 0;
    for (; *text; text++)
        width += (*text & 0xc0) != 0x80;
    return width;
}

static bool is_ascii(const char *text)
{
    const size_t length = strlen(text);
    uint64_t seen = 0;
    size_t at = 0;
    for (uint64_t word; at + sizeof word <= length; at += sizeof word) {
        memcpy(&word, text + at, sizeof word);
        seen |= word;
    }
    for (; at < length; at++)
        seen |= (unsigned char)text[at];
    return (seen & 0x8080808080808080U) == 0;
}

/* Latin-1 as Windows extends it, with punctuation in place of the upper control codes. */
static uint32_t from_latin1(uint32_t byte)
{
    static const uint16_t extension[32] = {
        0x20ac, 0x81,   0x201a, 0x192,  0x201e, 0x2026, 0x2020, 0x2021, 0x2c6,  0x2030, 0x160,
        0x2039, 0x152,  0x8d,   0x17d,  0x8f,   0x90,   0x2018, 0x2019, 0x201c, 0x201d, 0x2022,
        0x2013, 0x2014, 0x2dc,  0x2122, 0x161,  0x203a, 0x153,  0x9d,   0x17e,  0x178};
    return byte >= 0x80 && byte < 0xa0 ? extension[byte - 0x80] : byte;
}

const char *text_as_utf8(Arena *arena, const char *text)
{
    if (is_ascii(text))
        return text;
    Buffer out = {.arena = arena};
    while (*text) {
        uint32_t character;
        const size_t length = text_read_character(text, &character);
        text_add_character(&out, length ? character : from_latin1(character));
        text += length ? length : 1;
    }
    return buffer_text(&out);
}

typedef struct {
    size_t unit; /* bytes in a code unit */
    bool big_endian;
} Encoding;

static uint32_t read_unit(const char *bytes, Encoding encoding)
{
    uint32_t unit = 0;
    for (size_t at = 0; at < encoding.unit; at++)
        unit = unit << 8 | (unsigned char)bytes[encoding.big_endian ? at : encoding.unit - 1 - at];
    return unit;
}

/* A wide encoding shows in its mark, or in a first character that reads as ASCII. */
static Encoding detect_encoding(const char *bytes, size_t length)
{
    static const Encoding wide[] = {{4, false}, {4, true}, {2, false}, {2, true}};
    for (size_t at = 0; at < COUNT_OF(wide); at++) {
        if (length == 0 || length % wide[at].unit != 0)
            continue;
        const uint32_t first = read_unit(bytes, wide[at]);
        if (first == BYTE_ORDER_MARK || (first >= '\t' && first < 0x7f))
            return wide[at];
    }
    return (Encoding){.unit = 1};
}

static void convert_wide(Buffer *out, const char *bytes, size_t length, Encoding encoding)
{
    for (size_t at = 0; at < length; at += encoding.unit) {
        uint32_t character = read_unit(bytes + at, encoding);
        if (encoding.unit == 2 && character >> 10 == 0x36 && at + 2 < length) {
            const uint32_t low = read_unit(bytes + at + 2, encoding);
            if (low >> 10 == 0x37) {
                character = 0x10000 + ((character & 0x3ff) << 10 | (low & 0x3ff));
                at += 2;
            }
        }
        text_add_character(out, character);
    }
}

/* CRLF and a lone CR each become LF, and so does the CRCRLF of a file converted twice. */
static void mend_line_ends(char *text)
{
    char *to = strchr(text, '\r');
    if (!to)
        return;
    for (const char *from = to; *from; from++) {
        if (*from != '\r')
            *to++ = *from;
        else if (from[1] != '\n' && !(from[1] == '\r' && from[2] == '\n'))
            *to++ = '\n';
    }
    *to = '\0';
}

const char *text_decode(Arena *arena, char *bytes, size_t length)
{
    const Encoding encoding = detect_encoding(bytes, length);
    if (encoding.unit > 1) {
        Buffer narrow = {.arena = arena};
        convert_wide(&narrow, bytes, length, encoding);
        buffer_put(&narrow, '\0');
        bytes = narrow.items;
        length = narrow.count - 1;
    }
    if (strlen(bytes) != length)
        return NULL;
    if (length > 0 && bytes[length - 1] == '\x1a') /* the end-of-file mark of DOS editors */
        bytes[length - 1] = '\0';
    while (text_starts_with(bytes, "\xef\xbb\xbf"))
        bytes += 3;
    mend_line_ends(bytes);
    return text_as_utf8(arena, bytes);
}

enum { LONGEST_SUGGESTION = 80 };

static bool same_letter(char a, char b)
{
    return a == b || (text_is_letter(a) && (a ^ b) == ('a' ^ 'A'));
}

static size_t smaller(size_t a, size_t b)
{
    return a < b ? a : b;
}

/* Edits that turn `a` into `b`, where swapping neighbours is one edit and letter case is free. */
static size_t edit_distance(const char *a, size_t a_length, const char *b, size_t b_length,
                            size_t too_far)
{
    size_t rows[3][LONGEST_SUGGESTION + 1];
    for (size_t i = 0; i <= a_length; i++) {
        size_t *row = rows[i % 3];
        const size_t *above = rows[(i + 2) % 3];
        size_t least = i;
        for (size_t j = 0; j <= b_length; j++) {
            if (i == 0 || j == 0) {
                row[j] = i + j;
                continue;
            }
            row[j] = smaller(smaller(above[j], row[j - 1]) + 1,
                             above[j - 1] + !same_letter(a[i - 1], b[j - 1]));
            if (i > 1 && j > 1 && same_letter(a[i - 1], b[j - 2]) &&
                same_letter(a[i - 2], b[j - 1]))
                row[j] = smaller(row[j], rows[(i + 1) % 3][j - 2] + 1);
            least = smaller(least, row[j]);
        }
        if (least >= too_far) /* and no later row can have less */
            return too_far;
    }
    return rows[a_length % 3][b_length];
}

void suggestion_offer(Suggestion *suggestion, const char *candidate)
{
    const size_t wanted = strlen(suggestion->wanted);
    const size_t offered = strlen(candidate);
    const size_t too_far = suggestion->best ? suggestion->distance : smaller(wanted / 4 + 2, 4);
    if (wanted > LONGEST_SUGGESTION || offered > LONGEST_SUGGESTION ||
        wanted >= offered + too_far || offered >= wanted + too_far)
        return;
    const size_t distance = edit_distance(suggestion->wanted, wanted, candidate, offered, too_far);
    if (distance < too_far && distance < wanted) {
        suggestion->best = candidate;
        suggestion->distance = distance;
    }
}

const char *suggestion_text(Arena *arena, const Suggestion *suggestion)
{
    return suggestion->best ? string_format(arena, "; did you mean '%s'?", suggestion->best) : "";
}
