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

/* Nearly every call fails at the first byte, which is much cheaper to test than a length. */
bool text_starts_with(const char *text, const char *prefix)
{
    return !*prefix || (*text == *prefix && strncmp(text, prefix, strlen(prefix)) == 0);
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

typedef enum { LOOKS_LIKE_SPACE, LOOKS_LIKE_QUOTE, LOOKS_LIKE_OTHER } Likeness;

/* What web pages and word processors put where a rule file or a setting needs plain ASCII. */
typedef struct {
    uint32_t first;
    uint32_t last;
    Likeness likeness;
    const char *name;
} Lookalike;

static const Lookalike lookalikes[] = {
    {0xa0, 0xa0, LOOKS_LIKE_SPACE, "a no-break space"},
    {0xab, 0xab, LOOKS_LIKE_QUOTE, "a typographic quote"},
    {0xad, 0xad, LOOKS_LIKE_SPACE, "a soft hyphen"},
    {0xb4, 0xb4, LOOKS_LIKE_QUOTE, "a typographic quote"},
    {0xbb, 0xbb, LOOKS_LIKE_QUOTE, "a typographic quote"},
    {0x370, 0x3ff, LOOKS_LIKE_OTHER, "a Greek letter"},
    {0x400, 0x4ff, LOOKS_LIKE_OTHER, "a Cyrillic letter"},
    {0x2000, 0x200a, LOOKS_LIKE_SPACE, "a typographic space"},
    {0x200b, 0x200d, LOOKS_LIKE_SPACE, "a zero-width character"},
    {0x200e, 0x200f, LOOKS_LIKE_SPACE, "a direction mark"},
    {0x2010, 0x2015, LOOKS_LIKE_OTHER, "a typographic dash"},
    {0x2018, 0x201f, LOOKS_LIKE_QUOTE, "a typographic quote"},
    {0x202a, 0x202e, LOOKS_LIKE_SPACE, "a direction mark"},
    {0x202f, 0x202f, LOOKS_LIKE_SPACE, "a no-break space"},
    {0x2032, 0x2037, LOOKS_LIKE_QUOTE, "a typographic quote"},
    {0x2039, 0x203a, LOOKS_LIKE_QUOTE, "a typographic quote"},
    {0x205f, 0x205f, LOOKS_LIKE_SPACE, "a typographic space"},
    {0x2060, 0x2064, LOOKS_LIKE_SPACE, "a zero-width character"},
    {0x2066, 0x2069, LOOKS_LIKE_SPACE, "a direction mark"},
    {0x2212, 0x2212, LOOKS_LIKE_OTHER, "a typographic minus"},
    {0x275b, 0x2760, LOOKS_LIKE_QUOTE, "a typographic quote"},
    {0x2e42, 0x2e42, LOOKS_LIKE_QUOTE, "a typographic quote"},
    {0x3000, 0x3000, LOOKS_LIKE_SPACE, "a full-width space"},
    {0x3008, 0x300f, LOOKS_LIKE_QUOTE, "a typographic quote"},
    {0x301d, 0x301f, LOOKS_LIKE_QUOTE, "a typographic quote"},
    {0xfe41, 0xfe44, LOOKS_LIKE_QUOTE, "a typographic quote"},
    {BYTE_ORDER_MARK, BYTE_ORDER_MARK, LOOKS_LIKE_SPACE, "a byte-order mark"},
    {0xff01, 0xff01, LOOKS_LIKE_OTHER, "a full-width character"},
    {0xff02, 0xff02, LOOKS_LIKE_QUOTE, "a typographic quote"},
    {0xff03, 0xff06, LOOKS_LIKE_OTHER, "a full-width character"},
    {0xff07, 0xff07, LOOKS_LIKE_QUOTE, "a typographic quote"},
    {0xff08, 0xff5e, LOOKS_LIKE_OTHER, "a full-width character"},
    {0xff62, 0xff63, LOOKS_LIKE_QUOTE, "a typographic quote"},
};

static const Lookalike *find_lookalike(uint32_t character)
{
    for (size_t at = 0; at < COUNT_OF(lookalikes) && lookalikes[at].first <= character; at++)
        if (character <= lookalikes[at].last)
            return &lookalikes[at];
    return NULL;
}

/* The length of the character at `text` if it is an invisible lookalike, else 0. */
static size_t invisible_length(const char *text)
{
    if (text_is_ascii(*text))
        return 0;
    uint32_t character;
    const size_t length = text_read_character(text, &character);
    const Lookalike *lookalike = find_lookalike(character);
    return lookalike && lookalike->likeness == LOOKS_LIKE_SPACE ? length : 0;
}

const char *text_skip_some_spaces(const char *text)
{
    text = text_skip_blanks(text);
    for (size_t length; (length = invisible_length(text)) > 0;)
        text = text_skip_blanks(text + length);
    return text;
}

const char *text_find_invisible(const char *text, size_t length)
{
    for (const char *at = text; at < text + length; at++)
        if (invisible_length(at) > 0)
            return at;
    return NULL;
}

bool text_is_typographic_quote(const char *text)
{
    uint32_t character;
    if (text_is_ascii(*text) || text_read_character(text, &character) == 0)
        return false;
    const Lookalike *lookalike = find_lookalike(character);
    return lookalike && lookalike->likeness == LOOKS_LIKE_QUOTE;
}

const char *text_find_outer_quote(const char *text, size_t length)
{
    if (length == 0)
        return NULL;
    if (text_is_typographic_quote(text))
        return text;
    const char *last = text + length - 1;
    while (last > text && (*last & 0xc0) == 0x80)
        last--;
    return text_is_typographic_quote(last) ? last : NULL;
}

const char *text_name_character(Arena *arena, const char *text)
{
    uint32_t character;
    text_read_character(text, &character);
    const Lookalike *lookalike = find_lookalike(character);
    return lookalike ? string_format(arena, "U+%04X (%s)", character, lookalike->name)
                     : string_format(arena, "U+%04X", character);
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

static const char *recode(Arena *arena, const char *text, Strays *strays)
{
    if (is_ascii(text))
        return text;
    Buffer out = {.arena = arena};
    while (*text) {
        uint32_t character;
        const size_t length = text_read_character(text, &character);
        if (length == 0 && strays)
            array_push(arena, strays, (Stray){out.count, *text});
        text_add_character(&out, length ? character : from_latin1(character));
        text += length ? length : 1;
    }
    return buffer_text(&out);
}

const char *text_as_utf8(Arena *arena, const char *text)
{
    return recode(arena, text, NULL);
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

const char *text_decode(Arena *arena, char *bytes, size_t length, Strays *strays)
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
    return recode(arena, bytes, strays);
}

static bool same_letter(char a, char b)
{
    return a == b || (text_is_letter(a) && (a ^ b) == ('a' ^ 'A'));
}

static size_t smaller(size_t a, size_t b)
{
    return a < b ? a : b;
}

/*
 * Edits that turn `a` into `b`, where swapping neighbours is one edit and letter case is free. Only
 * the band in which there can be fewer than `too_far` is worked out.
 */
static size_t edit_distance(const char *a, size_t a_length, const char *b, size_t b_length,
                            size_t too_far)
{
    size_t rows[3][LONGEST_SUGGESTION + 1];
    for (size_t i = 0; i <= a_length; i++) {
        size_t *row = rows[i % 3];
        const size_t *above = rows[(i + 2) % 3];
        size_t least = too_far;
        for (size_t j = i > too_far ? i - too_far : 0; j <= smaller(i + too_far, b_length); j++) {
            if (i == 0 || j == 0 || j + too_far == i || j == i + too_far) {
                row[j] = i > j ? i - j : j - i;
            } else {
                row[j] = smaller(smaller(above[j], row[j - 1]) + 1,
                                 above[j - 1] + !same_letter(a[i - 1], b[j - 1]));
                if (i > 1 && j > 1 && same_letter(a[i - 1], b[j - 2]) &&
                    same_letter(a[i - 2], b[j - 1]))
                    row[j] = smaller(row[j], rows[(i + 1) % 3][j - 2] + 1);
            }
            least = smaller(least, row[j]);
        }
        if (least >= too_far) /* and no later row can have less */
            return too_far;
    }
    return rows[a_length % 3][b_length];
}

typedef struct {
    const char *text;
    size_t length;
} Span;

static bool parts_words(char c)
{
    return c == '_' || c == '-';
}

/* Cuts two names down to the words in which they differ: USB_FOO_X and USB_BAR_X to FOO and BAR. */
static void drop_shared_words(Span *a, Span *b)
{
    size_t front = 0;
    for (size_t at = 0; at < smaller(a->length, b->length) && a->text[at] == b->text[at]; at++)
        front = parts_words(a->text[at]) ? at + 1 : front;
    size_t back = 0;
    for (size_t at = 1; front + at <= smaller(a->length, b->length) &&
                        a->text[a->length - at] == b->text[b->length - at];
         at++)
        back = parts_words(a->text[a->length - at]) ? at : back;
    *a = (Span){a->text + front, a->length - front - back};
    *b = (Span){b->text + front, b->length - front - back};
}

/* A sum that is the same for the same characters in any order and case. */
static size_t weigh(Span span, bool (*counts)(char))
{
    size_t sum = 0;
    for (size_t at = 0; at < span.length; at++)
        sum += counts(span.text[at]) ? 0x100U + ((unsigned char)span.text[at] | ('a' ^ 'A')) : 0;
    return sum;
}

/*
 * Whether two names that are so many edits apart differ by a slip of the hand. Large rule sets
 * are full of short words and model numbers that are one letter apart, and mean other things.
 */
static bool is_slip(Span a, Span b, size_t edits)
{
    drop_shared_words(&a, &b);
    const size_t longer = a.length > b.length ? a.length : b.length;
    const bool is_reordered = weigh(a, text_is_word) == weigh(b, text_is_word);
    if (edits == 0 || (edits == 1 && is_reordered))
        return true;
    if (weigh(a, text_is_digit) != weigh(b, text_is_digit))
        return false;
    if (longer <= 4)
        return edits == 1 && a.length != b.length && same_letter(*a.text, *b.text) &&
               (longer > 2 || (a.length == 2 && a.text[0] == a.text[1]));
    return edits <= (longer + 1) / 4;
}

size_t suggestion_most_edits(size_t length)
{
    return smaller(length / 4 + 1, 3);
}

uint32_t suggestion_digits(const char *name)
{
    return (uint32_t)weigh((Span){name, strlen(name)}, text_is_digit);
}

void suggestion_offer(Suggestion *suggestion, const char *candidate)
{
    const Span wanted = {suggestion->wanted, strlen(suggestion->wanted)};
    const Span offered = {candidate, strlen(candidate)};
    const size_t too_far =
        suggestion->best ? suggestion->distance : suggestion_most_edits(wanted.length) + 1;
    if (wanted.length > LONGEST_SUGGESTION || offered.length > LONGEST_SUGGESTION ||
        wanted.length >= offered.length + too_far || offered.length >= wanted.length + too_far)
        return;
    const size_t distance =
        edit_distance(wanted.text, wanted.length, offered.text, offered.length, too_far);
    if (distance < too_far && distance < wanted.length && is_slip(wanted, offered, distance)) {
        suggestion->best = candidate;
        suggestion->distance = distance;
    }
}

const char *suggestion_text(Arena *arena, const Suggestion *suggestion)
{
    return suggestion->best ? string_format(arena, "; did you mean '%s'?", suggestion->best) : "";
}
