/*
 * The reason that a binding gives: who answered, or which rule deduced it and why that still holds.
 */
#ifndef INTERPRETER_REASONS_DEDUCTIONS_H
#define INTERPRETER_REASONS_DEDUCTIONS_H

#include "interpreter/reasons/collector.h"

/* Adds nothing for a binding that only keeps in place what the default gives anyway. */
void deductions_add(const Collector *collector, const Binding *binding);

/* Adds that an ancestor holds the symbol's default down, if one does. */
void deductions_add_cap(const Collector *collector);

#endif
