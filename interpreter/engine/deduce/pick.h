/*
 * A choice that needs a member and has none picks one: its default, or the next after that which is
 * visible and can hold. The pick is an answer of the least authority. It goes as soon as the choice
 * is answered or hidden, and it watches what stood in the way of the members before it.
 */
#ifndef INTERPRETER_ENGINE_DEDUCE_PICK_H
#define INTERPRETER_ENGINE_DEDUCE_PICK_H

#include "interpreter/engine/state.h"

/* Gives a choice the best member there is. Only picks and the last stage may be waiting. */
void pick_complete(Engine *engine, RuleId choice);

#endif
