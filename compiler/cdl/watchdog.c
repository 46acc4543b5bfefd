#include "compiler/cdl/watchdog.h"

#include "common/program.h"

#include <signal.h>
#include <string.h>
#include <sys/resource.h>
#include <sys/time.h>
#include <tcl.h>
#include <unistd.h>

enum { SIGNAL_STACK_SIZE = 128 << 10, MOST_SECONDS = 20 };

typedef struct {
    struct sigaction alarm;
    struct sigaction fault;
    struct sigaction abort;
    stack_t stack;
    struct rlimit memory;
} SavedState;

static _Noreturn void give_up(const char *message)
{
    const ssize_t written = write(STDERR_FILENO, message, strlen(message));
    (void)written;
    _exit(STATUS_FAILED);
}

static void on_signal(int number)
{
    /* Tcl looks up the user as it starts, and glibc aborts if there is no memory for that. */
    if (number == SIGABRT)
        give_up("cmlcompile: error: Tcl has aborted; memory may have run out\n");
    give_up(number == SIGPROF
                ? "cmlcompile: error: the Tcl in the rules computes for longer than the limit of "
                  "20 seconds\n"
                : "cmlcompile: error: Tcl has crashed; the rules may nest too deeply for it\n");
}

static _Noreturn void on_panic(const char *format, ...)
{
    (void)format;
    give_up("cmlcompile: error: the Tcl in the rules needs more memory than the limit of 1 GiB\n");
}

static void set_timer(time_t seconds)
{
    setitimer(ITIMER_PROF, &(struct itimerval){.it_value.tv_sec = seconds}, NULL);
}

static void stop(void *resource)
{
    const SavedState *before = resource;
    set_timer(0);
    sigaction(SIGPROF, &before->alarm, NULL);
    sigaction(SIGSEGV, &before->fault, NULL);
    sigaction(SIGABRT, &before->abort, NULL);
    sigaltstack(&before->stack, NULL);
    setrlimit(RLIMIT_DATA, &before->memory);
}

static void limit_memory(struct rlimit limit)
{
    /* Sanitizers reserve far more than this for themselves. */
#ifndef CML_SEPARATE_ALLOCATIONS
    const rlim_t most = (rlim_t)1 << 30;
    limit.rlim_cur = limit.rlim_cur < most ? limit.rlim_cur : most;
#endif
    setrlimit(RLIMIT_DATA, &limit);
}

void watchdog_start(Arena *arena)
{
    SavedState *before = arena_new(arena, SavedState, 1);
    const stack_t stack = {.ss_sp = arena_new(arena, char, SIGNAL_STACK_SIZE),
                           .ss_size = SIGNAL_STACK_SIZE};
    const struct sigaction action = {.sa_handler = on_signal, .sa_flags = SA_ONSTACK};
    sigaltstack(&stack, &before->stack);
    sigaction(SIGPROF, &action, &before->alarm);
    sigaction(SIGSEGV, &action, &before->fault);
    sigaction(SIGABRT, &action, &before->abort);
    getrlimit(RLIMIT_DATA, &before->memory);
    arena_defer(arena, stop, before);
    limit_memory(before->memory);
    Tcl_SetPanicProc(on_panic);
}

void watchdog_restart_clock(void)
{
    set_timer(MOST_SECONDS);
}
