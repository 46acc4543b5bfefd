/*
 * Finds the commands that a reason rests on. Rules may ask the machine about its tools as they are
 * compiled, and where an answer decides a value, the user needs to see the question.
 */
#ifndef INTERPRETER_REASONS_PROBES_H
#define INTERPRETER_REASONS_PROBES_H

#include "interpreter/reasons/citation.h"

/* A command is a long line. */
enum { PROBES_IN_MESSAGE = 2, PROBES_IN_EXPLANATION = 6 };

/*
 * Adds to `found` a reason for each command whose output could overturn `causes`, the nearest
 * first, and no more than `most`. The two may be the same list.
 */
void probes_add_behind(const Explainer *explainer, const Reasons *causes, uint32_t most,
                       Reasons *found);

#endif
