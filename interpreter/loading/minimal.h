/* Finds the few answers from which a whole configuration follows. */
#ifndef INTERPRETER_LOADING_MINIMAL_H
#define INTERPRETER_LOADING_MINIMAL_H

#include "interpreter/loading/record.h"

typedef struct {
    const bool *is_chosen; /* by symbol */
    bool is_least;         /* no line can go; false if the search for one ended at its limit */
} Minimal;

/* The record's base files count as loaded first. The result is checked by loading it afresh. */
Minimal minimal_answers(Arena *arena, const Engine *engine, const Record *record);

#endif
