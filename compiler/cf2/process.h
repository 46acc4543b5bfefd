/*
 * Runs a program to its end, feeding it and collecting what it prints. No shell comes between.
 */
#ifndef COMPILER_CF2_PROCESS_H
#define COMPILER_CF2_PROCESS_H

#include "common/buffer.h"

typedef struct {
    const char *const *words; /* the program's path, its arguments, then NULL */
    const char *input;
    int seconds; /* after which it is killed; zero for no limit */
    Buffer *output;
    Buffer *errors; /* if NULL, it shares our standard error */
} Process;

/* Returns NULL if the program succeeded; else how it failed, worded to follow its name. */
const char *cf2_process_run(const Process *process);

#endif
