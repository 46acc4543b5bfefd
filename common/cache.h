/*
 * The file that `cmlcompile --cache` keeps beside a rulebase: what the rules' commands printed, and
 * all that is needed to tell quickly whether those answers and the rulebase are still good.
 *
 * It holds inodes and times, which is why it is no part of the rulebase. It means nothing on
 * another machine, and one that is missing or damaged only costs time.
 */
#ifndef COMMON_CACHE_H
#define COMMON_CACHE_H

#include "common/freshness.h"

typedef struct {
    const char *key;    /* as freshness.h has them */
    const char *found;  /* what was there */
    const char *status; /* of a file just before it was read; or "" */
} CachedInput;

typedef ARRAY(CachedInput) CachedInputs;

/* One $(shell) command. */
typedef struct {
    const char *command;
    const char *answer;
} CachedProbe;

typedef struct {
    const char *label;    /* the caller's own name for the compilation */
    const char *rulebase; /* its cache_identify() */
    CachedInputs inputs;  /* of the rules */
    CachedInputs tools;   /* what the probes depend on */
    ARRAY(CachedProbe) probes;
} Cache;

void cache_encode(const Cache *cache, Buffer *file);

/* Returns NULL if the file is missing, damaged or of another version. */
const Cache *cache_read(Arena *arena, const char *path);

/* Tells the bytes of one rulebase from those of another. */
const char *cache_identify(Arena *arena, const void *rulebase, size_t size);

/* Whether all are as they were. A file with its old status is not read. */
bool cache_inputs_hold(Arena *arena, const CachedInputs *inputs);

#endif
