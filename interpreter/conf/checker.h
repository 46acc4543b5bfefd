/*
 * Checks in two threads that a cache and its rulebase are still good. Asking the system about
 * thousands of files is a third of a run, and the caller has a rulebase to load meanwhile.
 */
#ifndef INTERPRETER_CONF_CHECKER_H
#define INTERPRETER_CONF_CHECKER_H

#include "common/cache.h"

typedef struct Checker Checker;

typedef enum { STALE_NOTHING, STALE_RULEBASE, STALE_PROBES } Staleness;

/*
 * The cache and the rulebase's bytes must last as long as the arena. Without a second thread, all
 * is left to the end.
 */
Checker *checker_start(Arena *arena, const Cache *cache, const void *rulebase, size_t size);

/* Helps with what is left. */
Staleness checker_finish(Checker *checker);

#endif
