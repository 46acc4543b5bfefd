#include "compiler/inputs.h"

#include "common/program.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>

static void record_with_status(Inputs *inputs, char kind, const char *name, const char *found,
                               const char *status)
{
    const size_t length = strlen(name);
    char *key = arena_new(inputs->arena, char, length + 2);
    *key = kind;
    memcpy(key + 1, name, length + 1);
    const uint32_t known = inputs->seen.words.count;
    if (dictionary_add(inputs->arena, &inputs->seen, key, length + 1) < known)
        return;
    wire_put_string(&inputs->record, key);
    wire_put_string(&inputs->record, found);
    if (kind != INPUT_REQUEST)
        array_push(inputs->arena, &inputs->for_cache,
                   (CachedInput){key, found, status ? status : ""});
}

static void record(Inputs *inputs, char kind, const char *name, const char *found)
{
    record_with_status(inputs, kind, name, found, NULL);
}

/* Records an input as it is now, and returns what was found. */
static const char *look(Inputs *inputs, char kind, const char *name)
{
    const char *found = freshness_look(inputs->arena, kind, name);
    if (found)
        record(inputs, kind, name, found);
    return found;
}

Inputs *inputs_create(Arena *arena, const char *request)
{
    Inputs *inputs = arena_new(arena, Inputs, 1);
    inputs->arena = arena;
    inputs->record.arena = arena;
    record(inputs, INPUT_REQUEST, program_version,
           freshness_digest(arena, request, strlen(request)));
    return inputs;
}

const Source *inputs_try(Inputs *inputs, const char *path, int *error)
{
    Buffer bytes = {.arena = inputs->arena};
    struct stat file;
    const struct timespec before = freshness_now();
    *error = source_read_with_status(path, &bytes, &file);
    if (*error)
        return NULL;
    const char *status =
        strcmp(path, "-") == 0 ? NULL : freshness_status_at(inputs->arena, &file, before);
    array_push(inputs->arena, &inputs->inodes, (uint32_t)file.st_ino);
    inputs->bytes_read += bytes.count;
    if (++inputs->files_read > LIMIT_FILE_COUNT || inputs->bytes_read > LIMIT_FILE_SIZE)
        arena_abandon(inputs->arena, "the rules pass the limit of 100000 files or 256 MiB in all");
    record_with_status(inputs, INPUT_FILE, path,
                       freshness_digest(inputs->arena, bytes.items, bytes.count), status);
    const Source *source = source_decode(path, &bytes);
    *error = source ? 0 : EILSEQ;
    inputs->first = inputs->first ? inputs->first : source;
    return source;
}

const Source *inputs_read(Inputs *inputs, const char *path, Position named_at,
                          Diagnostics *diagnostics)
{
    int error;
    const Source *source = inputs_try(inputs, path, &error);
    if (!source)
        diagnostics_error(diagnostics, named_at, "cannot read %s: %s", path,
                          source_error_text(error));
    return source;
}

void inputs_note_file(Inputs *inputs, const char *path)
{
    struct stat status;
    if (!inputs_exists(inputs, path))
        return;
    look(inputs, INPUT_FILE, path);
    if (stat(path, &status) == 0)
        array_push(inputs->arena, &inputs->inodes, (uint32_t)status.st_ino);
}

bool inputs_may_include(const Inputs *inputs, const char *path)
{
    struct stat status;
    if (stat(path, &status) != 0)
        return false;
    array_each (const uint32_t, inode, &inputs->inodes)
        if (*inode == (uint32_t)status.st_ino)
            return true;
    return false;
}

bool inputs_exists(Inputs *inputs, const char *path)
{
    return *look(inputs, INPUT_EXISTENCE, path) != '\0';
}

Strings inputs_glob(Inputs *inputs, const char *pattern)
{
    Strings paths = {0};
    record(inputs, INPUT_PATTERN, pattern, freshness_expand(inputs->arena, pattern, &paths));
    return paths;
}

const char *inputs_pattern_for(Arena *arena, const char *path, size_t literal)
{
    Buffer pattern = {.arena = arena};
    for (size_t at = 0; path[at]; at++) {
        if (at < literal && strchr("*?[\\", path[at]))
            buffer_put(&pattern, '\\');
        buffer_put(&pattern, path[at]);
    }
    return buffer_text(&pattern);
}

const char *inputs_getenv(Inputs *inputs, const char *name)
{
    look(inputs, INPUT_VARIABLE, name);
    return getenv(name);
}

const char *inputs_kernel_release(Inputs *inputs)
{
    return look(inputs, INPUT_RELEASE, "");
}

/* What the input named by `key` would be recorded as now; NULL if that cannot be known. */
static const char *look_again(Arena *arena, const char *key, const char *request)
{
    if (*key != INPUT_REQUEST)
        return freshness_look(arena, *key, *key ? key + 1 : key);
    return strcmp(key + 1, program_version) == 0 ? freshness_digest(arena, request, strlen(request))
                                                 : NULL;
}

bool inputs_are_fresh(Arena *arena, Reader record, const char *request)
{
    bool fresh = record.at < record.end && *record.at == INPUT_REQUEST;
    while (fresh && record.at < record.end) {
        Arena *scratch = arena_child(arena);
        const char *now = look_again(scratch, wire_get_string(&record), request);
        fresh = now && strcmp(now, wire_get_string(&record)) == 0;
        arena_free(scratch);
    }
    return fresh && !record.failed;
}

Strings inputs_files(Arena *arena, Reader record)
{
    Strings paths = {0};
    while (record.at < record.end) {
        const char *key = wire_get_string(&record);
        wire_get_string(&record);
        if (*key == INPUT_FILE)
            array_push(arena, &paths, key + 1);
    }
    return paths;
}

Reader inputs_record(const Inputs *inputs)
{
    const uint8_t *bytes = (const uint8_t *)inputs->record.items;
    return (Reader){bytes, bytes + inputs->record.count, false};
}
