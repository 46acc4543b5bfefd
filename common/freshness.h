/*
 * Whether what a compilation took from outside is still the same. The compiler records each input
 * under a key, which is a kind and a name, with what it found there; this module looks again.
 */
#ifndef COMMON_FRESHNESS_H
#define COMMON_FRESHNESS_H

#include "common/buffer.h"

#include <sys/stat.h>

/* The letter that leads a key. They are stored, so they never change. */
enum {
    INPUT_REQUEST = 'r', /* named by the compiler's version */
    INPUT_FILE = 'f',
    INPUT_EXISTENCE = 'x',
    INPUT_PATTERN = 'g',
    INPUT_VARIABLE = 'e',
    INPUT_RELEASE = 'u',
    INPUT_WORKING_FOLDER = 'w',
    INPUT_STATUS = 's', /* a file or folder, known only by freshness_status() */
    INPUT_NAMED = 'n',  /* the same for a regular file; of anything else, only that it exists */
};

const char *freshness_digest(Arena *arena, const void *bytes, size_t size);

/* What the input would be recorded as now: "" if it is absent, and NULL if that cannot be known. */
const char *freshness_look(Arena *arena, char kind, const char *name);

/*
 * A digest of a file's inode, size and times; "" if there is no file. NULL if it has changed so
 * lately that it could change again and keep those times.
 */
const char *freshness_status(Arena *arena, const char *path);

/* The same for a status that was taken at the time `when`, or later. */
const char *freshness_status_at(Arena *arena, const struct stat *status, struct timespec when);

/* The time, by the clock that files go by. */
struct timespec freshness_now(void);

/* Lists the paths that match a shell pattern, in byte order, and returns their digest. */
const char *freshness_expand(Arena *arena, const char *pattern, Strings *paths);

#endif
