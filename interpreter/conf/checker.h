/*
 * Checks a cache's inputs in two threads. Asking the system about thousands of files is a third of
 * a run, and the caller has a rulebase to load meanwhile.
 */
#ifndef INTERPRETER_CONF_CHECKER_H
#define INTERPRETER_CONF_CHECKER_H

#include "common/cache.h"

typedef struct Checker Checker;

/* The inputs must last as long as the arena. Without a second thread, all is left to the end. */
Checker *checker_start(Arena *arena, const CachedInputs *inputs);

/* Helps with what is left, and returns whether all of them hold. */
bool checker_finish(Checker *checker);

#endif
