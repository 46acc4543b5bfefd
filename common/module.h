/*
 * Features that live in a shared object, so that the large libraries behind them cost nothing,
 * and need not be installed, until someone asks for the feature.
 */
#ifndef COMMON_MODULE_H
#define COMMON_MODULE_H

#include "common/buffer.h"

/*
 * Loads the module `name` and returns the object that it exports as `NAME_module`. On failure,
 * returns NULL and sets `problem` to the reason, which names the `packages` that it is built with.
 */
const void *module_load(Arena *arena, const char *name, const char *packages, const char **problem);

/* `path` as seen from the folder of the running program; NULL if the system does not say which. */
const char *module_beside_program(Arena *arena, const char *path);

#endif
