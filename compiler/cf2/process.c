#include "compiler/cf2/process.h"

#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <signal.h>
#include <spawn.h>
#include <string.h>
#include <sys/wait.h>
#include <time.h>
#include <unistd.h>

extern char **environ;

enum { STREAMS = 3, CHUNK = 64 * 1024 };

/* Indexed by the child's descriptors. Those that are closed are -1, which poll() passes over. */
typedef struct {
    pid_t id; /* zero once it has been waited for */
    int ours[STREAMS];
    int theirs[STREAMS];
    time_t deadline;
} Child;

static void close_once(int *descriptor)
{
    if (*descriptor >= 0)
        close(*descriptor);
    *descriptor = -1;
}

static void release(void *resource)
{
    Child *child = resource;
    for (int stream = 0; stream < STREAMS; stream++) {
        close_once(&child->ours[stream]);
        close_once(&child->theirs[stream]);
    }
    if (child->id > 0 && kill(child->id, SIGKILL) == 0)
        waitpid(child->id, NULL, 0);
}

static int open_pipe(Child *child, int stream)
{
    int ends[2];
    if (pipe(ends) != 0)
        return errno;
    const bool we_write = stream == STDIN_FILENO;
    child->ours[stream] = ends[we_write];
    child->theirs[stream] = ends[!we_write];
    fcntl(ends[0], F_SETFD, FD_CLOEXEC);
    fcntl(ends[1], F_SETFD, FD_CLOEXEC);
    fcntl(child->ours[stream], F_SETFL, O_NONBLOCK);
    return 0;
}

static int start(const Process *process, Child *child)
{
    posix_spawn_file_actions_t actions;
    int error = posix_spawn_file_actions_init(&actions);
    if (error)
        return error;
    for (int stream = 0; !error && stream < (process->errors ? STREAMS : STREAMS - 1); stream++)
        if (!(error = open_pipe(child, stream)))
            error = posix_spawn_file_actions_adddup2(&actions, child->theirs[stream], stream);

    char *const *words; /* posix_spawn() changes none, whatever its prototype says */
    memcpy(&words, &process->words, sizeof words);
    pid_t id;
    if (!error && !(error = posix_spawn(&id, words[0], &actions, NULL, words, environ)))
        child->id = id;
    posix_spawn_file_actions_destroy(&actions);
    for (int stream = 0; stream < STREAMS; stream++)
        close_once(&child->theirs[stream]);
    return error;
}

static time_t now(void)
{
    struct timespec time;
    clock_gettime(CLOCK_MONOTONIC, &time);
    return time.tv_sec;
}

static bool is_late(const Child *child)
{
    return child->deadline && now() > child->deadline;
}

static bool is_final(ssize_t result)
{
    return result == 0 || (result < 0 && errno != EINTR && errno != EAGAIN);
}

static void feed(int *pipe_end, const char **input)
{
    const ssize_t wrote = write(*pipe_end, *input, strnlen(*input, CHUNK));
    *input += wrote > 0 ? wrote : 0;
    if (is_final(wrote) || !**input)
        close_once(pipe_end);
}

static void drain(int *pipe_end, Buffer *into)
{
    char chunk[CHUNK];
    const ssize_t got = read(*pipe_end, chunk, sizeof chunk);
    if (is_final(got))
        close_once(pipe_end);
    else if (got > 0)
        buffer_append(into, chunk, (size_t)got);
}

/* Serves the pipes until the child's output ends or it is late. */
static const char *converse(const Process *process, Child *child)
{
    enum { TICK_MS = 500 };
    Buffer *const sinks[STREAMS] = {NULL, process->output, process->errors};
    const char *input = process->input;
    while ((child->ours[STDOUT_FILENO] >= 0 || child->ours[STDERR_FILENO] >= 0) &&
           !is_late(child)) {
        struct pollfd ends[STREAMS];
        for (int stream = 0; stream < STREAMS; stream++)
            ends[stream] =
                (struct pollfd){child->ours[stream], sinks[stream] ? POLLIN : POLLOUT, 0};
        if (poll(ends, STREAMS, TICK_MS) <= 0)
            continue;
        if (ends[STDIN_FILENO].revents)
            feed(&child->ours[STDIN_FILENO], &input);
        for (int stream = STDOUT_FILENO; stream < STREAMS; stream++) {
            if (!sinks[stream] || !ends[stream].revents)
                continue;
            drain(&child->ours[stream], sinks[stream]);
            if (sinks[stream]->count > LIMIT_FILE_SIZE)
                return "printed more than the limit of 256 MiB";
        }
    }
    close_once(&child->ours[STDIN_FILENO]);
    return NULL;
}

static const char *await(const Process *process, Child *child, Arena *arena)
{
    const struct timespec moment = {.tv_nsec = 200000};
    int status = 0;
    pid_t ended = 0;
    while (!is_late(child) && (ended = waitpid(child->id, &status, WNOHANG)) == 0)
        nanosleep(&moment, NULL);
    if (ended == 0)
        return string_format(arena, "took longer than the limit of %d seconds", process->seconds);
    child->id = 0;
    if (WIFSIGNALED(status))
        return string_format(arena, "was ended by signal %d", WTERMSIG(status));
    if (WEXITSTATUS(status) != 0)
        return string_format(arena, "failed with status %d", WEXITSTATUS(status));
    return NULL;
}

const char *cf2_process_run(const Process *process)
{
    Arena *arena = process->output->arena;
    Arena *scope = arena_child(arena);
    Child *child = arena_new(arena, Child, 1);
    for (int stream = 0; stream < STREAMS; stream++)
        child->ours[stream] = child->theirs[stream] = -1;
    child->deadline = process->seconds ? now() + process->seconds : 0;
    arena_defer(scope, release, child);

    const int error = start(process, child);
    const char *failure = error ? string_format(arena, "cannot be run: %s", strerror(error))
                                : converse(process, child);
    if (!failure)
        failure = await(process, child, arena);
    arena_free(scope);
    return failure;
}
