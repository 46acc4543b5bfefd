/*
 * How names and text are spelt in CF2. The parser and the writers both go by this, so that what
 * is written reads back the same.
 */
#ifndef COMPILER_CF2_SPELLING_H
#define COMPILER_CF2_SPELLING_H

#include "common/buffer.h"

/* The length of the name that the text starts with; zero if none. */
size_t cf2_name_length(const char *text);

/* Makes a name of any text, by putting a star for each character that cannot be there. */
const char *cf2_name_from(Arena *arena, const char *text);

/* The text with its ASCII letters in lower case, which is how function names are compared. */
const char *cf2_fold(Arena *arena, const char *text, size_t length);

/* Appends the text in single quotes, on one line. */
void cf2_quote(Buffer *out, const char *text);

/* Appends a regular expression that matches just this text. */
void cf2_quote_for_regex(Buffer *out, const char *text);

/* Appends what the escape at `backslash` stands for in quotes, and returns its length. */
size_t cf2_unescape(Buffer *out, const char *backslash);

#endif
