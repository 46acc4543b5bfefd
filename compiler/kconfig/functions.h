/*
 * The macro functions of --functions: a Python module as Kconfiglib takes it, run unchanged in one
 * process for the whole parse. function_host.py is the other end.
 *
 * Each function here returns NULL, or what went wrong; after that, no other may be called.
 */
#ifndef COMPILER_KCONFIG_FUNCTIONS_H
#define COMPILER_KCONFIG_FUNCTIONS_H

#include "common/process.h"
#include "compiler/inputs.h"

typedef struct {
    uint32_t least;
    uint32_t most; /* NONE if there is no limit */
} Arity;

/* Zeroed, it has no functions. */
typedef struct {
    Arena *arena;
    Process *process;
    Dictionary names;
    ARRAY(Arity) arities; /* numbered like the names */
    Buffer received;
} Functions;

const char *functions_start(Functions *functions, Arena *arena, Inputs *inputs, const char *path);

/* Appends the result. `at` is what the function sees as the place of the call. */
const char *functions_call(Functions *functions, const char *name, const Strings *arguments,
                           Position at, Buffer *out);

/* Ends the process, and records the files and variables that the module has read. */
const char *functions_finish(Functions *functions, Inputs *inputs);

#endif
