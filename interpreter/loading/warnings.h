/*
 * What is said of a loaded file, as events. An old file can have thousands of stale lines, so
 * unless all are asked for, only a few of each sort are shown, and the others are counted.
 */
#ifndef INTERPRETER_LOADING_WARNINGS_H
#define INTERPRETER_LOADING_WARNINGS_H

#include "interpreter/loading/record.h"
#include "interpreter/reasons/citation.h"

enum { MOST_WARNINGS = 10 };

typedef struct {
    Explainer explainer;
    bool shows_all;
    Events events;
} Warner;

/* Of the lines that could not be read as they stand. In a file to be frozen, those are errors. */
void warnings_of_reading(Warner *warner, const Items *items, bool is_frozen,
                         Severity of_unknown_names);

/* Of what has become of the others. */
void warnings_of_fates(Warner *warner, const LoadedFile *file);

/* Counts one more warning of some sort, and returns whether to show it. */
bool warner_admits(const Warner *warner, uint32_t *count);
void warner_count_the_rest(Warner *warner, WarningKind kind, uint32_t count, const char *what);

void warner_add(Warner *warner, Severity severity, WarningKind kind, Reason reason);
void warner_say(Warner *warner, Severity severity, WarningKind kind, Position at,
                const char *format, ...) PRINTF_LIKE(5, 6);

/* A position without its source line, for messages that are about the whole line anyway. */
Position warner_line(const Warner *warner, Position position);

#endif
