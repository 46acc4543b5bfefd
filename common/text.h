/*
 * Characters and encodings. Inside the programs all text is UTF-8 with LF line ends, and nothing
 * here depends on the locale.
 */
#ifndef COMMON_TEXT_H
#define COMMON_TEXT_H

#include "common/buffer.h"

static inline bool text_is_ascii(char c)
{
    return (c & 0x80) == 0;
}

static inline bool text_is_digit(char c)
{
    return c >= '0' && c <= '9';
}

static inline bool text_is_letter(char c)
{
    return (unsigned)((c | ('a' ^ 'A')) - 'a') <= 'z' - 'a';
}

/* Whether the character can be part of a C identifier. */
static inline bool text_is_word(char c)
{
    return text_is_letter(c) || text_is_digit(c) || c == '_';
}

/* White space within a line. */
static inline bool text_is_blank(char c)
{
    return c == ' ' || c == '\t' || c == '\f' || c == '\v' || c == '\r';
}

const char *text_skip_blanks(const char *text);
const char *text_skip_word(const char *text);
bool text_starts_with(const char *text, const char *prefix);
bool text_ends_with(const char *text, const char *suffix);

/* Whether the `length` bytes at `text` are exactly `word`. */
bool text_is(const char *text, size_t length, const char *word);

/* Reads one character of terminated text. Returns its length, or 0 if it is not valid UTF-8. */
size_t text_read_character(const char *text, uint32_t *character);
void text_add_character(Buffer *out, uint32_t character);

/* How many characters the text has. */
size_t text_width(const char *text);

/* Skips blanks, and the other spaces and invisible marks that pasted text has in their place. */
const char *text_skip_some_spaces(const char *text);

/* The same, and quick where there are none. */
static inline const char *text_skip_spaces(const char *text)
{
    return (signed char)*text > ' ' || *text == '\n' ? text : text_skip_some_spaces(text);
}

/* The first such space or mark, other than a blank, in `length` bytes; or NULL. */
const char *text_find_invisible(const char *text, size_t length);

/* Whether the first character is a quotation mark of any language, other than `"` and `'`. */
bool text_is_typographic_quote(const char *text);

/* The first or else the last character of `length` bytes, if it is such a mark; or NULL. */
const char *text_find_outer_quote(const char *text, size_t length);

/* A character for a message, such as "U+00A0 (a no-break space)". */
const char *text_name_character(Arena *arena, const char *text);

/* The text itself if it is valid UTF-8; else a copy with its stray bytes read as Latin-1. */
const char *text_as_utf8(Arena *arena, const char *text);

/* A byte that was not UTF-8, and where the character that it was read as stands in the text. */
typedef struct {
    uint32_t offset;
    char byte;
} Stray;

typedef ARRAY(Stray) Strays;

/*
 * Turns a file's terminated bytes into text: drops a byte-order mark, converts UTF-16, UTF-32
 * and Latin-1, and mends line ends. May work in place. Returns NULL for binary data. The bytes
 * that were read as Latin-1 are added to `strays`, unless that is NULL.
 */
const char *text_decode(Arena *arena, char *bytes, size_t length, Strays *strays);

/* Finds, among the names offered, the one that a misspelt name likely stands for, if any. */
typedef struct {
    const char *wanted;
    const char *best; /* NULL while nothing offered is near */
    size_t distance;
} Suggestion;

void suggestion_offer(Suggestion *suggestion, const char *candidate);

/* Longer names are neither mended nor suggested. */
enum { LONGEST_SUGGESTION = 80 };

/* How many edits a suggestion may be from a name of that length. */
size_t suggestion_most_edits(size_t length);

/* A sum over a name's digits. A slip of the hand leaves it the same. */
uint32_t suggestion_digits(const char *name);

/* "; did you mean 'X'?", or nothing. */
const char *suggestion_text(Arena *arena, const Suggestion *suggestion);

#endif
