/*
 * The file of --depfile: rules by which make or ninja sees that a rulebase is old. A name is
 * escaped where one spelling suits both, or where only make can read it at all.
 */
#ifndef COMPILER_DEPFILE_H
#define COMPILER_DEPFILE_H

#include "common/diagnostics.h"

/* Warns of the first name that make would misread, and notes the first that ninja would. */
void depfile_write(const Strings *files, const char *target, Buffer *out, Diagnostics *diagnostics);

#endif
