/*
 * Guesses: values that mend a rule without being the only ones that would. Goals infer them, a
 * requirement keeps an old value as one, and searches assume them.
 *
 * No premises entail a guess, so it is bound without support. When deduction has come to rest, it
 * is tried without: if no rule breaks it goes, and otherwise its support is all else that the rule
 * reads.
 */
#ifndef INTERPRETER_ENGINE_DEDUCE_GUESS_H
#define INTERPRETER_ENGINE_DEDUCE_GUESS_H

#include "interpreter/engine/state.h"

/*
 * Withdraws this attempt's guesses that no rule needs, and returns whether there were any. While
 * there is a conflict, a search may yet need its assumptions, so then only inferences go.
 */
bool guesses_prune(Engine *engine, bool has_conflict);

/* Gives the others their support. */
void guesses_justify(Engine *engine);

#endif
