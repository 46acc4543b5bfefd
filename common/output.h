/*
 * Output files that are never half written.
 *
 * A run builds all its outputs in memory, then calls output_commit(), which writes each beside
 * its target and renames them into place only when all are whole. A target keeps its mode and
 * the symbolic links that lead to it, and is not touched if it already has the right contents.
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
    bool secret; /* files that do not exist yet are made readable by their owner alone */
} Outputs;

/* The buffer to fill with the contents of `path`; "-" is standard output. */
Buffer *output_add(Outputs *outputs, const char *path);

/* A folder to make, with its parents, if it is missing. */
void output_add_folder(Outputs *outputs, const char *path);

/* Writes everything, or reports why not and leaves every old file as it was. */
bool output_commit(Outputs *outputs, Diagnostics *diagnostics);

/* Whether two paths name the same file, which need not exist. */
bool output_same_file(Arena *arena, const char *a, const char *b);

#endif
