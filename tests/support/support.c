#include "tests/support/support.h"

#include "common/model/rulebase_file.h"

#include <stdlib.h>
#include <string.h>
#include <unistd.h>

static void remove_file(void *path)
{
    unlink(path);
}

const char *support_file(Arena *arena, const void *bytes, size_t size)
{
    const char *folder = getenv("TMPDIR");
    char *path =
        arena_string(arena, string_format(arena, "%s/cml-test-XXXXXX", folder ? folder : "/tmp"));
    const int descriptor = mkstemp(path);
    const bool written = descriptor >= 0 && write(descriptor, bytes, size) == (ssize_t)size;
    if (!written || close(descriptor) != 0)
        abort();
    arena_defer(arena, remove_file, path);
    return path;
}

Buffer support_compile_to_file(Arena *arena, FrontEnd *compile, const char *path, Buffer *messages)
{
    Diagnostics *diagnostics = arena_new(arena, Diagnostics, 1);
    *diagnostics = diagnostics_into(messages);
    Job job = {arena, diagnostics, inputs_create(arena, ""), .parallel_commands = 1,
               .no_shell = true};
    array_push(arena, &job.files, path);
    const Rulebase *rulebase = compile(&job);
    Buffer file = {.arena = arena};
    if (rulebase && diagnostics->errors == 0)
        rulebase_encode(rulebase, &job.inputs->record, &file);
    return file;
}

const Rulebase *support_compile(Arena *arena, FrontEnd *compile, const char *rules,
                                Buffer *messages)
{
    const Buffer file = support_compile_to_file(
        arena, compile, support_file(arena, rules, strlen(rules)), messages);
    const char *problem;
    const Rulebase *rulebase =
        file.count ? rulebase_decode(arena, file.items, file.count, &problem) : NULL;
    if (file.count > 0 && !rulebase)
        abort(); /* the compiler wrote what the loader rejects */
    return rulebase;
}

uint32_t support_roll(uint64_t *state, uint32_t sides)
{
    *state = *state * 6364136223846793005U + 1442695040888963407U;
    return (uint32_t)(*state >> 33) % sides;
}
