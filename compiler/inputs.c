#include "compiler/inputs.h"

#include "common/program.h"

#include <errno.h>
#include <glob.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <sys/utsname.h>
#include <zlib.h>

/* The letter that leads an input's name in the record. */
enum {
    KIND_REQUEST = 'r',
    KIND_FILE = 'f',
    KIND_EXISTENCE = 'x',
    KIND_PATTERN = 'g',
    KIND_VARIABLE = 'e',
    KIND_RELEASE = 'u',
};

static const char absent[] = "";

static const char *digest(Arena *arena, const char *bytes, size_t size)
{
    return string_format(arena, "%zx:%lx", size, crc32_z(0, (const Bytef *)bytes, size));
}

/* The environment may hold secrets, so values are recorded by digest too. */
static const char *digest_text(Arena *arena, const char *text)
{
    return text ? digest(arena, text, strlen(text)) : absent;
}

static void record(Inputs *inputs, char kind, const char *name, const char *found)
{
    const char *key = string_format(inputs->arena, "%c%s", kind, name);
    const uint32_t known = inputs->seen.words.count;
    if (dictionary_add(inputs->arena, &inputs->seen, key, strlen(key)) < known)
        return;
    wire_put_string(&inputs->record, key);
    wire_put_string(&inputs->record, found);
}

Inputs *inputs_create(Arena *arena, const char *request)
{
    Inputs *inputs = arena_new(arena, Inputs, 1);
    inputs->arena = arena;
    inputs->record.arena = arena;
    record(inputs, KIND_REQUEST, program_version, digest_text(arena, request));
    return inputs;
}

const Source *inputs_try(Inputs *inputs, const char *path, int *error)
{
    Buffer bytes = {.arena = inputs->arena};
    *error = source_read_bytes(path, &bytes);
    if (*error)
        return NULL;
    inputs->bytes_read += bytes.count;
    if (++inputs->files_read > LIMIT_FILE_COUNT || inputs->bytes_read > LIMIT_FILE_SIZE)
        arena_abandon(inputs->arena, "the rules pass the limit of 100000 files or 256 MiB in all");
    record(inputs, KIND_FILE, path, digest(inputs->arena, bytes.items, bytes.count));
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
    Buffer bytes = {.arena = arena_child(inputs->arena)};
    if (inputs_exists(inputs, path) && source_read_bytes(path, &bytes) == 0)
        record(inputs, KIND_FILE, path, digest(inputs->arena, bytes.items, bytes.count));
    arena_free(bytes.arena);
}

static const char *existence(const char *path)
{
    struct stat status;
    return stat(path, &status) == 0 && !S_ISDIR(status.st_mode) ? "y" : absent;
}

bool inputs_exists(Inputs *inputs, const char *path)
{
    const char *found = existence(path);
    record(inputs, KIND_EXISTENCE, path, found);
    return found != absent;
}

static void release_matches(void *matches)
{
    globfree(matches);
}

static int compare_paths(const void *a, const void *b)
{
    return strcmp(*(const char *const *)a, *(const char *const *)b);
}

/* Lists the matches in `paths`, and returns their digest. */
static const char *expand(Arena *arena, const char *pattern, Strings *paths)
{
    glob_t *matches = arena_new(arena, glob_t, 1);
    const int status = glob(pattern, GLOB_NOSORT, NULL, matches);
    arena_defer(arena, release_matches, matches);
    if (status == GLOB_NOSPACE)
        arena_abandon(arena, "out of memory");
    if (status != 0)
        return absent;
    qsort(matches->gl_pathv, matches->gl_pathc, sizeof *matches->gl_pathv, compare_paths);
    Buffer listing = {.arena = arena};
    for (size_t at = 0; at < matches->gl_pathc; at++) {
        array_push(arena, paths, matches->gl_pathv[at]);
        wire_put_string(&listing, matches->gl_pathv[at]);
    }
    return digest(arena, listing.items, listing.count);
}

Strings inputs_glob(Inputs *inputs, const char *pattern)
{
    Strings paths = {0};
    record(inputs, KIND_PATTERN, pattern, expand(inputs->arena, pattern, &paths));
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
    const char *value = getenv(name);
    record(inputs, KIND_VARIABLE, name, digest_text(inputs->arena, value));
    return value;
}

static const char *kernel_release(Arena *arena)
{
    struct utsname system;
    return uname(&system) < 0 ? absent : arena_string(arena, system.release);
}

const char *inputs_kernel_release(Inputs *inputs)
{
    const char *release = kernel_release(inputs->arena);
    record(inputs, KIND_RELEASE, "", release);
    return release;
}

/* What the input named by `key` would be recorded as now; NULL if that cannot be known. */
static const char *look_again(Arena *arena, const char *key, const char *request)
{
    const char *name = *key ? key + 1 : key;
    Buffer bytes = {.arena = arena};
    Strings paths = {0};
    switch (*key) {
    case KIND_REQUEST:
        return strcmp(name, program_version) == 0 ? digest_text(arena, request) : NULL;
    case KIND_FILE:
        if (strcmp(name, "-") == 0 || source_read_bytes(name, &bytes) != 0)
            return NULL;
        return digest(arena, bytes.items, bytes.count);
    case KIND_EXISTENCE:
        return existence(name);
    case KIND_PATTERN:
        return expand(arena, name, &paths);
    case KIND_VARIABLE:
        return digest_text(arena, getenv(name));
    case KIND_RELEASE:
        return kernel_release(arena);
    default:
        return NULL;
    }
}

bool inputs_are_fresh(Arena *arena, Reader record, const char *request)
{
    bool fresh = record.at < record.end && *record.at == KIND_REQUEST;
    while (fresh && record.at < record.end) {
        Arena *scratch = arena_child(arena);
        const char *now = look_again(scratch, wire_get_string(&record), request);
        fresh = now && strcmp(now, wire_get_string(&record)) == 0;
        arena_free(scratch);
    }
    return fresh && !record.failed;
}

static void add_make_path(Buffer *out, const char *path)
{
    for (; *path; path++) {
        if (strchr(" \t#:", *path))
            buffer_put(out, '\\');
        if (*path == '$')
            buffer_put(out, '$');
        buffer_put(out, (char)(*path == '\n' ? '?' : *path));
    }
}

Strings inputs_files(Arena *arena, Reader record)
{
    Strings paths = {0};
    while (record.at < record.end) {
        const char *key = wire_get_string(&record);
        wire_get_string(&record);
        if (*key == KIND_FILE)
            array_push(arena, &paths, key + 1);
    }
    return paths;
}

void inputs_write_dependencies(const Strings *files, const char *target, Buffer *out)
{
    /* Each file also gets an empty rule, so that make survives its removal. */
    Buffer empty_rules = {.arena = out->arena};
    add_make_path(out, target);
    buffer_put(out, ':');
    array_each (const char *const, path, files) {
        if (strcmp(*path, "-") == 0)
            continue;
        buffer_add(out, " \\\n  ");
        add_make_path(out, *path);
        buffer_put(&empty_rules, '\n');
        add_make_path(&empty_rules, *path);
        buffer_add(&empty_rules, ":\n");
    }
    buffer_format(out, "\n%s", buffer_text(&empty_rules));
}

Reader inputs_record(const Inputs *inputs)
{
    const uint8_t *bytes = (const uint8_t *)inputs->record.items;
    return (Reader){bytes, bytes + inputs->record.count, false};
}
