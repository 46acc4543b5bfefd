/* Lowers a Kconfig symbol that is in no choice: its value, when it is saved, and its clauses. */
#ifndef COMPILER_KCONFIG_SYMBOL_H
#define COMPILER_KCONFIG_SYMBOL_H

#include "compiler/kconfig/formula.h"

void kconfig_lower_symbol(Lowering *lowering, ConfigId id);

#endif
