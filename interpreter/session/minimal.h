/* Finds the few answers from which a whole configuration follows. */
#ifndef INTERPRETER_SESSION_MINIMAL_H
#define INTERPRETER_SESSION_MINIMAL_H

#include "interpreter/engine/engine.h"

/* For each symbol, whether it is one of them. The result is checked by loading it afresh. */
const bool *minimal_answers(Arena *arena, const Engine *engine);

#endif
