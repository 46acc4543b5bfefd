/*
 * The parser's view of a source text. There is no separate stream of tokens, because only the
 * grammar can tell a division from a regular expression, or a keyword from a name.
 *
 * Between calls the scanner rests on the start of a token or on the end of a line.
 */
#ifndef COMPILER_CF2_SCANNER_H
#define COMPILER_CF2_SCANNER_H

#include "common/diagnostics.h"

/* Copy it to look ahead. */
typedef struct {
    const Source *source;
    const char *next;
    uint32_t line;
} Scanner;

Scanner cf2_scan(const Source *source);
Position cf2_scan_position(const Scanner *scanner);

/* Moves over `length` bytes and no more, as within quotes. */
void cf2_scan_step(Scanner *scanner, size_t length);

/* Moves over a token of `length` bytes, and the blanks and comment after it. */
void cf2_scan_token(Scanner *scanner, size_t length);

/* Each of these moves over the thing if it is next, and says whether it was. */
bool cf2_scan_symbol(Scanner *scanner, const char *symbol);
bool cf2_scan_word(Scanner *scanner, const char *word);
bool cf2_scan_newlines(Scanner *scanner);
bool cf2_scan_separator(Scanner *scanner);

/* Reports that `wanted` is not what comes next. */
void cf2_scan_expected(const Scanner *scanner, const char *wanted, Diagnostics *diagnostics);

/* From the start of a statement with a mistake at `mistake`, moves to where it seems to end. */
void cf2_scan_past_statement(Scanner *scanner, const char *mistake);

#endif
