/*
 * `$NAME` without brackets, which is older than macros. To Kconfiglib it is a variable of the
 * environment, in any string. To the older `conf` it is a symbol, in a path or the title.
 */
#ifndef COMPILER_KCONFIG_DOLLAR_H
#define COMPILER_KCONFIG_DOLLAR_H

#include "compiler/kconfig/macro.h"
#include "compiler/kconfig/tree.h"

/* Replaces each `$NAME` and `${NAME}` that is set, and leaves the others as they are. */
const char *dollar_from_environment(Macros *macros, const char *text);

/* For a dialect that leaves the string alone: warns if Kconfiglib would not. */
void dollar_warn_if_set(Macros *macros, const char *text, Position at);

/* Replaces each `$NAME` that is a symbol. Warns of one without a value, unless `at` is NOWHERE. */
const char *dollar_from_symbols(const Tree *tree, Shell *shell, const char *text, Position at);

#endif
