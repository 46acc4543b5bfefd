/*
 * Choices. A member that comes on switches the others off, and one that goes out of view gives way.
 * A choice that needs a member and has none picks one; see pick.h.
 */
#ifndef INTERPRETER_ENGINE_DEDUCE_CHOICE_H
#define INTERPRETER_ENGINE_DEDUCE_CHOICE_H

#include "interpreter/engine/state.h"

/* Of the members that are on, the one with the best claim; or NONE. */
SymbolId choice_selection(const Engine *engine, RuleId choice);

/* The binding by which a choice has picked a member for itself, or NULL. */
const Binding *choice_pick(const Engine *engine, RuleId choice);

/* Whether the symbol is a member of a choice that has yet to pick one. */
bool choice_is_pending(const Engine *engine, SymbolId symbol);

/* Switches a member off if it is on only by an answer that was given while it could be seen. */
void choice_give_way_if_hidden(Engine *engine, RuleId choice, SymbolId member);

#endif
