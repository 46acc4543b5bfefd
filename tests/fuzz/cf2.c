/*
 * Compiles an input in a sandbox, where no file, command or network can be reached. Form feeds
 * divide it into the files main.cf2, a.cf2, b.cf2 and c.cf2. Whatever compiles is written in
 * every format, and its CF2 form must compile back to the same JSON.
 */
#include "common/text.h"
#include "compiler/cf2/import.h"
#include "compiler/cf2/output_spec.h"

#include <stdlib.h>
#include <string.h>

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

typedef struct {
    const uint8_t *data;
    size_t size;
} Input;

typedef struct {
    Buffer messages;
    Diagnostics diagnostics;
    Compilation cf2;
    const Value *top;
} Run;

static Run *start(Arena *arena, const char *text, bool is_divided)
{
    static const char *const names[] = {"main.cf2", "a.cf2", "b.cf2", "c.cf2"};
    Settings settings = {.warn_of_duplicates = true};
    for (size_t at = 0; at < COUNT_OF(names); at++) {
        const size_t length = strcspn(text, is_divided ? "\f" : "");
        Source *source = arena_new(arena, Source, 1);
        *source = (Source){names[at], .text = arena_copy(arena, text, length)};
        array_push(arena, &settings.sandbox, source);
        text += length + (text[length] != '\0');
    }
    Run *run = arena_new(arena, Run, 1);
    run->messages.arena = arena;
    run->diagnostics = diagnostics_into(&run->messages);
    run->cf2 = cf2_compilation(&run->diagnostics, settings);

    enum { SMALL_BUDGET = 100000 }; /* which keeps runaway inputs quick */
    for (int budget = 0; is_divided && budget < BUDGET_COUNT; budget++)
        run->cf2.left[budget] = SMALL_BUDGET;
    run->top = cf2_load(&run->cf2, "main.cf2");
    return run;
}

static const char *output(Run *run, const char *extension)
{
    const OutputSpec spec = {"-", cf2_format_named(extension), ""};
    Buffer out = {.arena = run->cf2.arena};
    bool secret = false;
    if (run->top && cf2_spec_write(&run->cf2, run->top, &spec, &out, &secret))
        return buffer_text(&out);
    if (run->diagnostics.errors == 0)
        abort(); /* every failure has its message */
    return NULL;
}

static void compile(Arena *arena, void *context)
{
    const Input *input = context;
    const char *text = arena_copy(arena, (const char *)input->data, input->size);
    Run *run = start(arena, text_as_utf8(arena, text), true);
    const char *json = output(run, "json");
    if (!json || run->diagnostics.errors > 0)
        return;
    const char *again = output(start(arena, output(run, "cf2"), false), "json");
    if (!again || strcmp(json, again) != 0)
        abort();
    output(run, "pl");
    output(run, "config");
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    arena_guard(compile, &(Input){data, size});
    return 0;
}
