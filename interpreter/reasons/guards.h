/*
 * Collects the guards that stand in a symbol's way: those whose values are below `least`.
 *
 * A rulebase does not say whether a guard is a dependency or only hides a prompt. The formulas do:
 * a dependency is part of the value's formula, and comes first in that of an entry's visibility.
 */
#ifndef INTERPRETER_REASONS_GUARDS_H
#define INTERPRETER_REASONS_GUARDS_H

#include "interpreter/reasons/collector.h"

/* Adds all those of one entry, the lowest first. */
void guards_add_of_entry(const Collector *collector, EntryId entry, Value least);

/* Adds all those of a symbol's prompts. */
void guards_add_hiding(const Collector *collector, Value least);

/*
 * The same, but where dependencies hold a default down, only those, and it then returns true. If
 * the default that applies stands beside a prompt, the symbol's other prompts are left out.
 */
bool guards_add_blocking(const Collector *collector, Value least);

/* Adds those that hold a default or an imply down, and so none that only hides a prompt. */
void guards_add_limiting(const Collector *collector, Value least);

/* The same, unless the symbol has a definition that is free of them. */
void guards_add_limiting_all(const Collector *collector, Value least);

/* Adds the dependencies that a select is measured against. */
void guards_add_unmet(const Collector *collector, Value least);

#endif
