/*
 * What the main() of every program does: parse the command line, answer --help and --version,
 * and turn a lack of memory or a failed write to standard output into an error and a status.
 */
#ifndef COMMON_PROGRAM_H
#define COMMON_PROGRAM_H

#include "common/options.h"

typedef enum {
    STATUS_DONE = 0,
    STATUS_FAILED = 1,  /* bad input, or a failure to read or write */
    STATUS_USAGE = 2,   /* a mistake on the command line */
    STATUS_REFUSED = 3, /* the rules refuse the request, or a check has findings */
} Status;

typedef struct {
    const char *name;
    const Usage *usage;
    Status (*run)(Arena *arena, const Arguments *arguments, Diagnostics *diagnostics);
} Program;

extern const char program_version[];

/* Returns the exit status. */
int program_main(const Program *program, int argc, char **argv);

/* Prints text on standard output, with control characters spelt out. */
void program_print(Arena *arena, const char *text);

#endif
