/*
 * The macro functions of --functions: a Python module as Kconfiglib takes it, run unchanged in one
 * process for the whole parse. function_host.py is the other end.
 *
 * Waking the other process costs more than most calls do, so calls are sent in batches, or when
 * a result is needed. They are made in their order.
 *
 * What went wrong is a text, or NULL. After such a text, nothing here may be called.
 */
#ifndef COMPILER_KCONFIG_FUNCTIONS_H
#define COMPILER_KCONFIG_FUNCTIONS_H

#include "common/process.h"
#include "compiler/inputs.h"

typedef struct {
    uint32_t least;
    uint32_t most; /* NONE if there is no limit */
} Arity;

typedef struct {
    const char *name;
    Position position;  /* which the function sees too */
    const char *result; /* NULL until it has been awaited */
    const char *problem;
} Call;

/* Zeroed, it has no functions. */
typedef struct {
    Arena *arena;
    Process *process;
    Dictionary names;
    ARRAY(Arity) arities; /* numbered like the names */
    ARRAY(Call) calls;
    uint32_t awaited; /* so many have their result */
    Buffer unsent;
    Buffer received;
    uint32_t taken; /* of those bytes */
} Functions;

const char *functions_start(Functions *functions, Arena *arena, Inputs *inputs, const char *path);

/* Adds a call of the function with that number, and returns the call's. */
uint32_t functions_call(Functions *functions, uint32_t function, const Strings *arguments,
                        Position at);

/* Waits for the first call that has no result yet. Returns NULL if there is none. */
const Call *functions_await(Functions *functions);

/* Ends the process, and records the files and variables that the module has read. */
const char *functions_finish(Functions *functions, Inputs *inputs);

#endif
