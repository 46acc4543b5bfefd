/*
 * Works out what the parser could not: automatic submenus, the members and types of choices, and
 * properties that make no sense for their symbols.
 */
#ifndef COMPILER_KCONFIG_STRUCTURE_H
#define COMPILER_KCONFIG_STRUCTURE_H

#include "common/diagnostics.h"
#include "compiler/kconfig/tree.h"

void kconfig_find_structure(Tree *tree, Diagnostics *diagnostics);

#endif
