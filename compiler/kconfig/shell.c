#include "compiler/kconfig/shell.h"

#include "common/process.h"
#include "common/text.h"

#include <poll.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

enum { MOST_COMMANDS = 100000, MOST_OUTPUT = 1 << 20, MOST_TEXT = 128 << 20, MOST_TRACED = 8 };

/* A placeholder is a command's number between two of these, which no line of text holds. */
#define MARK '\r'

/*
 * Starting a shell takes a tenth of the time of a usual probe, so the next one is started early,
 * with this before its command. It waits for a line from us, and leaves no trace of having waited.
 */
#define WAIT_FOR_TURN "read -r cml_turn || exit; unset cml_turn; exec </dev/null; "

typedef struct {
    const char *text; /* with placeholders, until it is prepared */
    Indices sources;  /* the commands whose output is in the text */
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
    uint32_t prepared;     /* so many have their whole text */
    uint32_t started;      /* so many have had their turn */
    uint32_t finished;     /* so many, at least */
    uint32_t with_effects; /* so many must finish before a file is looked for */
    size_t text_size;      /* of the output that has been put into commands */
    unsigned at_once;
    bool keeps_order; /* only tests of the compiler run side by side */
    bool runs_alone;  /* the command that was started last */
    unsigned running;
    struct pollfd *pipes; /* of the running commands */
    uint32_t *owners;     /* the command of each pipe */
};

Shell *shell_create(Arena *arena, unsigned at_once, Probes *probes, Diagnostics *diagnostics)
{
    Shell *shell = arena_new(arena, Shell, 1);
    shell->arena = arena;
    shell->diagnostics = diagnostics;
    shell->probes = probes;
    shell->keeps_order = at_once == 0;
    shell->at_once = at_once ? at_once : process_count_processors();
    shell->pipes = arena_new(arena, struct pollfd, shell->at_once);
    shell->owners = arena_new(arena, uint32_t, shell->at_once);
    return shell;
}

/* The command of the next placeholder, which `text` is moved past; NULL if there is none. */
static Command *next_placeholder(const Shell *shell, const char **text)
{
    const char *mark = strchr(*text, MARK);
    if (!mark)
        return NULL;
    char *end;
    Command *command = &shell->commands.items[strtoul(mark + 1, &end, 10)];
    *text = end + 1;
    return command;
}

/* The size of the output that the text is to get, or SIZE_MAX while some is still to come. */
static size_t size_of_results(const Shell *shell, const char *text)
{
    size_t size = 0;
    for (const Command *command; (command = next_placeholder(shell, &text));) {
        if (!command->result)
            return SIZE_MAX;
        size += size > MOST_TEXT ? 0 : strlen(command->result);
    }
    return size;
}

static const char *with_results(const Shell *shell, Arena *arena, const char *text)
{
    Buffer whole = {.arena = arena};
    for (const char *mark; (mark = strchr(text, MARK));) {
        buffer_append(&whole, text, (size_t)(mark - text));
        buffer_add(&whole, next_placeholder(shell, &text)->result);
    }
    buffer_add(&whole, text);
    return buffer_text(&whole);
}

/* Completes the text of the next command, and looks for its answer. False if that must wait. */
static bool prepare_next(Shell *shell)
{
    Command *command = &shell->commands.items[shell->prepared];
    const size_t size = size_of_results(shell, command->text);
    if (size == SIZE_MAX)
        return false;
    if (shell->text_size <= MOST_TEXT && (shell->text_size += size) > MOST_TEXT)
        diagnostics_error(shell->diagnostics, command->position,
                          "macro expansion passes its limit of 128 MiB");
    if (shell->text_size > MOST_TEXT)
        command->text = command->result = "";
    else
        command->text = with_results(shell, shell->arena, command->text);
    if (shell->probes && !command->result)
        command->result = probes_add(shell->probes, command->text);
    shell->prepared++;
    return true;
}

static void start_process(const Shell *shell, Command *command, bool waits_for_turn)
{
    const char *text = waits_for_turn
                           ? string_format(shell->arena, WAIT_FOR_TURN "%s", command->text)
                           : command->text;
    const char *const words[] = {"/bin/sh", "-c", text, NULL};
    const ProcessSetup setup = {words, .input = waits_for_turn ? REDIRECT_PIPE : REDIRECT_NULL,
                                .output = REDIRECT_PIPE};
    command->process = process_start(shell->arena, &setup);
}

/*
 * Whether it is Kbuild's way to ask if a compiler takes something: all output is thrown away, and
 * the object goes nowhere or to a folder named by the process. No other command can depend on one.
 */
static bool is_compiler_test(const char *text)
{
    return text_starts_with(text, "{ ") && strstr(text, "; } >/dev/null 2>&1 && echo ") &&
           strstr(text, " -x ") && (strstr(text, " -o /dev/null") || strstr(text, " -o .tmp_$$"));
}

static bool must_run_alone(const Shell *shell, const Command *command)
{
    return shell->keeps_order && !is_compiler_test(command->text);
}

static bool must_wait(const Shell *shell, const Command *command)
{
    return !command->result && shell->running > 0 &&
           (shell->running == shell->at_once || shell->runs_alone ||
            must_run_alone(shell, command));
}

static void give_turn(Shell *shell, uint32_t id)
{
    Command *command = &shell->commands.items[id];
    if (command->result)
        return;
    if (command->process && command->process->state == PROCESS_RUNNING)
        process_write(command->process, "\n", NULL);
    else
        start_process(shell, command, false);
    if (command->process->state == PROCESS_NOT_STARTED) {
        command->result = "";
        diagnostics_error(shell->diagnostics, command->position, "this command %s",
                          process_failure(shell->arena, command->process));
        return;
    }
    shell->pipes[shell->running] =
        (struct pollfd){command->process->pipes[STDOUT_FILENO], POLLIN, 0};
    shell->owners[shell->running++] = id;
    shell->runs_alone = must_run_alone(shell, command);
}

static void reap(Shell *shell, unsigned slot)
{
    process_wait(shell->commands.items[shell->owners[slot]].process);
    shell->running--;
    shell->pipes[slot] = shell->pipes[shell->running];
    shell->owners[slot] = shell->owners[shell->running];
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

/* Starts the commands that can start, and then the shell of the one that is next. */
static void start_more(Shell *shell)
{
    while (shell->started < shell->commands.count &&
           (shell->started < shell->prepared || prepare_next(shell))) {
        Command *next = &shell->commands.items[shell->started];
        if (must_wait(shell, next)) {
            if (!next->process)
                start_process(shell, next, true);
            return;
        }
        give_turn(shell, shell->started++);
    }
}

/* Collects what has been printed, and starts waiting commands in place of those that have ended. */
static void advance(Shell *shell, bool waits)
{
    if (shell->running > 0 && poll(shell->pipes, shell->running, waits ? -1 : 0) > 0)
        for (unsigned slot = shell->running; slot-- > 0;)
            if (shell->pipes[slot].revents)
                collect(shell, slot);
    start_more(shell);
}

static uint32_t number_of(const Shell *shell, const Command *command)
{
    return (uint32_t)(command - shell->commands.items);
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
    for (const Command *command; (command = next_placeholder(shell, &text));)
        add_traced(shell, commands, number_of(shell, command));
    for (uint32_t at = first, direct = commands->count; at < direct; at++) {
        const Command *command = &shell->commands.items[commands->items[at]];
        array_each (const uint32_t, source, &command->sources)
            add_traced(shell, commands, *source);
    }
}

bool shell_start(Shell *shell, const char *command, Position at, Buffer *out)
{
    if (shell->commands.count == MOST_COMMANDS)
        return false;
    Indices sources = {0};
    shell_trace(shell, command, &sources);
    const char *text = arena_string(shell->arena, command);
    buffer_format(out, "%c%u%c", MARK, shell->commands.count, MARK);
    array_push(shell->arena, &shell->commands,
               (Command){text, sources, at, .output.arena = shell->arena});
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
    const char *rest = text;
    for (const Command *command; (command = next_placeholder(shell, &rest));)
        while (!command->result)
            advance(shell, true);
    return with_results(shell, arena, text);
}

void shell_expect_effects(Shell *shell, const char *text)
{
    for (const Command *command; (command = next_placeholder(shell, &text));)
        if (number_of(shell, command) >= shell->with_effects)
            shell->with_effects = number_of(shell, command) + 1;
}

static void await_first(Shell *shell, uint32_t count)
{
    for (; shell->finished < count; shell->finished++)
        while (!shell->commands.items[shell->finished].result)
            advance(shell, true);
}

void shell_settle(Shell *shell)
{
    advance(shell, false);
    await_first(shell, shell->with_effects);
}

void shell_finish(Shell *shell)
{
    await_first(shell, shell->commands.count);
}

const char *shell_command(const Shell *shell, uint32_t number)
{
    return shell->commands.items[number].text;
}

const char *shell_output(const Shell *shell, uint32_t number)
{
    return shell->commands.items[number].result;
}
