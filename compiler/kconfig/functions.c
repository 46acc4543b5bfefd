#include "compiler/kconfig/functions.h"

#include <stdlib.h>
#include <string.h>
#include <unistd.h>

/* The text of function_host.py, which the build embeds. */
extern const char function_host_script[];

/* About fifty calls, which Python can make while parsing goes on. */
enum { BATCH_SIZE = 4096 };

/* Returns the next line, or NULL if the process is gone. */
static const char *receive_line(Functions *functions)
{
    Buffer *received = &functions->received;
    if (functions->taken == received->count)
        functions->taken = received->count = 0;
    const uint32_t start = functions->taken;
    do
        if (functions->taken == received->count &&
            !process_read(functions->process, STDOUT_FILENO, received))
            return NULL;
    while (received->items[functions->taken++] != '\n');
    return arena_copy(functions->arena, received->items + start, functions->taken - 1 - start);
}

/* Reads a reply into `fields`, without the "ok" that leads it. */
static const char *receive(Functions *functions, Strings *fields)
{
    Arena *arena = functions->arena;
    Strings lines = {0};
    for (size_t count = 1; lines.count < count; count = 1 + strtoul(lines.items[0], NULL, 10)) {
        const char *line = receive_line(functions);
        if (!line) {
            process_wait(functions->process);
            const char *failure = process_failure(arena, functions->process);
            return string_format(arena, "Python %s", failure ? failure : "ended too soon");
        }
        array_push(arena, &lines, line);
    }
    if (lines.count < 2 || strcmp(lines.items[1], "ok") != 0)
        return lines.count == 3 ? lines.items[2] : "Python gave a reply that makes no sense";
    *fields = (Strings){lines.items + 2, lines.count - 2, 0};
    return NULL;
}

const char *functions_start(Functions *functions, Arena *arena, Inputs *inputs, const char *path)
{
    const char *named = inputs_getenv(inputs, "PYTHON_EXECUTABLE");
    const char *python = named && *named ? named : "python3";
    inputs_getenv(inputs, "PYTHONPATH");
    const char *const words[] = {python, "-B", "-c", function_host_script, path, NULL};
    const ProcessSetup setup = {words, .input = REDIRECT_PIPE, .output = REDIRECT_PIPE};
    *functions = (Functions){arena, process_start(arena, &setup), .unsent.arena = arena,
                             .received.arena = arena};
    if (functions->process->state == PROCESS_NOT_STARTED)
        return string_format(arena, "%s %s", python, process_failure(arena, functions->process));

    Strings fields = {0};
    const char *problem = receive(functions, &fields);
    for (uint32_t at = 0; at + 2 < fields.count; at += 3) {
        const char *name = fields.items[at];
        const Arity arity = {(uint32_t)strtol(fields.items[at + 1], NULL, 10),
                             (uint32_t)strtol(fields.items[at + 2], NULL, 10)};
        if (dictionary_add(arena, &functions->names, name, strlen(name)) ==
            functions->arities.count)
            array_push(arena, &functions->arities, arity);
    }
    return problem;
}

static void add_field(Buffer *line, const char *text)
{
    buffer_put(line, '\r');
    for (; *text; text++)
        buffer_put(line, (char)(*text == '\n' || *text == '\r' ? ' ' : *text));
}

static void send_unsent(Functions *functions)
{
    process_write(functions->process, buffer_text(&functions->unsent), &functions->received);
    functions->unsent.count = 0;
}

uint32_t functions_call(Functions *functions, uint32_t function, const Strings *arguments,
                        Position at)
{
    const char *name = functions->names.words.items[function];
    buffer_format(&functions->unsent, "%u", at.line);
    add_field(&functions->unsent, at.source->name);
    add_field(&functions->unsent, name);
    array_each (const char *const, argument, arguments)
        add_field(&functions->unsent, *argument);
    buffer_put(&functions->unsent, '\n');
    if (functions->unsent.count >= BATCH_SIZE)
        send_unsent(functions);
    array_push(functions->arena, &functions->calls, (Call){name, .position = at});
    return functions->calls.count - 1;
}

const Call *functions_await(Functions *functions)
{
    if (functions->awaited == functions->calls.count)
        return NULL;
    send_unsent(functions);
    Call *call = &functions->calls.items[functions->awaited++];
    Strings fields = {0};
    call->problem = receive(functions, &fields);
    call->result = fields.count > 0 ? fields.items[0] : "";
    return call;
}

static void note_variable(Inputs *inputs, const char *name)
{
    inputs_getenv(inputs, name);
}

/* A pattern without wildcards matches a file or a folder that exists. */
static void note_path(Inputs *inputs, const char *path)
{
    inputs_glob(inputs, inputs_pattern_for(inputs->arena, path, strlen(path)));
}

static void note_folder(Inputs *inputs, const char *path)
{
    const char *folder = inputs_pattern_for(inputs->arena, path, strlen(path));
    inputs_glob(inputs, string_format(inputs->arena, "%s/*", folder));
}

const char *functions_finish(Functions *functions, Inputs *inputs)
{
    static const struct {
        const char *kind;
        void (*note)(Inputs *inputs, const char *name);
    } kinds[] = {{"file", inputs_note_file},
                 {"variable", note_variable},
                 {"path", note_path},
                 {"folder", note_folder}};
    if (!functions->process)
        return NULL;
    process_write(functions->process, "\n", NULL);
    Strings fields = {0};
    const char *problem = receive(functions, &fields);
    for (uint32_t at = 0; at + 1 < fields.count; at += 2)
        for (size_t kind = 0; kind < COUNT_OF(kinds); kind++)
            if (strcmp(fields.items[at], kinds[kind].kind) == 0)
                kinds[kind].note(inputs, fields.items[at + 1]);
    process_wait(functions->process);
    return problem;
}
