/* Findings as diagnostics, and as JSON. cmlcheck(1) gives the forms. */
#ifndef INTERPRETER_CHECK_REPORT_H
#define INTERPRETER_CHECK_REPORT_H

#include "interpreter/check/findings.h"

const char *report_witness_path(Arena *arena, const char *folder, const Finding *finding);

void report_finding(const Finding *finding, Diagnostics *diagnostics);

/* How many there are of each kind. */
void report_summary(const Findings *findings, bool are_new, Diagnostics *diagnostics);

void report_json(const Findings *findings, bool was_interrupted, Buffer *out);

#endif
