/*
 * The CML2 front end, for the language of cml2(5). Its phases are a file each:
 *
 *     lexer -> parser (with expression) -> check -> lower (with formula) -> defaults
 *
 * Every phase goes on after an error, so that one run reports all that it can.
 */
#ifndef COMPILER_CML2_CML2_H
#define COMPILER_CML2_CML2_H

#include "compiler/job.h"

FrontEnd cml2_compile;

#endif
