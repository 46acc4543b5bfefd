/*
 * Output files that are never half written.
 *
 * A run builds all its outputs in memory, then calls output_commit(), which changes every file or
 * none. A file keeps its mode, owner, group and access list as far as the system allows, and the
 * symbolic links that lead to it. It is not touched if it already has the right contents.
 *
 * A device, a pipe or one of our open descriptors is a stream, under whatever name: it is written
 * to where it stands, and never replaced. Two threads may each commit a set of their own.
 */
#ifndef COMMON_OUTPUT_H
#define COMMON_OUTPUT_H

#include "common/diagnostics.h"

typedef struct OutputFile OutputFile;

/* `Outputs outputs = {.arena = arena};` is an empty set. */
typedef struct {
    Arena *arena;
    ARRAY(OutputFile *) files;
    Strings folders;
    Strings inputs;
    bool secret;  /* files that do not exist yet are made readable by their owner alone */
    bool durable; /* files and their folders are flushed to disk, to outlast a power cut */
} Outputs;

/*
 * The buffer to fill with the contents of `path`; "-" is standard output. A file may be named
 * twice only for equal contents. A stream gets all that is added for it, in order.
 */
Buffer *output_add(Outputs *outputs, const char *path);

/* A folder to make, with its parents, if it is missing. */
void output_add_folder(Outputs *outputs, const char *path);

/* Marks a file that was read, which no output may change under any name; "-" is standard input. */
void output_protect(Outputs *outputs, const char *path);

/* Whether any of the files is missing or has other contents. Streams do not count. */
bool output_would_change(Outputs *outputs);

/* Writes everything, or reports why not and leaves every old file as it was. */
bool output_commit(Outputs *outputs, Diagnostics *diagnostics);

/* Whether two paths name the same file, which need not exist. */
bool output_same_file(Arena *arena, const char *a, const char *b);

#endif
