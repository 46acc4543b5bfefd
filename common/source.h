/*
 * Input files, and positions in them. This is the one place where files are read, so every
 * program takes the same encodings and has the same size limit.
 */
#ifndef COMMON_SOURCE_H
#define COMMON_SOURCE_H

#include "common/text.h"

#include <sys/stat.h>

typedef struct {
    const char *name; /* as messages show it */
    const char *text; /* terminated UTF-8; NULL if only the name is known */
    Strays strays;    /* what the file has in place of the characters that were recoded */
    bool was_gzip;
} Source;

typedef struct {
    const Source *source; /* NULL: the message is about the run as a whole */
    uint32_t line;        /* from 1; 0: about the file as a whole */
    uint32_t offset;      /* into the text, for the column and the caret */
} Position;

#define NOWHERE ((Position){0})

/*
 * Reads a file into an empty buffer, unchanged and terminated; "-" is standard input. Returns 0,
 * or an errno value, which is EFBIG beyond LIMIT_FILE_SIZE.
 */
int source_read_bytes(const char *path, Buffer *bytes);

/* The same, and gives the file's status from just before it was read. */
int source_read_with_status(const char *path, Buffer *bytes, struct stat *status);

/* Makes text of bytes so read, working in place. Returns NULL for binary data. */
Source *source_decode(const char *path, Buffer *bytes);

/* Both steps, unpacking gzip between them. On failure, returns NULL and sets `error`. */
const Source *source_read(Arena *arena, const char *path, int *error);

/* Appends the character at `at` in the source's text as the file has it. Returns the next. */
const char *source_copy_character(const Source *source, const char *at, Buffer *out);

/* What an error of the functions above means, for a message. */
const char *source_error_text(int error);

/* A position that can be cited although its file is not at hand. */
Position source_position_named(Arena *arena, const char *name, uint32_t line);

/* `path` as seen from the folder that holds the file `neighbour`. */
const char *source_path_beside(Arena *arena, const char *neighbour, const char *path);

#endif
