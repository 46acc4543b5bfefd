/* Deduction as a transaction sees it. Each rule is handed to the deducer for its kind. */
#ifndef INTERPRETER_ENGINE_DEDUCE_DEDUCE_H
#define INTERPRETER_ENGINE_DEDUCE_DEDUCE_H

#include "interpreter/engine/state.h"

/* Whether the rulebase has anything to deduce from. Without, firmness need not be tracked. */
bool deduce_is_needed(const Rulebase *rulebase);

void deduce_prepare(Engine *engine);

/* Makes the rules that are broken now refuse nothing from now on. */
void deduce_tolerate_broken(Engine *engine);

/* Forgets the last attempt at a transaction. */
void deduce_reset(Engine *engine);

/* Backs out what would stand in the way of switching a symbol on, such as its choice's member. */
void deduce_make_room(Engine *engine, SymbolId symbol);

void deduce_assume(Engine *engine, const Assumption *assumption);

/* Deduces all that follows from the new bindings. The agenda then lists the broken rules. */
void deduce_side_effects(Engine *engine);

bool deduce_holds(const Engine *engine, RuleId rule);

/* Appends the nodes that decide whether a rule holds. */
void deduce_list_inputs(const Engine *engine, RuleId rule, Arena *arena, Indices *nodes);

/* The member that a choice has picked for itself, or NONE; and a member's pick, or NULL. */
SymbolId deduce_picked_member(const Engine *engine, uint32_t choice);
const Binding *deduce_pick_of(const Engine *engine, SymbolId member);

#endif
