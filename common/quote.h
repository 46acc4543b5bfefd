/*
 * Keeps users' text as text: each function appends it in a form that one kind of reader cannot
 * mistake for commands or syntax.
 */
#ifndef COMMON_QUOTE_H
#define COMMON_QUOTE_H

#include "common/buffer.h"

/* In double quotes, with a backslash before each character of `special`. */
void quote_escaping(Buffer *out, const char *text, const char *special);

/* In double quotes, for sh. */
void quote_shell(Buffer *out, const char *text);

/* As a C string literal, free of trigraphs, with bytes that are not UTF-8 in octal. */
void quote_c(Buffer *out, const char *text);

/* As a JSON string. */
void quote_json(Buffer *out, const char *text);

/* As a quoted argument of CMake, in which no variable is expanded. */
void quote_cmake(Buffer *out, const char *text);

/* On one line, for the inside of a `#` or C comment. */
void quote_comment(Buffer *out, const char *text);

/* For a terminal: control characters other than tab and newline are spelt out. */
void quote_terminal(Buffer *out, const char *text);

/* Formats as vprintf() does, and passes the result through quote_terminal(). */
__attribute__((format(printf, 2, 0))) const char *
quote_terminal_format(Arena *arena, const char *format, va_list arguments);

#endif
