/*
 * The Kconfig front end, for the language of cml-kconfig(5):
 *
 *     lexer (with macro and shell) -> parser (with attribute and expression) -> structure
 *         -> lower (with formula and choice)
 *
 * Where dialects differ, it behaves as the `conf` of Linux 6.12 does.
 */
#ifndef COMPILER_KCONFIG_KCONFIG_H
#define COMPILER_KCONFIG_KCONFIG_H

#include "compiler/job.h"

FrontEnd kconfig_compile;

#endif
