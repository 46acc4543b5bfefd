/*
 * A choice that needs a member and has none picks one: its default, or the next after that which is
 * visible and can hold. The pick is an answer of the least authority. It and its side effects hang
 * on the choice, and go as soon as the choice is answered or hidden, or an earlier member can hold.
 */
#ifndef INTERPRETER_ENGINE_DEDUCE_PICK_H
#define INTERPRETER_ENGINE_DEDUCE_PICK_H

#include "interpreter/engine/deduce/deducer.h"

/* The member that the choice has picked for itself, or NONE. */
SymbolId pick_present(const Engine *engine, uint32_t choice);

/* Makes the best pick there is. `held` is the present one, or NONE. */
void pick_best(Engine *engine, uint32_t choice, SymbolId held);

#endif
