/*
 * Keeps the answers of $(shell) commands from one compilation for the next, for --cache.
 *
 * The answers stand or fall together: when anything that any command depends on has changed, all
 * are asked again. tools.h says what that is taken to be.
 */
#ifndef COMPILER_PROBES_H
#define COMPILER_PROBES_H

#include "common/cache.h"

typedef struct Probes Probes;

/* `earlier` may be NULL. */
Probes *probes_create(Arena *arena, const Cache *earlier);

/* Notes the next command, before it runs. Returns its earlier answer, or NULL if it must run. */
const char *probes_add(Probes *probes, const char *command);

/* The answer of the command that was added as that number, from zero. */
void probes_answer(Probes *probes, uint32_t number, const char *answer);

/* Fills in the cache's probes and tools. If a command has no answer, they never count as fresh. */
void probes_store(const Probes *probes, Cache *cache);

#endif
