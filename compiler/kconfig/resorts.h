/*
 * Marks the last resorts: the symbols that a plan should change only if nothing else will do. They
 * are those that the dialect names, and the members of the choices that pick the machine.
 */
#ifndef COMPILER_KCONFIG_RESORTS_H
#define COMPILER_KCONFIG_RESORTS_H

#include "compiler/builder.h"
#include "compiler/kconfig/tree.h"

/* Every config must have its symbol by now. */
void kconfig_mark_last_resorts(const Tree *tree, Builder *builder);

#endif
