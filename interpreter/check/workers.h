/*
 * Checks one rulebase in several threads. Each has a twin of the rulebase and a fixed share of the
 * claims, and their findings are merged in the order of the claims, so every run says the same.
 */
#ifndef INTERPRETER_CHECK_WORKERS_H
#define INTERPRETER_CHECK_WORKERS_H

#include "interpreter/check/prover/check.h"

/*
 * `options->scope.shares` is the number of threads, which end early once the flag is set. Only
 * `is_wanted` is called from them; the caller's own thread gets the findings and the progress.
 * If one of them has to give up, so does the caller.
 */
void workers_check(Arena *arena, const SatLibrary *library, const Rulebase *rulebase,
                   const CheckOptions *options, atomic_bool *stop_flag);

#endif
