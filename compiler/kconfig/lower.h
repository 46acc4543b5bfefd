/* Lowers Kconfig rules to the common model. It copes with rules that have errors. */
#ifndef COMPILER_KCONFIG_LOWER_H
#define COMPILER_KCONFIG_LOWER_H

#include "compiler/inputs.h"
#include "compiler/kconfig/tree.h"

Rulebase *kconfig_lower(Tree *tree, Inputs *inputs, Diagnostics *diagnostics);

#endif
