/*
 * One output, as the three parts of the output module share it: output_target.c finds out what a
 * path names, output_write.c writes to it, and output.c checks the set and reports.
 */
#ifndef COMMON_OUTPUT_FILE_H
#define COMMON_OUTPUT_FILE_H

#include "common/output.h"

#include <sys/stat.h>

/* The extended attribute in which Linux keeps the access list of a file. */
#define OUTPUT_ACCESS_LIST "system.posix_acl_access"

typedef enum {
    METHOD_REPLACE, /* a regular file, or none yet: write a temporary and rename it */
    METHOD_STREAM,  /* a descriptor, a device or a pipe: nothing can be taken back */
    METHOD_SKIP,    /* it has these contents already, or another output gives it them */
} Method;

/* A file of ours beside the target. Its name ends in letters that are chosen when it is made. */
typedef struct {
    char *path;
    bool exists;
} Temporary;

struct OutputFile {
    const char *path;
    Buffer contents;
    int error; /* an errno value */

    Method method;
    int descriptor; /* of a stream that is already open; else -1 */
    bool exists;
    struct stat old;
    const char *target; /* of a regular file: the path with its links followed */
    const char *folder; /* that holds the target */
    Buffer access_list; /* the old file's, as the system stores it */

    Temporary draft;  /* the new contents */
    Temporary backup; /* the old file, until all are in place; it stays if it cannot be put back */
    bool is_in_place;
};

static inline bool output_same_inode(const struct stat *a, const struct stat *b)
{
    return a->st_dev == b->st_dev && a->st_ino == b->st_ino;
}

/* Decides how to write a file, and allocates all that writing will need. Returns its error. */
int output_examine(Arena *arena, OutputFile *file);

/* These two set the error of the file at which they fail, and allocate nothing. */
bool output_write_streams(Outputs *outputs);
bool output_replace_files(Outputs *outputs);

/* Flushes a folder's list of names to disk. Returns an errno value. */
int output_flush_folder(const char *path);

#endif
