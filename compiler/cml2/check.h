/*
 * Settles what kind of thing each name is, walks the menu tree, and reports names that are
 * undeclared, unplaced or used as what they are not. Types are checked later, in formula.c.
 */
#ifndef COMPILER_CML2_CHECK_H
#define COMPILER_CML2_CHECK_H

#include "common/diagnostics.h"
#include "compiler/cml2/ruleset.h"

void cml2_check(Ruleset *ruleset, Diagnostics *diagnostics);

#endif
