/* Checks that no value has left its default, or its answer, unless a rule needs that. */
#ifndef TESTS_PROPERTY_NEEDS_H
#define TESTS_PROPERTY_NEEDS_H

#include "interpreter/engine/engine.h"

/* The value that a symbol was answered with, or NONE. */
Value needs_own_answer(const Engine *engine, SymbolId symbol);

/*
 * Whether a rule would break if one symbol had that answer, which may be NONE, and nothing were
 * deduced. Only the rules on that line count, unless it is 0.
 */
bool needs_breaks_rule(Arena *arena, const Engine *engine, SymbolId symbol, Value answer,
                       uint32_t line);

/* What is wrong, or NULL. */
const char *needs_check(Arena *arena, const Engine *engine);

#endif
