/* Lowers Kconfig expressions, which have three readings: logic, comparison and plain value. */
#ifndef COMPILER_KCONFIG_FORMULA_H
#define COMPILER_KCONFIG_FORMULA_H

#include "common/index.h"
#include "compiler/builder.h"
#include "compiler/inputs.h"
#include "compiler/kconfig/tree.h"

/* The conditions of one symbol or choice, each joined over all the blocks that define it. */
typedef struct {
    NodeId visible;
    NodeId depends; /* NONE if none of its blocks has a dependency */
} Conditions;

typedef struct {
    Tree *tree;
    const Traits *traits;
    Builder *builder;
    NodeId modules;         /* n while m counts as y */
    ARRAY(bool) can_be_m;   /* by node, as far as it has been needed */
    NodeId *depends;        /* by block */
    NodeId *select_depends; /* by block: the same as formula_select_condition() reads them */
    Conditions *conditions; /* by config */
    NodeId *also_reads;     /* by symbol; see Builder */
    Index properties_of;    /* from each config to the properties that give it its value */
} Lowering;

/* As logic. An absent expression is y. */
NodeId formula_logic(Lowering *lowering, Expression expression);

/* The same for a dependency or an `if`, where a plain m holds only while modules are on. */
NodeId formula_condition(Lowering *lowering, Expression expression);

/* The same where it limits the selects of a bool; see the trait not_n_keeps_m. */
NodeId formula_select_condition(Lowering *lowering, Expression expression);

/* When a property applies: its own condition, and its block's dependencies. */
NodeId formula_applies(Lowering *lowering, const Property *property);

/* A single word or string as the value of a symbol of that type. */
NodeId formula_value(Lowering *lowering, Expression expression, Type type);

/* A value as a symbol of that type holds it: text, or a number that keeps its spelling. */
NodeId formula_read_as(Lowering *lowering, NodeId value, Type type);

/* The same as a range sees it: always a number, which is 0 if the value spells none. */
NodeId formula_amount(Lowering *lowering, NodeId value, Type type);

/* An amount as a symbol of that type spells it, whatever base it was read in. */
NodeId formula_respelt(Lowering *lowering, NodeId amount, Type type);

/* Zero as a number of that type spells it, or the empty string. */
NodeId formula_zero(Lowering *lowering, Type type);

/* The value as a symbol of that type can have it: m is y in a bool, or without modules. */
NodeId formula_promote_m(Lowering *lowering, NodeId value, Type type);

static inline NodeId formula_of_config(const Lowering *lowering, ConfigId config)
{
    return builder_record(lowering->builder, tree_config(lowering->tree, config)->symbol)->value;
}

#endif
