/* Lowers the value of a Kconfig symbol: its formula, when it is saved, and its clauses. */
#ifndef COMPILER_KCONFIG_SYMBOL_H
#define COMPILER_KCONFIG_SYMBOL_H

#include "compiler/kconfig/formula.h"

/* logical.c: a bool or a tristate that is in no choice. */
void kconfig_lower_logical(Lowering *lowering, ConfigId id);

/* What a member's own defaults make it, and whether they have it saved. Both are n without any. */
typedef struct {
    NodeId value;
    NodeId saved;
} MemberDefault;

MemberDefault kconfig_lower_member_default(Lowering *lowering, ConfigId id);

/* scalar.c: a string or a number. */
void kconfig_lower_scalar(Lowering *lowering, ConfigId id);

/* When a symbol's answer counts. A transitional one is never asked, but is loaded. */
static inline NodeId symbol_gate(const Lowering *lowering, ConfigId id)
{
    return tree_config(lowering->tree, id)->is_transitional ? NODE_Y
                                                            : lowering->conditions[id].visible;
}

static inline NodeId symbol_dependencies(const Lowering *lowering, ConfigId id)
{
    return lowering->conditions[id].depends == NONE ? NODE_Y : lowering->conditions[id].depends;
}

#endif
