/* Parses CML2 expressions. Only brackets, `not` and `?:` recurse, and their depth is limited. */
#ifndef COMPILER_CML2_EXPRESSION_H
#define COMPILER_CML2_EXPRESSION_H

#include "compiler/cml2/tokens.h"

/* After a syntax error, the formula is empty. */
Formula parse_formula(Parser *parser);

#endif
