/*
 * Tcl 8.6 does not hold its strings in true UTF-8: a character beyond U+FFFF is two surrogates,
 * and NUL is two bytes. Each function returns the text itself if there is nothing to convert.
 */
#ifndef COMPILER_CDL_TCL_TEXT_H
#define COMPILER_CDL_TCL_TEXT_H

#include "common/arena.h"

/* Converts `*length` bytes, which need not be terminated, and updates the length. */
const char *tcl_text_from_utf8(Arena *arena, const char *text, size_t *length);

/* A NUL, or half of a pair of surrogates, becomes the replacement character. */
const char *tcl_text_to_utf8(Arena *arena, const char *text);

#endif
