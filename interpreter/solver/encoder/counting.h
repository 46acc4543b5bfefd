/*
 * Counts switches, as a CDL interface does its implementors. Adding them up two by two would take a
 * case for each pair of sums, and leave a solver to search for what it should see at once. Here
 * they are sorted instead, those that are on first, so that "at least k" is one literal.
 */
#ifndef INTERPRETER_SOLVER_ENCODER_COUNTING_H
#define INTERPRETER_SOLVER_ENCODER_COUNTING_H

#include "interpreter/solver/encoder/term.h"

/* If the term is always 0 or 1, the literal that says it is 1; otherwise NONE. */
Literal counting_switch_of(const Terms *terms, Term term);

/* The number of the literals that hold. The list is used up. */
Term counting_count(Terms *terms, Literals *switches);

#endif
