/* Finds what compiles but makes no sense: properties that do nothing, and undefined names. */
#ifndef COMPILER_KCONFIG_CHECK_H
#define COMPILER_KCONFIG_CHECK_H

#include "compiler/kconfig/tree.h"

void kconfig_check(Tree *tree, Diagnostics *diagnostics);

#endif
