/* Puts what the solver has found to the engine, which has the last word. */
#ifndef INTERPRETER_SOLVER_ENCODER_REPLAY_H
#define INTERPRETER_SOLVER_ENCODER_REPLAY_H

#include "interpreter/solver/encoder/encoding.h"

/* Opens a transaction of the answers and then the settings, and returns engine_check() of it. */
bool replay_answers(Engine *engine, const Requests *answers, const Requests *settings);

/*
 * Finds the answers that, with the settings, take the engine to a model's configuration. Returns
 * whether it accepts them and agrees on every value. Either way, the caller rolls it back.
 */
bool replay_model(Arena *arena, Engine *engine, const Encoding *encoding, const Lanes *model,
                  const Requests *settings, Requests *answers);

#endif
