/*
 * CDL lets rules go round in a circle, as when each of two options is active only without the
 * other, and ecosconfig goes round until nothing changes. Our graph has no cycles, so each is
 * replaced by several copies of itself, of which the first starts from zero. Where that leaves a
 * choice, the node that is defined first has its way.
 */
#ifndef COMPILER_CDL_UNROLL_H
#define COMPILER_CDL_UNROLL_H

#include "compiler/builder.h"

typedef struct {
    SymbolId symbol; /* one of those in the cycle */
    NodeId settled;  /* whether the last time round changes nothing */
} Cycle;

typedef ARRAY(Cycle) Cycles;

Cycles unroll_cycles(Builder *builder);

#endif
