/* Finds the symbols behind a conflict: those in its rule, and all that gave them their values. */
#ifndef INTERPRETER_ENGINE_BLAME_H
#define INTERPRETER_ENGINE_BLAME_H

#include "interpreter/engine/state.h"

/* The nearest come first. With `every_operand`, even those that make no difference just now. */
Indices blame_symbols(const Engine *engine, Arena *arena, Conflict conflict, bool every_operand);

#endif
