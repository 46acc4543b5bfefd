/* The findings of an earlier run, which are not to be reported again however their lines move. */
#ifndef INTERPRETER_CHECK_BASELINE_H
#define INTERPRETER_CHECK_BASELINE_H

#include "interpreter/check/findings.h"

/*
 * Reads what --json wrote. Of each finding it keeps what the fingerprint is made of, whether it
 * was decided, and the uses of an undefined name. Reports a file that is anything else, and returns
 * false.
 */
bool baseline_read(Arena *arena, const Source *source, Findings *findings,
                   Diagnostics *diagnostics);

#endif
