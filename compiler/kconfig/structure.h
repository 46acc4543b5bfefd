/* Works out what the parser could not: automatic submenus, and the members and types of choices. */
#ifndef COMPILER_KCONFIG_STRUCTURE_H
#define COMPILER_KCONFIG_STRUCTURE_H

#include "compiler/kconfig/tree.h"

void kconfig_find_structure(Tree *tree, Diagnostics *diagnostics);

#endif
