/* Exports a rulebase for other tools, in the DIMACS form of CNF. This needs no SAT library. */
#ifndef INTERPRETER_CHECK_DIMACS_H
#define INTERPRETER_CHECK_DIMACS_H

#include "common/model/rulebase.h"

/*
 * The first variables stand for the symbols, and comments name them: NAME is on; and a trit's
 * NAME=y. Every configuration that obeys the rules is a solution.
 */
void dimacs_write(const Rulebase *rulebase, Buffer *out);

#endif
