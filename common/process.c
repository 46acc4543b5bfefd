#define _GNU_SOURCE /* for pipe2() and environ */

#include "common/process.h"

#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <signal.h>
#include <spawn.h>
#include <string.h>
#include <sys/wait.h>
#include <time.h>
#include <unistd.h>

enum { CHUNK = 64 * 1024 };

double process_clock(void)
{
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec + (double)now.tv_nsec / 1e9;
}

unsigned process_count_processors(void)
{
    enum { MOST = 256 };
    const long count = sysconf(_SC_NPROCESSORS_ONLN);
    return count < 1 ? 1 : count > MOST ? MOST : (unsigned)count;
}

static void close_once(int *descriptor)
{
    if (*descriptor >= 0)
        close(*descriptor);
    *descriptor = -1;
}

static void close_pipes(int *ends)
{
    for (int stream = 0; stream < PROCESS_STREAMS; stream++)
        close_once(&ends[stream]);
}

/* Our parent can leave SIGCHLD ignored. A handler, which is someone's choice, is left alone. */
static void keep_exit_statuses(void)
{
    struct sigaction action;
    if (sigaction(SIGCHLD, NULL, &action) == 0 && action.sa_handler == SIG_IGN)
        sigaction(SIGCHLD, &(struct sigaction){.sa_handler = SIG_DFL}, NULL);
}

/* If we were started with a standard stream closed, a new pipe must not take its number. */
static int above_standard_streams(int descriptor)
{
    if (descriptor >= PROCESS_STREAMS)
        return descriptor;
    const int moved = fcntl(descriptor, F_DUPFD_CLOEXEC, PROCESS_STREAMS);
    close(descriptor);
    return moved;
}

static int open_pipe(int stream, int *ours, int *theirs)
{
    int ends[2];
    if (pipe2(ends, O_CLOEXEC) != 0)
        return errno;
    const bool we_write = stream == STDIN_FILENO;
    *ours = above_standard_streams(ends[we_write]);
    *theirs = above_standard_streams(ends[!we_write]);
    return *ours >= 0 && *theirs >= 0 && fcntl(*ours, F_SETFL, O_NONBLOCK) == 0 ? 0 : EMFILE;
}

static int redirect(posix_spawn_file_actions_t *actions, int stream, Redirect to, int *ours,
                    int *theirs)
{
    switch (to) {
    case REDIRECT_PIPE: {
        const int error = open_pipe(stream, ours, theirs);
        return error ? error : posix_spawn_file_actions_adddup2(actions, *theirs, stream);
    }
    case REDIRECT_NULL:
        return posix_spawn_file_actions_addopen(actions, stream, "/dev/null", O_RDWR, 0);
    case REDIRECT_TO_ERRORS:
        return posix_spawn_file_actions_adddup2(actions, STDERR_FILENO, stream);
    default:
        return 0;
    }
}

/* posix_spawn() changes none of its strings, whatever its prototype says. */
static char *const *without_const(const char *const *strings)
{
    char *const *same;
    memcpy(&same, &strings, sizeof same);
    return same;
}

static int spawn(const ProcessSetup *setup, Process *process)
{
    posix_spawn_file_actions_t actions;
    int error = posix_spawn_file_actions_init(&actions);
    if (error)
        return error;
    const Redirect redirects[] = {setup->input, setup->output, setup->errors};
    int theirs[] = {-1, -1, -1};
    for (int stream = 0; !error && stream < PROCESS_STREAMS; stream++)
        error =
            redirect(&actions, stream, redirects[stream], &process->pipes[stream], &theirs[stream]);
    keep_exit_statuses();
    if (!error)
        error =
            posix_spawnp(&process->id, setup->words[0], &actions, NULL, without_const(setup->words),
                         setup->environment ? without_const(setup->environment) : environ);
    posix_spawn_file_actions_destroy(&actions);
    close_pipes(theirs);
    return error;
}

static Process launch(const ProcessSetup *setup)
{
    Process process = {
        .pipes = {-1, -1, -1}, .seconds = setup->seconds, .started = process_clock()};
    process.code = spawn(setup, &process);
    if (process.code) {
        process.state = PROCESS_NOT_STARTED;
        close_pipes(process.pipes);
    }
    return process;
}

static void collect_status(Process *process, int options)
{
    int status;
    pid_t ended;
    while ((ended = waitpid(process->id, &status, options)) < 0 && errno == EINTR)
        continue;
    if (ended < 0) {
        process->state = PROCESS_LOST;
    } else if (ended > 0) {
        process->state = WIFEXITED(status) ? PROCESS_EXITED : PROCESS_SIGNALLED;
        process->code = WIFEXITED(status) ? WEXITSTATUS(status) : WTERMSIG(status);
    }
}

static void stop(void *resource)
{
    Process *process = resource;
    close_pipes(process->pipes);
    if (process->state == PROCESS_RUNNING && kill(process->id, SIGKILL) == 0)
        collect_status(process, 0);
}

Process *process_start(Arena *arena, const ProcessSetup *setup)
{
    Process *process = arena_new(arena, Process, 1);
    *process = launch(setup);
    arena_defer(arena, stop, process);
    return process;
}

static void stop_if_late(Process *process)
{
    if (process->seconds && process->state == PROCESS_RUNNING &&
        process_clock() > process->started + process->seconds) {
        stop(process);
        process->state = PROCESS_TOO_SLOW;
        process->code = (int)process->seconds;
    }
}

/* Waits until one of the pipes is ready. Returns false once the time limit has closed them. */
static bool await_pipes(Process *process, struct pollfd *ends, nfds_t count)
{
    enum { TICK_MS = 500 };
    do
        stop_if_late(process);
    while (process->state == PROCESS_RUNNING && poll(ends, count, TICK_MS) <= 0);
    return process->state == PROCESS_RUNNING;
}

static bool ends_the_stream(ssize_t result)
{
    return result == 0 || (result < 0 && errno != EINTR && errno != EAGAIN);
}

/* Writes what the pipe has room for, and returns the rest. */
static const char *write_some(Process *process, const char *text)
{
    const ssize_t wrote = write(process->pipes[STDIN_FILENO], text, strnlen(text, CHUNK));
    if (ends_the_stream(wrote))
        close_once(&process->pipes[STDIN_FILENO]);
    return text + (wrote > 0 ? wrote : 0);
}

static bool read_some(Process *process, int stream, Buffer *into)
{
    char chunk[CHUNK];
    const ssize_t got = read(process->pipes[stream], chunk, sizeof chunk);
    if (ends_the_stream(got))
        close_once(&process->pipes[stream]);
    if (got > 0)
        buffer_append(into, chunk, (size_t)got);
    if (into->count > LIMIT_FILE_SIZE) {
        stop(process);
        process->state = PROCESS_TOO_WORDY;
    }
    return got > 0;
}

/* Serves the pipes that are ready, and returns the rest of the input; NULL if the time is up. */
static const char *serve_pipes(Process *process, const char *input, Buffer *const *sinks)
{
    struct pollfd ends[PROCESS_STREAMS] = {{process->pipes[STDIN_FILENO], POLLOUT, 0}};
    for (int stream = STDOUT_FILENO; stream < PROCESS_STREAMS; stream++) /* poll() skips a -1 */
        ends[stream] = (struct pollfd){sinks[stream] ? process->pipes[stream] : -1, POLLIN, 0};
    if (!await_pipes(process, ends, PROCESS_STREAMS))
        return NULL;
    if (ends[STDIN_FILENO].revents)
        input = write_some(process, input);
    for (int stream = STDOUT_FILENO; stream < PROCESS_STREAMS; stream++)
        if (sinks[stream] && ends[stream].revents)
            read_some(process, stream, sinks[stream]);
    return input;
}

bool process_write(Process *process, const char *text, Buffer *output)
{
    while (text && *text && process->pipes[STDIN_FILENO] >= 0)
        text = serve_pipes(process, text, (Buffer *const[]){NULL, output, NULL});
    return text && !*text;
}

bool process_read(Process *process, int stream, Buffer *into)
{
    const int *output = &process->pipes[stream];
    while (*output >= 0 && await_pipes(process, &(struct pollfd){*output, POLLIN, 0}, 1))
        if (read_some(process, stream, into))
            return true;
    return false;
}

bool process_wait(Process *process)
{
    const struct timespec moment = {.tv_nsec = 200000};
    close_pipes(process->pipes);
    while (process->state == PROCESS_RUNNING) {
        collect_status(process, process->seconds ? WNOHANG : 0);
        stop_if_late(process);
        if (process->state == PROCESS_RUNNING)
            nanosleep(&moment, NULL);
    }
    return process_succeeded(process);
}

const char *process_failure(Arena *arena, const Process *process)
{
    _Static_assert(LIMIT_FILE_SIZE == 256 << 20, "the message states the limit");
    switch (process->state) {
    case PROCESS_EXITED:
        return process->code ? string_format(arena, "failed with status %d", process->code) : NULL;
    case PROCESS_SIGNALLED:
        return string_format(arena, "was ended by signal %d", process->code);
    case PROCESS_NOT_STARTED:
        return string_format(arena, "cannot be run: %s", strerror(process->code));
    case PROCESS_TOO_SLOW:
        return string_format(arena, "took longer than the limit of %d seconds", process->code);
    case PROCESS_TOO_WORDY:
        return "printed more than the limit of 256 MiB";
    default:
        return "gave no exit status";
    }
}

static void exchange(Process *process, const char *input, Buffer *const *sinks)
{
    int *pipes = process->pipes;
    while (input) {
        if (!*input)
            close_once(&pipes[STDIN_FILENO]);
        if (pipes[STDIN_FILENO] < 0 && pipes[STDOUT_FILENO] < 0 && pipes[STDERR_FILENO] < 0)
            return;
        input = serve_pipes(process, input, sinks);
    }
}

const char *process_run(Arena *arena, ProcessSetup setup, const char *input, Buffer *output,
                        Buffer *errors)
{
    setup.input = input ? REDIRECT_PIPE : setup.input;
    setup.output = output ? REDIRECT_PIPE : setup.output;
    setup.errors = errors ? REDIRECT_PIPE : setup.errors;
    Arena *scope = arena_child(arena);
    Process *process = process_start(scope, &setup);
    exchange(process, input ? input : "", (Buffer *const[]){NULL, output, errors});
    process_wait(process);
    const char *failure = process_failure(arena, process);
    arena_free(scope);
    return failure;
}

pid_t process_start_detached(const ProcessSetup *setup)
{
    const Process process = launch(setup);
    return process.state == PROCESS_RUNNING ? process.id : 0;
}

Process process_check_detached(pid_t id)
{
    Process process = {.id = id, .pipes = {-1, -1, -1}};
    if (id > 0)
        collect_status(&process, WNOHANG);
    else
        process.state = PROCESS_NOT_STARTED;
    return process;
}
