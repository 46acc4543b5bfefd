/*
 * Everything that one compilation takes from outside: files, folder listings, environment
 * variables and options. Front ends get these only from here, so the record is complete. It is
 * kept in the rulebase for --if-stale, and gives the dependencies for --depfile.
 */
#ifndef COMPILER_INPUTS_H
#define COMPILER_INPUTS_H

#include "common/cache.h"
#include "common/diagnostics.h"
#include "common/model/wire.h"
#include "common/table.h"

typedef struct {
    Arena *arena;
    Buffer record;          /* for each input, its kind and name, then a digest of what was found */
    CachedInputs for_cache; /* the same but for the request, with the status of each file */
    Dictionary seen;
    Indices inodes;      /* of the files read, cut to 32 bits */
    const Source *first; /* of the files read, or NULL */
    size_t bytes_read;
    uint32_t files_read;
} Inputs;

/* `request` is everything about the command that affects the result. */
Inputs *inputs_create(Arena *arena, const char *request);

/* Reads a file; "-" is standard input. Returns NULL and sets `error` as source_read() does. */
const Source *inputs_try(Inputs *inputs, const char *path, int *error);

/* The same, but reports a failure at `named_at`. */
const Source *inputs_read(Inputs *inputs, const char *path, Position named_at,
                          Diagnostics *diagnostics);

/* Records a file that another program has read for us, or has looked for in vain. */
void inputs_note_file(Inputs *inputs, const char *path);

/* False if the file at the path is surely none of those that were read. */
bool inputs_may_include(const Inputs *inputs, const char *path);

/* Whether there is a file, not a folder, at the path. */
bool inputs_exists(Inputs *inputs, const char *path);

/* The paths that match a shell pattern, in byte order. */
Strings inputs_glob(Inputs *inputs, const char *pattern);

/* The path as a pattern in which the first `literal` bytes match only themselves. */
const char *inputs_pattern_for(Arena *arena, const char *path, size_t literal);

/* An environment variable, or NULL. */
const char *inputs_getenv(Inputs *inputs, const char *name);

/* What `uname -r` prints. */
const char *inputs_kernel_release(Inputs *inputs);

/* Whether the record in a rulebase is for this request, and all that it lists is unchanged. */
bool inputs_are_fresh(Arena *arena, Reader record, const char *request);

/* The files that a record lists as read. */
Strings inputs_files(Arena *arena, Reader record);

Reader inputs_record(const Inputs *inputs);

#endif
