/*
 * Merging blocks. A merge evaluates no member: it makes a block that includes the operands, each
 * lying on those that it outranks, and so hands the order of the files down to the members.
 */
#ifndef COMPILER_CF2_MERGE_H
#define COMPILER_CF2_MERGE_H

#include "compiler/cf2/layout.h"

/* A claim that counts, and its value. */
typedef struct {
    const Claim *claim;
    const Value *value;
} Operand;

/* None of them outranks a later one. */
typedef struct {
    Operand *items;
    uint32_t count;
} Operands;

/* Whether `upper` is an `A.x => ...` that stands beside the `A => ...` of `lower`. */
bool cf2_extends(const Operand *upper, const Operand *lower);

/* Merges blocks onto `base`, which they all outrank or extend. Its value may be NULL. */
const Value *cf2_merge(Compilation *cf2, const Layout *layout, const Operand *base, Operands run);

#endif
