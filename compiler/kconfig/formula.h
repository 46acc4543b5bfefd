/* Lowers Kconfig expressions, which have three readings: logic, comparison and plain value. */
#ifndef COMPILER_KCONFIG_FORMULA_H
#define COMPILER_KCONFIG_FORMULA_H

#include "common/index.h"
#include "compiler/builder.h"
#include "compiler/kconfig/tree.h"

/* What the blocks of one symbol or choice add up to. */
typedef struct {
    NodeId visible;
    NodeId depends; /* NONE if none of its blocks has a dependency */
} Standing;

typedef struct {
    Tree *tree;
    Builder *builder;
    NodeId modules;       /* n while m counts as y */
    ARRAY(bool) can_be_m; /* by node, as far as it has been needed */
    NodeId *depends;      /* by block */
    Standing *standings;  /* by config */
    Index properties_of;  /* from each config to its own properties and the pulls on it */
} Lowering;

/* As logic. An absent expression is y. */
NodeId formula_logic(Lowering *lowering, Run run);

/* The same for a dependency or an `if`, where a plain m holds only while modules are on. */
NodeId formula_condition(Lowering *lowering, Run run);

/* When a property applies: its own condition, and its block's dependencies. */
NodeId formula_applies(Lowering *lowering, const Property *property);

/* A single word or string as the value of a symbol of that type. */
NodeId formula_value(Lowering *lowering, Run run, Type type);

/* Text, or a number that is spelt as it, for a symbol of that type. */
NodeId formula_read_as(Lowering *lowering, NodeId text, Type type);

/* The value of a string or a number that has neither an answer nor a default. */
NodeId formula_nothing(Lowering *lowering, Type type);

/* The value as a symbol of that type can have it: m is y in a bool, or without modules. */
NodeId formula_fit(Lowering *lowering, NodeId value, Type type);

static inline NodeId formula_of_config(const Lowering *lowering, ConfigId config)
{
    return builder_record(lowering->builder, tree_config(lowering->tree, config)->symbol)->value;
}

#endif
