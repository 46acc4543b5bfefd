/*
 * Choices. A member that comes on switches the others off, and one that goes out of view gives way.
 *
 * A choice that needs a member and has none picks one: its default, or the next after that which is
 * visible and can hold. The pick is an answer of the least authority. It goes as soon as the choice
 * is answered or hidden, and it watches what stood in the way of the members before it.
 */
#ifndef INTERPRETER_ENGINE_DEDUCE_CHOICE_H
#define INTERPRETER_ENGINE_DEDUCE_CHOICE_H

#include "interpreter/engine/state.h"

/* Of the members that are on, the one with the best claim; or NONE. */
SymbolId choice_selection(const Engine *engine, RuleId rule);

/* The binding by which a choice has picked a member for itself, or NULL. */
const Binding *choice_pick(const Engine *engine, RuleId rule);

/* Whether the symbol is a member of a choice that has yet to pick one. */
bool choice_is_pending(const Engine *engine, SymbolId symbol);

/* Switches a member off if it is on only by an answer that was given while it could be seen. */
void choice_give_way_if_hidden(Engine *engine, RuleId rule, SymbolId member);

/* Gives a choice the best member there is. Only picks and the last stage may be waiting. */
void pick_complete(Engine *engine, RuleId rule);

#endif
