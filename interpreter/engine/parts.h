/*
 * The parts of a rulebase: the sets of symbols and rules that formulas and rules connect. Nothing
 * that happens in one part can matter to another, so each is searched by itself.
 */
#ifndef INTERPRETER_ENGINE_PARTS_H
#define INTERPRETER_ENGINE_PARTS_H

#include "interpreter/engine/engine.h"

Parts *parts_find(Arena *arena, const Rulebase *rulebase);

/* The first of the set that an item is in. `leaders` has each item's, or one nearer to it. */
uint32_t sets_find(uint32_t *leaders, uint32_t item);
void sets_join(uint32_t *leaders, uint32_t a, uint32_t b);

#endif
