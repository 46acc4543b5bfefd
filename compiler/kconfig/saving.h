/* Puts in the rulebase what its dialect's files look like, as common/model/saving.h has it. */
#ifndef COMPILER_KCONFIG_SAVING_H
#define COMPILER_KCONFIG_SAVING_H

#include "compiler/kconfig/formula.h"

void kconfig_lower_saving(Lowering *lowering, Inputs *inputs);

#endif
