/* One run of the compiler, as a language's front end sees it. */
#ifndef COMPILER_JOB_H
#define COMPILER_JOB_H

#include "compiler/builder.h"
#include "compiler/inputs.h"

typedef struct {
    Arena *arena;
    Diagnostics *diagnostics;
    Inputs *inputs;
    Strings files;  /* at least one; "-" is standard input */
    unsigned debug; /* the rules may raise it */

    unsigned parallel_commands; /* Kconfig; see shell_create() */
    bool no_shell;
    bool cycles_fail;              /* even in a dialect where they only warn */
    struct Probes *probes;         /* NULL if the answers of commands are not kept */
    const struct Dialect *dialect; /* NULL: the rules show whose they are */
    const char *functions;         /* the path of a Python module, or NULL */

    const char *target; /* CDL; each may be NULL */
    const char *template_name;
    const char *savefile;
} Job;

/* Compiles the job's files. The result counts only if no error was reported, and may be NULL. */
typedef Rulebase *FrontEnd(Job *job);

#endif
