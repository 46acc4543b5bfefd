/*
 * What a formula would be if things were otherwise. The configuration stays as it is.
 *
 * Each function returns an evaluator whose values can be believed for the formula, down to the
 * symbols in it, until the next call. It returns NULL if the formula is too large to be worth it.
 */
#ifndef INTERPRETER_ENGINE_SUPPOSE_H
#define INTERPRETER_ENGINE_SUPPOSE_H

#include "interpreter/engine/engine.h"

/* If one symbol had another answer, which may be NONE. */
const Evaluator *suppose_answer(const Engine *engine, SymbolId symbol, Value answer,
                                NodeId formula);

/* The value that a symbol would have with another answer, or with NONE. */
Value suppose_own_value(const Engine *engine, SymbolId symbol, Value answer);

/* If a binding were gone, so that the one beneath it counted. */
const Evaluator *suppose_withdrawn(const Engine *engine, const Binding *binding, NodeId formula);

/* If each symbol in it had the value that it had before the latest transaction. */
const Evaluator *suppose_before(const Engine *engine, NodeId formula);

/* The formula's value in what one of those returned; NONE for NULL. */
static inline Value supposed_value(const Evaluator *supposed, NodeId formula)
{
    return supposed ? supposed->values[formula] : NONE;
}

#endif
