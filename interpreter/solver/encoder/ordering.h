/*
 * Compares terms whose cases are plain numbers, without trying every pair of them. The pick of a
 * choice is such a term, and each of its thousands of members is compared with it.
 */
#ifndef INTERPRETER_SOLVER_ENCODER_ORDERING_H
#define INTERPRETER_SOLVER_ENCODER_ORDERING_H

#include "interpreter/solver/encoder/term.h"

/* Puts any cases in the rising order of their samples, counting what is no number as zero. */
void ordering_sort_samples(const Terms *terms, Cases *cases);

/* Puts the cases in rising order, if each is one number. Returns whether they are. */
bool ordering_sort(const Terms *terms, Cases *cases);

/* For a comparison of two terms that are so ordered. */
Literal ordering_compare(const Terms *terms, Operator op, Term a, Term b);

#endif
