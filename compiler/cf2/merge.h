/*
 * Merging blocks. A merge evaluates no member: it makes a block that includes the operands, each
 * ranked as its file is, so that members are overridden in the order of their files.
 */
#ifndef COMPILER_CF2_MERGE_H
#define COMPILER_CF2_MERGE_H

#include "compiler/cf2/layout.h"

/* A contribution that counts, and its value. */
typedef struct {
    const Contribution *contribution;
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
