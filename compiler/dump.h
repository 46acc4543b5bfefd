/* The compiler's debugging output. */
#ifndef COMPILER_DUMP_H
#define COMPILER_DUMP_H

#include "common/model/rulebase.h"

/* Level 1 counts the tables, level 2 lists the symbols, and level 3 lists every node. */
void dump_rulebase(const Rulebase *rulebase, unsigned level, Buffer *out);

#endif
