/*
 * The Kconfig front end, for the language of cml-kconfig(5):
 *
 *     recognize -> lexer (with macro, shell and functions) -> parser (with attribute, expression
 *         and include) -> structure -> check -> simplify -> lower (with formula, symbol and choice)
 *
 * It behaves as the `conf` of Linux 6.12 does, except where a trait of dialect.h says otherwise.
 */
#ifndef COMPILER_KCONFIG_KCONFIG_H
#define COMPILER_KCONFIG_KCONFIG_H

#include "compiler/job.h"

FrontEnd kconfig_compile;

#endif
