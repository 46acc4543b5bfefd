#include "compiler/kconfig/shell.h"

#include "common/process.h"

#include <poll.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

enum { MOST_COMMANDS = 100000, MOST_OUTPUT = 1 << 20, MOST_TRACED = 8 };

/* A placeholder is a command's number between two of these, which no line of text holds. */
#define MARK '\r'

typedef struct {
    const char *text;
    Indices sources; /* the commands whose output is in the text */
    Position position;
    Process *process;
    Buffer output;
    const char *result; /* NULL until it has finished */
} Command;

struct Shell {
    Arena *arena;
    Diagnostics *diagnostics;
    Probes *probes; /* or NULL */
    ARRAY(Command) commands;
    uint32_t started;
    unsigned at_once;
    unsigned running;
    struct pollfd *pipes; /* of the running commands */
    uint32_t *owners;     /* the command of each pipe */
};

static void reap(Shell *shell, unsigned slot)
{
    process_wait(shell->commands.items[shell->owners[slot]].process);
    shell->running--;
    shell->pipes[slot] = shell->pipes[shell->running];
    shell->owners[slot] = shell->owners[shell->running];
}

Shell *shell_create(Arena *arena, unsigned at_once, Probes *probes, Diagnostics *diagnostics)
{
    Shell *shell = arena_new(arena, Shell, 1);
    shell->arena = arena;
    shell->diagnostics = diagnostics;
    shell->probes = probes;
    shell->at_once = at_once;
    shell->pipes = arena_new(arena, struct pollfd, at_once);
    shell->owners = arena_new(arena, uint32_t, at_once);
    return shell;
}

static void launch(Shell *shell, uint32_t id)
{
    Command *command = &shell->commands.items[id];
    if (command->result)
        return;
    const char *const words[] = {"/bin/sh", "-c", command->text, NULL};
    const ProcessSetup setup = {words, .input = REDIRECT_NULL, .output = REDIRECT_PIPE};
    command->process = process_start(shell->arena, &setup);
    if (command->process->state == PROCESS_NOT_STARTED) {
        command->result = "";
        diagnostics_error(shell->diagnostics, command->position, "this command %s",
                          process_failure(shell->arena, command->process));
        return;
    }
    shell->pipes[shell->running] =
        (struct pollfd){command->process->pipes[STDOUT_FILENO], POLLIN, 0};
    shell->owners[shell->running++] = id;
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
    const uint32_t id = shell->owners[slot];
    Command *command = &shell->commands.items[id];
    const bool goes_on = process_read(command->process, STDOUT_FILENO, &command->output);
    if (command->output.count > MOST_OUTPUT) {
        diagnostics_error(shell->diagnostics, command->position,
                          "this command prints more than the limit of 1 MiB");
        command->output.count = 0;
    } else if (goes_on) {
        return;
    }
    reap(shell, slot);
    command->result = flatten(&command->output);
    if (shell->probes && command->process->state == PROCESS_EXITED)
        probes_answer(shell->probes, id, command->result);
}

/* Collects what has been printed, and starts waiting commands in place of those that have ended. */
static void advance(Shell *shell, bool waits)
{
    if (shell->running > 0 && poll(shell->pipes, shell->running, waits ? -1 : 0) > 0)
        for (unsigned slot = shell->running; slot-- > 0;)
            if (shell->pipes[slot].revents)
                collect(shell, slot);
    while (shell->running < shell->at_once && shell->started < shell->commands.count)
        launch(shell, shell->started++);
}

static void add_traced(const Shell *shell, Indices *commands, uint32_t number)
{
    array_each (const uint32_t, known, commands)
        if (*known == number)
            return;
    if (commands->count < MOST_TRACED)
        array_push(shell->arena, commands, number);
}

void shell_trace(const Shell *shell, const char *text, Indices *commands)
{
    const uint32_t first = commands->count;
    for (char *end; (text = strchr(text, MARK)); text = end + 1)
        add_traced(shell, commands, (uint32_t)strtoul(text + 1, &end, 10));
    for (uint32_t at = first, direct = commands->count; at < direct; at++) {
        const Command *command = &shell->commands.items[commands->items[at]];
        array_each (const uint32_t, source, &command->sources)
            add_traced(shell, commands, *source);
    }
}

bool shell_start(Shell *shell, const char *command, const char *unresolved, Position at,
                 Buffer *out)
{
    if (shell->commands.count == MOST_COMMANDS)
        return false;
    buffer_format(out, "%c%u%c", MARK, shell->commands.count, MARK);
    const char *text = arena_string(shell->arena, command);
    const char *known = shell->probes ? probes_add(shell->probes, text) : NULL;
    Indices sources = {0};
    shell_trace(shell, unresolved, &sources);
    array_push(shell->arena, &shell->commands,
               (Command){text, sources, at, .output.arena = shell->arena, .result = known});
    advance(shell, false);
    return true;
}

bool shell_is_pending(const char *text)
{
    return strchr(text, MARK) != NULL;
}

const char *shell_resolve(Shell *shell, Arena *arena, const char *text)
{
    if (!shell_is_pending(text))
        return text;
    Buffer resolved = {.arena = arena};
    for (const char *mark; (mark = strchr(text, MARK));) {
        char *end;
        const Command *command = &shell->commands.items[strtoul(mark + 1, &end, 10)];
        while (!command->result)
            advance(shell, true);
        buffer_append(&resolved, text, (size_t)(mark - text));
        buffer_add(&resolved, command->result);
        text = end + 1;
    }
    buffer_add(&resolved, text);
    return buffer_text(&resolved);
}

void shell_finish(Shell *shell)
{
    while (shell->running > 0)
        advance(shell, true);
}

const char *shell_command(const Shell *shell, uint32_t number)
{
    return shell->commands.items[number].text;
}

const char *shell_output(const Shell *shell, uint32_t number)
{
    return shell->commands.items[number].result;
}
