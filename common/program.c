#include "common/program.h"

#include "common/quote.h"

#include <errno.h>
#include <signal.h>
#include <string.h>

const char program_version[] = CML_VERSION;

typedef struct {
    const Program *program;
    int argc;
    char **argv;
    Status status;
} Invocation;

void program_print(Arena *arena, const char *text)
{
    Buffer safe = {.arena = arena_child(arena)};
    quote_terminal(&safe, text);
    fputs(buffer_text(&safe), stdout);
    arena_free(safe.arena);
}

static bool answer_standard_option(Arena *arena, const Program *program, const Arguments *arguments)
{
    array_each (const Argument, argument, arguments) {
        Buffer text = {.arena = arena};
        if (argument->id == OPTION_HELP)
            options_describe(program->usage, program->name, &text);
        else if (argument->id == OPTION_VERSION)
            buffer_format(&text, "%s %s\n", program->name, program_version);
        else
            continue;
        fputs(buffer_text(&text), stdout);
        return true;
    }
    return false;
}

static void invoke(Arena *arena, void *context)
{
    Invocation *invocation = context;
    const Program *program = invocation->program;
    Diagnostics diagnostics = diagnostics_create(arena, program->name);
    Strings words = {0};
    for (int at = 1; at < invocation->argc; at++)
        array_push(arena, &words, invocation->argv[at]);

    Arguments arguments = {0};
    if (!options_parse(program->usage, &words, &arguments, &diagnostics))
        invocation->status = STATUS_USAGE;
    else if (!answer_standard_option(arena, program, &arguments))
        invocation->status = program->run(arena, &arguments, &diagnostics);
    if (invocation->status == STATUS_USAGE)
        diagnostics_note(&diagnostics, NOWHERE, "'%s --help' lists the options", program->name);
}

/* A handler, unlike SIG_IGN, is not inherited by the commands that a program starts. */
static void let_the_write_fail(int signal_number)
{
    (void)signal_number;
}

int program_main(const Program *program, int argc, char **argv)
{
    const struct sigaction survive = {.sa_handler = let_the_write_fail};
    sigaction(SIGPIPE, &survive, NULL);
    sigaction(SIGXFSZ, &survive, NULL);

    Invocation invocation = {program, argc, argv, STATUS_DONE};
    const char *failure = arena_guard(invoke, &invocation);
    if (failure) {
        fprintf(stderr, "%s: error: %s\n", program->name, failure);
        return STATUS_FAILED;
    }
    errno = 0;
    if ((fflush(stdout) != 0 || ferror(stdout)) && invocation.status == STATUS_DONE) {
        fprintf(stderr, "%s: error: cannot write to standard output%s%s\n", program->name,
                errno ? ": " : "", errno ? strerror(errno) : "");
        return STATUS_FAILED;
    }
    return (int)invocation.status;
}
