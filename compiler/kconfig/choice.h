/* Lowers a Kconfig choice to formulas for its members, so the engine needs no rule for it. */
#ifndef COMPILER_KCONFIG_CHOICE_H
#define COMPILER_KCONFIG_CHOICE_H

#include "compiler/kconfig/formula.h"

/* Returns the choice's own value: n while it is hidden, off, or has no visible member to pick. */
NodeId kconfig_lower_choice(Lowering *lowering, ConfigId id);

#endif
