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

typedef enum { SEVERITY_NOTE, SEVERITY_WARNING, SEVERITY_ERROR } Severity;

typedef struct {
    Severity severity;
    Position position;
    const char *text;
} Message;

typedef ARRAY(Message) Messages;

typedef struct {
    Arena *arena;
    const char *program; /* leads the messages that have no position */
    FILE *stream;
    Buffer *capture;   /* if set, takes the finished text in place of the stream */
    Messages *records; /* if set, takes the messages themselves in place of the stream */
    bool colour;
    bool strict;    /* warnings count, and read, as errors */
    bool unlimited; /* show more than LIMIT_MESSAGES */
    bool muted;     /* the last message was over the limit, so its notes are too */
    uint32_t errors;
    uint32_t warnings;
} Diagnostics;

/* Diagnostics on standard error. */
Diagnostics diagnostics_create(Arena *arena, const char *program);

/* Diagnostics that collect as text, or as records for someone else to show. */
Diagnostics diagnostics_into(Buffer *capture);
Diagnostics diagnostics_recording(Arena *arena, Messages *records);

void diagnostics_report(Diagnostics *diagnostics, const Message *message);

void diagnostics_error(Diagnostics *diagnostics, Position at, const char *format, ...)
    PRINTF_LIKE(3, 4);
void diagnostics_warning(Diagnostics *diagnostics, Position at, const char *format, ...)
    PRINTF_LIKE(3, 4);

/* Adds to the error or warning before it, or informs on its own. */
void diagnostics_note(Diagnostics *diagnostics, Position at, const char *format, ...)
    PRINTF_LIKE(3, 4);

/* The parts of a message: `file:line:column`; and the source line with its caret, if at hand. */
void diagnostics_add_place(Buffer *out, Position at);
void diagnostics_add_excerpt(Buffer *out, Position at);

const char *diagnostics_severity_name(Severity severity);

/* Whether errors are no longer shown, so that work on their wording would be wasted. */
bool diagnostics_saturated(const Diagnostics *diagnostics);

/* Whether the stream is a terminal whose user has not turned colour off. */
bool diagnostics_wants_colour(FILE *stream);

#endif
