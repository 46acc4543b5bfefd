/* Checks reasons against the rules: what each cites must apply now, and be enough for the value. */
#ifndef TESTS_PROPERTY_TRUTH_H
#define TESTS_PROPERTY_TRUTH_H

#include "interpreter/engine/engine.h"

/* Judges the chief reason for every symbol. Returns what is wrong, or NULL. */
const char *truth_check(Arena *arena, const Engine *engine);

#endif
