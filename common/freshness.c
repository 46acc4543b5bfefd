#include "common/freshness.h"

#include "common/model/compression.h"
#include "common/model/wire.h"
#include "common/source.h"

#include <glob.h>
#include <limits.h>
#include <stdlib.h>
#include <string.h>
#include <sys/utsname.h>
#include <time.h>
#include <unistd.h>

const char *freshness_digest(Arena *arena, const void *bytes, size_t size)
{
    return string_format(arena, "%zx:%x", size, compression_crc32(bytes, size));
}

struct timespec freshness_now(void)
{
    struct timespec now;
    clock_gettime(CLOCK_REALTIME, &now);
    return now;
}

/* File times come from a clock that ticks every 10 ms at worst, or in whole seconds. */
static bool is_recent(struct timespec changed, struct timespec now)
{
    const double age =
        (double)(now.tv_sec - changed.tv_sec) + (double)(now.tv_nsec - changed.tv_nsec) / 1e9;
    const double tick = changed.tv_nsec ? 0.02 : 2;
    return age < tick && age > -tick;
}

/* This runs for thousands of files in each check, so it does without printf(). */
const char *freshness_status_at(Arena *arena, const struct stat *status, struct timespec when)
{
    enum { LETTERS = 16 };
    if (is_recent(status->st_ctim, when))
        return NULL;
    const uint64_t fields[] = {status->st_ino,
                               (uint64_t)status->st_size,
                               (uint64_t)status->st_mtim.tv_sec,
                               (uint64_t)status->st_mtim.tv_nsec,
                               (uint64_t)status->st_ctim.tv_sec,
                               (uint64_t)status->st_ctim.tv_nsec};
    uint64_t hash = 0;
    for (size_t at = 0; at < COUNT_OF(fields); at++) {
        hash = (hash ^ fields[at]) * 0x9e3779b97f4a7c15U;
        hash ^= hash >> 32;
    }
    char *text = arena_new(arena, char, LETTERS + 1);
    for (int at = 0; at < LETTERS; at++, hash >>= 4)
        text[at] = (char)('a' + (hash & 0xf));
    return text;
}

const char *freshness_status(Arena *arena, const char *path)
{
    struct stat status;
    return stat(path, &status) == 0 ? freshness_status_at(arena, &status, freshness_now()) : "";
}

static void release_matches(void *matches)
{
    globfree(matches);
}

static int compare_paths(const void *a, const void *b)
{
    return strcmp(*(const char *const *)a, *(const char *const *)b);
}

const char *freshness_expand(Arena *arena, const char *pattern, Strings *paths)
{
    glob_t *matches = arena_new(arena, glob_t, 1);
    const int status = glob(pattern, GLOB_NOSORT, NULL, matches);
    arena_defer(arena, release_matches, matches);
    if (status == GLOB_NOSPACE)
        arena_abandon(arena, "out of memory");
    if (status != 0)
        return "";
    qsort(matches->gl_pathv, matches->gl_pathc, sizeof *matches->gl_pathv, compare_paths);
    Buffer listing = {.arena = arena};
    for (size_t at = 0; at < matches->gl_pathc; at++) {
        array_push(arena, paths, matches->gl_pathv[at]);
        wire_put_string(&listing, matches->gl_pathv[at]);
    }
    return freshness_digest(arena, listing.items, listing.count);
}

static const char *digest_file(Arena *arena, const char *path)
{
    Buffer bytes = {.arena = arena_child(arena)};
    const bool is_read = strcmp(path, "-") != 0 && source_read_bytes(path, &bytes) == 0;
    const char *digest = is_read ? freshness_digest(arena, bytes.items, bytes.count) : NULL;
    arena_free(bytes.arena);
    return digest;
}

/* The environment may hold secrets, so values are recorded by digest too. */
static const char *digest_variable(Arena *arena, const char *name)
{
    const char *value = getenv(name);
    return value ? freshness_digest(arena, value, strlen(value)) : "";
}

static const char *kernel_release(Arena *arena)
{
    struct utsname system;
    return uname(&system) < 0 ? "" : arena_string(arena, system.release);
}

static const char *working_folder(Arena *arena)
{
    char path[PATH_MAX];
    return getcwd(path, sizeof path) ? arena_string(arena, path) : NULL;
}

const char *freshness_look(Arena *arena, char kind, const char *name)
{
    struct stat status;
    switch (kind) {
    case INPUT_FILE:
        return digest_file(arena, name);
    case INPUT_EXISTENCE:
        return stat(name, &status) == 0 && !S_ISDIR(status.st_mode) ? "y" : "";
    case INPUT_PATTERN:
        return freshness_expand(arena, name, &(Strings){0});
    case INPUT_VARIABLE:
        return digest_variable(arena, name);
    case INPUT_RELEASE:
        return kernel_release(arena);
    case INPUT_WORKING_FOLDER:
        return working_folder(arena);
    case INPUT_STATUS:
        return freshness_status(arena, name);
    case INPUT_NAMED:
        if (stat(name, &status) != 0)
            return "";
        return S_ISREG(status.st_mode) ? freshness_status_at(arena, &status, freshness_now()) : "y";
    default:
        return NULL;
    }
}
