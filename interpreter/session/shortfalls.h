/*
 * Warns of the lines of one file that did not take effect, so that the few that matter stand out:
 * lost y and m values come first, and lines that are lost for one cause are listed under one
 * warning.
 */
#ifndef INTERPRETER_SESSION_SHORTFALLS_H
#define INTERPRETER_SESSION_SHORTFALLS_H

#include "interpreter/session/state.h"

/* An old file can have thousands of stale lines. Unless asked, we show this many of each sort. */
enum { MOST_WARNINGS = 10 };

/* Counts one more warning of some sort, and returns whether to show it. */
bool shortfalls_admit(const Session *session, uint32_t *count);
void shortfalls_note_the_rest(Session *session, uint32_t count, const char *what);

/* A position without its source line, for messages that are about the whole line anyway. */
Position shortfalls_line(const Session *session, Position position);

void shortfalls_report(Session *session, const Requests *lost);

#endif
