/* Answers every bool and trit that is still open, as --all does. */
#ifndef INTERPRETER_SESSION_FILL_H
#define INTERPRETER_SESSION_FILL_H

#include "interpreter/engine/engine.h"

typedef enum { FILL_NO, FILL_YES, FILL_MOD, FILL_RANDOM } Fill;

/* One undoable step. Answers that were given before keep their effect. */
void fill_open_questions(Arena *arena, Engine *engine, Fill fill, uint64_t seed);

#endif
