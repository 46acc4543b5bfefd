/* Finds the symbols behind a conflict: those in its rule, and all that gave them their values. */
#ifndef INTERPRETER_ENGINE_BLAME_H
#define INTERPRETER_ENGINE_BLAME_H

#include "interpreter/engine/task.h"

typedef enum {
    BLAME_ENOUGH, /* one set of values that is enough to cause it */
    BLAME_ALL,    /* even those that make no difference just now */
} BlameScope;

/* The nearest come first. A conflict about a symbol stands for that symbol's value. */
Indices blame_symbols(const Engine *engine, Arena *arena, Conflict conflict, BlameScope scope);

#endif
