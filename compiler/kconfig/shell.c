#include "compiler/kconfig/shell.h"

#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <spawn.h>
#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

extern char **environ;

enum { MOST_COMMANDS = 100000, MOST_OUTPUT = 1 << 20 };

/* A placeholder is a command's number between two of these, which no line of text holds. */
#define MARK '\r'

typedef struct {
    char *text;
    Position position;
    pid_t process;
    Buffer output;
    const char *result; /* NULL until it has finished */
} Command;

struct Shell {
    Arena *arena;
    Diagnostics *diagnostics;
    ARRAY(Command) commands;
    uint32_t started;
    unsigned at_once;
    unsigned running;
    struct pollfd *pipes; /* of the running commands */
    uint32_t *owners;     /* the command of each pipe */
};

static void reap(Shell *shell, unsigned slot)
{
    close(shell->pipes[slot].fd);
    while (waitpid(shell->commands.items[shell->owners[slot]].process, NULL, 0) < 0 &&
           errno == EINTR)
        continue;
    shell->running--;
    shell->pipes[slot] = shell->pipes[shell->running];
    shell->owners[slot] = shell->owners[shell->running];
}

static void reap_all(void *context)
{
    Shell *shell = context;
    while (shell->running > 0)
        reap(shell, 0);
}

Shell *shell_create(Arena *arena, unsigned at_once, Diagnostics *diagnostics)
{
    Shell *shell = arena_new(arena, Shell, 1);
    shell->arena = arena;
    shell->diagnostics = diagnostics;
    shell->at_once = at_once;
    shell->pipes = arena_new(arena, struct pollfd, at_once);
    shell->owners = arena_new(arena, uint32_t, at_once);
    arena_defer(arena, reap_all, shell);
    return shell;
}

/* Starts `sh -c` with its output going to `descriptor`. Returns 0 or an errno value. */
static int spawn(Command *command, int descriptor)
{
    char name[] = "sh";
    char flag[] = "-c";
    char *const arguments[] = {name, flag, command->text, NULL};
    posix_spawn_file_actions_t actions;
    int error = posix_spawn_file_actions_init(&actions);
    if (error)
        return error;
    error = posix_spawn_file_actions_adddup2(&actions, descriptor, STDOUT_FILENO);
    if (!error)
        error = posix_spawn_file_actions_addopen(&actions, STDIN_FILENO, "/dev/null", O_RDONLY, 0);
    if (!error)
        error = posix_spawn(&command->process, "/bin/sh", &actions, NULL, arguments, environ);
    posix_spawn_file_actions_destroy(&actions);
    return error;
}

static int launch(Shell *shell, uint32_t id)
{
    int ends[2];
    if (pipe(ends) != 0)
        return errno;
    fcntl(ends[0], F_SETFD, FD_CLOEXEC);
    fcntl(ends[1], F_SETFD, FD_CLOEXEC);
    const int error = spawn(&shell->commands.items[id], ends[1]);
    close(ends[1]);
    if (error) {
        close(ends[0]);
        return error;
    }
    shell->pipes[shell->running] = (struct pollfd){.fd = ends[0], .events = POLLIN};
    shell->owners[shell->running++] = id;
    return 0;
}

static void launch_waiting(Shell *shell)
{
    while (shell->running < shell->at_once && shell->started < shell->commands.count) {
        Command *command = &shell->commands.items[shell->started];
        const int error = launch(shell, shell->started++);
        if (!error)
            continue;
        command->result = "";
        diagnostics_error(shell->diagnostics, command->position, "cannot run this command: %s",
                          strerror(error));
    }
}

/* The output on one line: newlines at its end are dropped, and the others become spaces. */
static const char *flatten(Buffer *output)
{
    while (output->count > 0 && array_last(output) == '\n')
        output->count--;
    array_each (char, c, output)
        *c = (char)(*c == '\n' || *c == '\r' ? ' ' : *c);
    return buffer_text(output);
}

static void collect(Shell *shell, unsigned slot)
{
    Command *command = &shell->commands.items[shell->owners[slot]];
    char bytes[4096];
    const ssize_t got = read(shell->pipes[slot].fd, bytes, sizeof bytes);
    if (got > 0)
        buffer_append(&command->output, bytes, (size_t)got);
    if (command->output.count > MOST_OUTPUT) {
        diagnostics_error(shell->diagnostics, command->position,
                          "this command prints more than the limit of 1 MiB");
        command->output.count = 0;
    } else if (got > 0 || (got < 0 && errno == EINTR)) {
        return;
    }
    reap(shell, slot);
    command->result = flatten(&command->output);
}

/* Takes what output there is, waiting for some if `patient`, and fills the places that frees. */
static void pump(Shell *shell, bool patient)
{
    if (shell->running > 0 && poll(shell->pipes, shell->running, patient ? -1 : 0) > 0)
        for (unsigned slot = shell->running; slot-- > 0;)
            if (shell->pipes[slot].revents)
                collect(shell, slot);
    launch_waiting(shell);
}

bool shell_start(Shell *shell, const char *command, Position at, Buffer *out)
{
    if (shell->commands.count == MOST_COMMANDS)
        return false;
    buffer_format(out, "%c%u%c", MARK, shell->commands.count, MARK);
    array_push(shell->arena, &shell->commands,
               (Command){arena_string(shell->arena, command), at, .output.arena = shell->arena});
    pump(shell, false);
    return true;
}

bool shell_is_pending(const char *text)
{
    return strchr(text, MARK) != NULL;
}

const char *shell_settle(Shell *shell, Arena *arena, const char *text)
{
    if (!shell_is_pending(text))
        return text;
    Buffer settled = {.arena = arena};
    for (const char *mark; (mark = strchr(text, MARK));) {
        char *end;
        const Command *command = &shell->commands.items[strtoul(mark + 1, &end, 10)];
        while (!command->result)
            pump(shell, true);
        buffer_append(&settled, text, (size_t)(mark - text));
        buffer_add(&settled, command->result);
        text = end + 1;
    }
    buffer_add(&settled, text);
    return buffer_text(&settled);
}

void shell_finish(Shell *shell)
{
    while (shell->running > 0)
        pump(shell, true);
}
