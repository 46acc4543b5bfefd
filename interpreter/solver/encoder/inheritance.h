/*
 * Keeps terms from growing along a chain. A number that defaults to another has the cases of both,
 * so without a bound the last of a thousand would have the cases of all.
 */
#ifndef INTERPRETER_SOLVER_ENCODER_INHERITANCE_H
#define INTERPRETER_SOLVER_ENCODER_INHERITANCE_H

#include "interpreter/solver/encoder/term.h"

/*
 * The term of a symbol, given that of its formula. It keeps the cases that arise in the formula
 * itself, the one that holds at rest, and `most` of those from the nearest other symbols. The rest
 * become "anything", so nothing that the symbol can be is ruled out.
 */
Term inheritance_limit(Terms *terms, Term formula, uint32_t most);

#endif
