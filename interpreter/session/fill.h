/* Answers every bool and trit that is still open, as --all does. */
#ifndef INTERPRETER_SESSION_FILL_H
#define INTERPRETER_SESSION_FILL_H

#include "interpreter/engine/engine.h"

typedef enum { FILL_NO, FILL_YES, FILL_MOD, FILL_RANDOM } Fill;

/* One undoable step. Answers that were given before keep their effect. */
void fill_open_questions(Arena *arena, Engine *engine, Fill fill, uint64_t seed);

/* In a hundred random answers: how many bools are y, and how many trits are y and m. */
typedef struct {
    uint32_t bool_yes;
    uint32_t trit_yes;
    uint32_t trit_mod;
} Odds;

/* The same, but earlier answers may lose their effect. `odds` may be NULL for even ones. */
void fill_regardless(Arena *arena, Engine *engine, Fill fill, uint64_t seed, const Odds *odds);

#endif
