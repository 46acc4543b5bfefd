/*
 * Replaces what always holds with y. Generated rules have conditions such as `!(A && B) || B`,
 * which `conf` reduces before it looks for cycles, so that they do not depend on A.
 */
#ifndef COMPILER_KCONFIG_SIMPLIFY_H
#define COMPILER_KCONFIG_SIMPLIFY_H

#include "compiler/kconfig/tree.h"

void kconfig_simplify(Tree *tree);

#endif
