/*
 * What a formula would be if things were otherwise. The evaluator's values stay as they are, and no
 * other symbol's formula is looked into.
 */
#ifndef COMMON_MODEL_SUPPOSE_H
#define COMMON_MODEL_SUPPOSE_H

#include "common/model/evaluator.h"

/* The value that a symbol would have with another answer, or with NONE. */
Value suppose_own_value(const Evaluator *evaluator, SymbolId symbol, Value answer);

typedef Value SymbolValues(const void *context, SymbolId symbol);

/* A formula's value if each symbol in it had the value that a function gives. */
Value suppose_values(const Evaluator *evaluator, NodeId formula, SymbolValues *value_of,
                     const void *context);

#endif
