/* Finds the few answers from which a whole configuration follows. */
#ifndef INTERPRETER_SESSION_MINIMAL_H
#define INTERPRETER_SESSION_MINIMAL_H

#include "interpreter/engine/engine.h"

/* The lines of each base file, in the order in which the files were loaded. */
typedef ARRAY(Requests) BaseFiles;

typedef struct {
    const bool *is_chosen; /* by symbol */
    bool is_least;         /* no line can go; false if the search for one ended at its limit */
} Minimal;

/* Given that the base files are loaded first. The result is checked by loading it afresh. */
Minimal minimal_answers(Arena *arena, const Engine *engine, const BaseFiles *base);

#endif
