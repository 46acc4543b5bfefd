/*
 * What a formula would be if things were otherwise. The configuration stays as it is, and no other
 * symbol's formula is looked into.
 */
#ifndef INTERPRETER_ENGINE_SUPPOSE_H
#define INTERPRETER_ENGINE_SUPPOSE_H

#include "interpreter/engine/engine.h"

/* The value that a symbol would have with another answer, or with NONE. */
Value suppose_own_value(const Engine *engine, SymbolId symbol, Value answer);

/* A formula's value with each symbol in it as it was before the latest transaction. */
Value suppose_before(const Engine *engine, NodeId formula);

#endif
