#include "tests/support/support.h"

#include "common/model/rulebase_file.h"

#include <ftw.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

static void remove_file(void *path)
{
    unlink(path);
}

static char *name_pattern(Arena *arena)
{
    const char *folder = getenv("TMPDIR");
    return arena_string(arena,
                        string_format(arena, "%s/cml-test-XXXXXX", folder ? folder : "/tmp"));
}

const char *support_file(Arena *arena, const void *bytes, size_t size)
{
    char *path = name_pattern(arena);
    const int descriptor = mkstemp(path);
    const bool written = descriptor >= 0 && write(descriptor, bytes, size) == (ssize_t)size;
    if (!written || close(descriptor) != 0)
        abort();
    arena_defer(arena, remove_file, path);
    return path;
}

static int remove_entry(const char *path, const struct stat *status, int kind, struct FTW *place)
{
    (void)status, (void)kind, (void)place;
    return remove(path);
}

static void remove_folder(void *path)
{
    enum { MOST_OPEN = 8 };
    nftw(path, remove_entry, MOST_OPEN, FTW_DEPTH | FTW_PHYS);
}

const char *support_folder(Arena *arena)
{
    char *path = mkdtemp(name_pattern(arena));
    if (!path)
        abort();
    arena_defer(arena, remove_folder, path);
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
        rulebase_encode(rulebase, &job.inputs->record, COMPRESSION_FAST, &file);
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
