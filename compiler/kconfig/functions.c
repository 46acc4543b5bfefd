#include "compiler/kconfig/functions.h"

#include <stdlib.h>
#include <string.h>
#include <unistd.h>

/* The text of function_host.py, which the build embeds. */
extern const char function_host_script[];

static void add_field(Buffer *request, const char *text)
{
    for (; *text; text++)
        buffer_put(request, (char)(*text == '\n' ? ' ' : *text));
    buffer_put(request, '\n');
}

/* Where the line at `start` of what has been received ends, or NONE if the process is gone. */
static uint32_t await_line(Functions *functions, uint32_t start)
{
    Buffer *received = &functions->received;
    for (uint32_t at = start;; at++) {
        if (at == received->count && !process_read(functions->process, STDOUT_FILENO, received))
            return NONE;
        if (received->items[at] == '\n')
            return at;
    }
}

/* Reads a reply into `fields`, without the "ok" that leads it. */
static const char *receive(Functions *functions, Arena *arena, Strings *fields)
{
    functions->received.count = 0;
    Strings lines = {0};
    size_t count = 1;
    for (uint32_t start = 0, end; lines.count < count; start = end + 1) {
        end = await_line(functions, start);
        if (end == NONE) {
            process_wait(functions->process);
            const char *failure = process_failure(arena, functions->process);
            return string_format(arena, "Python %s", failure ? failure : "ended too soon");
        }
        array_push(arena, &lines,
                   arena_copy(arena, functions->received.items + start, end - start));
        count = 1 + strtoul(lines.items[0], NULL, 10);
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
    *functions = (Functions){arena, process_start(arena, &setup), .received.arena = arena};
    if (functions->process->state == PROCESS_NOT_STARTED)
        return string_format(arena, "%s %s", python, process_failure(arena, functions->process));

    Strings fields = {0};
    const char *problem = receive(functions, arena, &fields);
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

const char *functions_call(Functions *functions, const char *name, const Strings *arguments,
                           Position at, Buffer *out)
{
    Buffer request = {.arena = out->arena};
    buffer_format(&request, "%u\n", 3 + arguments->count);
    add_field(&request, at.source->name);
    buffer_format(&request, "%u\n%s\n", at.line, name);
    array_each (const char *const, argument, arguments)
        add_field(&request, *argument);
    process_write(functions->process, buffer_text(&request));

    Strings fields = {0};
    const char *problem = receive(functions, out->arena, &fields);
    buffer_add(out, fields.count > 0 ? fields.items[0] : "");
    return problem;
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
    process_write(functions->process, "0\n");
    Strings fields = {0};
    const char *problem = receive(functions, functions->arena, &fields);
    for (uint32_t at = 0; at + 1 < fields.count; at += 2)
        for (size_t kind = 0; kind < COUNT_OF(kinds); kind++)
            if (strcmp(fields.items[at], kinds[kind].kind) == 0)
                kinds[kind].note(inputs, fields.items[at + 1]);
    process_wait(functions->process);
    return problem;
}
