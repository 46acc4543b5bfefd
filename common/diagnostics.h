/*
 * Errors and warnings, as `file:line:column: error: text` with the source line and a caret.
 *
 * Reporting never stops the caller, which goes on to find the next mistake and looks at `errors`
 * when its phase ends. All text is made safe for a terminal on the way out.
 */
#ifndef COMMON_DIAGNOSTICS_H
#define COMMON_DIAGNOSTICS_H

#include "common/source.h"

#include <stdio.h>

typedef struct {
    Arena *arena;
    const char *program; /* leads the messages that have no position */
    FILE *stream;
    Buffer *capture; /* if set, takes the messages in place of the stream */
    bool colour;
    bool strict;    /* warnings count, and read, as errors */
    bool unlimited; /* show more than LIMIT_MESSAGES */
    bool muted;     /* the last message was over the limit, so its notes are too */
    uint32_t errors;
    uint32_t warnings;
} Diagnostics;

/* Diagnostics on standard error. */
Diagnostics diagnostics_create(Arena *arena, const char *program);

/* Diagnostics that collect in a buffer, for front ends that own the screen and for tests. */
Diagnostics diagnostics_into(Buffer *capture);

void diagnostics_error(Diagnostics *diagnostics, Position at, const char *format, ...)
    PRINTF_LIKE(3, 4);
void diagnostics_warning(Diagnostics *diagnostics, Position at, const char *format, ...)
    PRINTF_LIKE(3, 4);

/* Adds to the error or warning before it, or informs on its own. */
void diagnostics_note(Diagnostics *diagnostics, Position at, const char *format, ...)
    PRINTF_LIKE(3, 4);

/* Whether errors are no longer shown, so that work on their wording would be wasted. */
bool diagnostics_saturated(const Diagnostics *diagnostics);

/* Whether the stream is a terminal whose user has not turned colour off. */
bool diagnostics_wants_colour(FILE *stream);

#endif
