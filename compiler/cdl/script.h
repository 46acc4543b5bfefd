/*
 * A Tcl interpreter that can compute and nothing else: it has no files, processes, channels,
 * clock or environment, and its work, depth and memory are limited. The limit on work does not
 * depend on how fast or how busy the machine is. All text that passes this interface is UTF-8.
 *
 * Commands are run one at a time, so each has its position, and after an error the next one runs.
 */
#ifndef COMPILER_CDL_SCRIPT_H
#define COMPILER_CDL_SCRIPT_H

#include "common/diagnostics.h"

/* For one file, with all that it includes. A step is a command, or a few dozen bytecodes. */
enum { LIMIT_SCRIPT_STEPS = 20000000 };

typedef struct Script Script;
typedef struct Call Call;

/* A command of ours. */
typedef struct {
    const char *name;
    uint32_t least; /* arguments */
    uint32_t most;
    void (*run)(void *context, const Call *call);
    size_t variant; /* tells apart the commands that share a function */
} Command;

struct Call {
    const Command *command;
    const char *const *arguments; /* valid until the command returns */
    uint32_t count;
    Position position;
};

/* What scripts give out is allocated in the diagnostics' arena. */
Script *script_open(Diagnostics *diagnostics, const Command *commands, size_t count, void *context);
void script_close(Script *script);

void script_set_variable(Script *script, const char *name, const char *value);
void script_run_file(Script *script, const Source *source);

/* Runs an argument of the present call. */
void script_run_body(Script *script, const char *body);

/* A lasting copy of an argument. */
const char *script_keep(Script *script, const char *argument);

/* The items of an argument that is a Tcl list. Reports one that is not. */
Strings script_split(Script *script, const char *list);

/* Whether a script's path stays within the folder that it starts from. If not, says so. */
bool script_check_path(Script *script, const char *path, Position position);

#endif
