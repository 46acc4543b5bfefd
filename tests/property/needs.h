/* Checks that no value has left its default, or its answer, unless a rule needs that. */
#ifndef TESTS_PROPERTY_NEEDS_H
#define TESTS_PROPERTY_NEEDS_H

#include "interpreter/engine/engine.h"

/*
 * Whether a rule on that line would break if one symbol had that answer, which may be NONE, and
 * nothing were deduced. The other questions may keep their values, or follow their defaults.
 */
bool needs_breaks_rule(Arena *arena, const Engine *engine, SymbolId symbol, Value answer,
                       uint32_t line);

/* What is wrong, or NULL. */
const char *needs_check(Arena *arena, const Engine *engine);

#endif
