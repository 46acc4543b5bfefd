/*
 * Infers and checks the types of CML2 formulas, and lowers them to nodes. Every symbol that a
 * formula names must have its type already. Each formula is lowered once.
 */
#ifndef COMPILER_CML2_FORMULA_H
#define COMPILER_CML2_FORMULA_H

#include "compiler/builder.h"
#include "compiler/cml2/ruleset.h"

typedef struct {
    Ruleset *ruleset;
    Builder *builder;
    Diagnostics *diagnostics;
} Lowering;

/* Sets `type` to the formula's own; it is TYPE_UNKNOWN if an error was reported. */
NodeId formula_lower(const Lowering *lowering, const Formula *formula, Type *type);

/* A formula that must be true or false. NONE if an error was reported. */
NodeId formula_lower_condition(const Lowering *lowering, const Formula *formula);

/* The default of a question, cast to its type. */
NodeId formula_lower_default(const Lowering *lowering, const Item *question);

/* Whether a value of that type is on: not n and not zero. */
NodeId formula_is_on(Builder *builder, NodeId value, Type type);

#endif
