/*
 * Starts other programs, and reads the clock that limits them. No shell comes between.
 *
 * A process belongs to an arena: when that is freed, the pipes are closed and a program that still
 * runs is killed and waited for. A program succeeds only if it is seen to exit with status 0. The
 * system throws that status away while SIGCHLD is ignored, so starting a program stops ignoring it.
 *
 * Writing to a program that has gone raises SIGPIPE, which program_main() makes harmless.
 */
#ifndef COMMON_PROCESS_H
#define COMMON_PROCESS_H

#include "common/buffer.h"

#include <sys/types.h>

/* Where one of a program's standard streams leads. */
typedef enum {
    REDIRECT_NONE,      /* where ours does */
    REDIRECT_PIPE,      /* to us */
    REDIRECT_NULL,      /* to /dev/null */
    REDIRECT_TO_ERRORS, /* where our standard error does */
} Redirect;

typedef struct {
    const char *const *words;       /* the program, its arguments, then NULL; PATH is searched */
    const char *const *environment; /* each NAME=VALUE, then NULL; if NULL, ours */
    Redirect input;
    Redirect output;
    Redirect errors;
    unsigned seconds; /* after which waiting for it ends; zero for no limit */
} ProcessSetup;

typedef enum {
    PROCESS_RUNNING,
    PROCESS_EXITED,      /* `code` is its status */
    PROCESS_SIGNALLED,   /* `code` is the signal */
    PROCESS_NOT_STARTED, /* `code` is an errno value */
    PROCESS_LOST,        /* someone else waited for it, and took its status */
    PROCESS_TOO_SLOW,    /* killed by us; `code` is the limit in seconds */
    PROCESS_TOO_WORDY,   /* killed by us, for printing more than LIMIT_FILE_SIZE */
} ProcessState;

enum { PROCESS_STREAMS = 3 };

typedef struct {
    pid_t id;
    ProcessState state;
    int code;
    int pipes[PROCESS_STREAMS]; /* our ends, for poll(), by the program's descriptor; or -1 */
    unsigned seconds;
    double started;
} Process;

/* Seconds since some fixed moment. Setting the date does not move it. */
double process_clock(void);

/* From 1 to 256. */
unsigned process_count_processors(void);

/* Never NULL: a program that cannot be started is in the state PROCESS_NOT_STARTED. */
Process *process_start(Arena *arena, const ProcessSetup *setup);

/*
 * Sends all of the text to its standard input. Returns false if it no longer listens. A program may
 * not read on until it has been read from, so what it prints meanwhile goes to `output`, if given.
 */
bool process_write(Process *process, const char *text, Buffer *output);

/* Waits for something on STDOUT_FILENO or STDERR_FILENO, and appends it. False at the end. */
bool process_read(Process *process, int stream, Buffer *into);

/* Closes the pipes and waits for the end. Returns whether the program succeeded. */
bool process_wait(Process *process);

/* NULL if an ended program succeeded; else how it failed, worded to follow its name. */
const char *process_failure(Arena *arena, const Process *process);

/*
 * Runs a program to its end, and returns process_failure(). It is fed `input`, and what it prints
 * is collected; a stream whose argument is NULL leads where the setup says.
 */
const char *process_run(Arena *arena, ProcessSetup setup, const char *input, Buffer *output,
                        Buffer *errors);

/* Starts a program that has no pipes and may outlive us. Its id, or zero if it cannot start. */
pid_t process_start_detached(const ProcessSetup *setup);

/* How such a program is doing. This does not wait, and tells of the end only once. */
Process process_check_detached(pid_t id);

static inline bool process_succeeded(const Process *process)
{
    return process->state == PROCESS_EXITED && process->code == 0;
}

#endif
