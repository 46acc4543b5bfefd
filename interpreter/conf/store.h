/*
 * The folder in which cmlconf keeps a rulebase and its cache, and how they are kept up to date. It
 * lies beside auto.conf, so that whatever cleans a build removes it.
 */
#ifndef INTERPRETER_CONF_STORE_H
#define INTERPRETER_CONF_STORE_H

#include "common/cache.h"
#include "interpreter/conf/request.h"
#include "interpreter/session/build.h"

typedef struct {
    const ConfRequest *request;
    Diagnostics *diagnostics;
    bool has_build; /* auto.conf is not sent to a device, to be rid of it */
    const char *rulebase_path;
    const char *cache_path;
    int lock;

    const Rulebase *rulebase; /* these follow from store_update() */
    const Cache *cache;
    bool has_probed;         /* every answer in the cache is from this run */
    bool is_in_doubt;        /* between the two steps of an update */
    struct Checker *checker; /* at work during that time, if there is a cache */
} Store;

/* Waits until no other run is using the folder. Reports a failure and returns NULL. */
Store *store_open(const ConfRequest *request, Diagnostics *diagnostics);

/* Loads the rulebase, compiling it first if it is stale. Reports a failure and returns false. */
bool store_update(Store *store, bool reprobes);

/*
 * The same in two steps, so that the caller can work while the rules and tools are checked.
 * Until the second, the rulebase may be stale, and nothing may be saved. The second puts another
 * in its place if it was.
 */
bool store_begin_update(Store *store, bool reprobes);
bool store_end_update(Store *store);

/* The paths, with the files and variables that the rules have read. */
BuildPaths store_build_paths(const Store *store);

/* The words that start one of our programs: the variable's, or else the one beside this one. */
Strings store_program(Arena *arena, const char *variable, const char *name);

#endif
