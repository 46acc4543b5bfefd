#include "common/output.h"

#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

typedef enum {
    METHOD_REPLACE, /* a regular file, or none yet: write a temporary and rename it */
    METHOD_STREAM,  /* standard output, a device or a pipe: nothing can be taken back */
    METHOD_SKIP,    /* it has these contents already */
} Method;

struct OutputFile {
    const char *path;
    Buffer contents;
    Method method;
    const char *target; /* the path with its links followed */
    char *temporary;
    bool temporary_exists;
    struct stat old; /* its owner is NONE if there is no old file */
    int error;
};

Buffer *output_add(Outputs *outputs, const char *path)
{
    OutputFile *file = arena_new(outputs->arena, OutputFile, 1);
    file->path = path;
    file->contents.arena = outputs->arena;
    array_push(outputs->arena, &outputs->files, file);
    return &file->contents;
}

void output_add_folder(Outputs *outputs, const char *path)
{
    array_push(outputs->arena, &outputs->folders, path);
}

static const char *follow_links(Arena *arena, const char *path)
{
    enum { MOST_LINKS = 40 };
    char link[PATH_MAX];
    for (int hops = 0; hops < MOST_LINKS; hops++) {
        const ssize_t length = readlink(path, link, sizeof link);
        if (length <= 0)
            break;
        path = source_path_beside(arena, path, arena_copy(arena, link, (size_t)length));
    }
    return path;
}

static const char *base_name(const char *path)
{
    const char *slash = strrchr(path, '/');
    return slash ? slash + 1 : path;
}

static bool same_inode(const struct stat *a, const struct stat *b)
{
    return a->st_dev == b->st_dev && a->st_ino == b->st_ino;
}

bool output_same_file(Arena *arena, const char *a, const char *b)
{
    a = follow_links(arena, a);
    b = follow_links(arena, b);
    struct stat a_folder;
    struct stat b_folder;
    return strcmp(base_name(a), base_name(b)) == 0 &&
           stat(source_path_beside(arena, a, "."), &a_folder) == 0 &&
           stat(source_path_beside(arena, b, "."), &b_folder) == 0 &&
           same_inode(&a_folder, &b_folder);
}

static bool is_standard_output(const OutputFile *file)
{
    return strcmp(file->path, "-") == 0 || strcmp(file->path, "/dev/stdout") == 0;
}

static bool is_unchanged(Arena *arena, const OutputFile *file)
{
    if (file->old.st_size != (off_t)file->contents.count)
        return false;
    Buffer old = {.arena = arena_child(arena)};
    const bool same = source_read_bytes(file->target, &old) == 0 &&
                      old.count == file->contents.count &&
                      (old.count == 0 || memcmp(old.items, file->contents.items, old.count) == 0);
    arena_free(old.arena);
    return same;
}

/* Decides how to write a file, and allocates all that writing will need. */
static int plan(const Outputs *outputs, OutputFile *file)
{
    Arena *arena = outputs->arena;
    file->method = METHOD_STREAM;
    if (is_standard_output(file))
        return 0;
    const bool exists = stat(file->path, &file->old) == 0;
    if (!exists && (errno != ENOENT || !*file->path))
        return errno;
    if (exists && !S_ISREG(file->old.st_mode))
        return S_ISDIR(file->old.st_mode) ? EISDIR : 0;

    file->target = follow_links(arena, file->path);
    file->temporary = arena_string(arena, source_path_beside(arena, file->target, ".cml-XXXXXX"));
    file->method = exists && is_unchanged(arena, file) ? METHOD_SKIP : METHOD_REPLACE;
    if (exists)
        return file->method == METHOD_SKIP || access(file->target, W_OK) == 0 ? 0 : errno;

    const mode_t mask = umask(0);
    umask(mask);
    file->old = (struct stat){.st_mode = (outputs->secret ? 0600 : 0666) & ~mask,
                              .st_uid = (uid_t)NONE,
                              .st_gid = (gid_t)NONE};
    return 0;
}

static int write_all(int descriptor, const Buffer *contents)
{
    for (size_t done = 0; done < contents->count;) {
        const ssize_t wrote = write(descriptor, contents->items + done, contents->count - done);
        if (wrote < 0 && errno != EINTR)
            return errno;
        done += wrote > 0 ? (size_t)wrote : 0;
    }
    return 0;
}

static int write_and_close(int descriptor, const Buffer *contents)
{
    const int error = write_all(descriptor, contents);
    return close(descriptor) != 0 && !error ? errno : error;
}

static int write_stream(OutputFile *file)
{
    if (is_standard_output(file))
        return fflush(stdout) != 0 ? errno : write_all(STDOUT_FILENO, &file->contents);
    const int descriptor = open(file->path, O_WRONLY | O_CLOEXEC);
    return descriptor < 0 ? errno : write_and_close(descriptor, &file->contents);
}

static int write_temporary(OutputFile *file)
{
    const int descriptor = mkstemp(file->temporary);
    if (descriptor < 0)
        return errno;
    file->temporary_exists = true;
    /* Only a privileged user can keep another's ownership, and some file systems have no modes. */
    const bool same_owner = fchown(descriptor, file->old.st_uid, file->old.st_gid) == 0;
    fchmod(descriptor, file->old.st_mode & (same_owner ? 07777 : 0777));
    return write_and_close(descriptor, &file->contents);
}

static int rename_into_place(OutputFile *file)
{
    if (rename(file->temporary, file->target) != 0)
        return errno;
    file->temporary_exists = false;
    return 0;
}

/* Takes one step with each file written by `method`, stopping at the first failure. */
static bool for_each_file(Outputs *outputs, Method method, int (*step)(OutputFile *file))
{
    for (uint32_t at = 0; at < outputs->files.count; at++) {
        OutputFile *file = outputs->files.items[at];
        if (file->method == method)
            file->error = step(file);
        if (file->error)
            return false;
    }
    return true;
}

/* Signals wait meanwhile and nothing is allocated, so no temporary file is left behind. */
static void replace_files(Outputs *outputs)
{
    sigset_t all;
    sigset_t before;
    sigfillset(&all);
    sigprocmask(SIG_BLOCK, &all, &before);
    if (for_each_file(outputs, METHOD_REPLACE, write_temporary))
        for_each_file(outputs, METHOD_REPLACE, rename_into_place);
    array_each (OutputFile *const, file, &outputs->files)
        if ((*file)->temporary_exists)
            unlink((*file)->temporary);
    sigprocmask(SIG_SETMASK, &before, NULL);
}

static bool make_folder(Arena *arena, const char *path, Diagnostics *diagnostics)
{
    for (const char *end = path; *end;) {
        end += 1 + strcspn(end + 1, "/");
        const char *folder = arena_copy(arena, path, (size_t)(end - path));
        if (mkdir(folder, 0777) != 0 && errno != EEXIST) {
            diagnostics_error(diagnostics, NOWHERE, "cannot make the folder %s: %s", folder,
                              strerror(errno));
            return false;
        }
    }
    return true;
}

static bool report_failures(const Outputs *outputs, Diagnostics *diagnostics)
{
    bool whole = true;
    for (uint32_t at = 0; at < outputs->files.count; at++) {
        const OutputFile *file = outputs->files.items[at];
        if (file->error)
            diagnostics_error(diagnostics, NOWHERE, "cannot write %s: %s",
                              is_standard_output(file) ? "to standard output" : file->path,
                              strerror(file->error));
        whole = whole && !file->error;
    }
    return whole;
}

/* Two outputs for one file would silently lose the first. */
static bool are_distinct(const Outputs *outputs, Diagnostics *diagnostics)
{
    for (uint32_t second = 0; second < outputs->files.count; second++) {
        const OutputFile *b = outputs->files.items[second];
        for (uint32_t first = 0; first < second && b->target; first++) {
            const OutputFile *a = outputs->files.items[first];
            if (a->target && strcmp(base_name(a->target), base_name(b->target)) == 0 &&
                output_same_file(outputs->arena, a->target, b->target)) {
                diagnostics_error(diagnostics, NOWHERE, "%s is named for two outputs", b->path);
                return false;
            }
        }
    }
    return true;
}

bool output_commit(Outputs *outputs, Diagnostics *diagnostics)
{
    array_each (const char *const, folder, &outputs->folders)
        if (!make_folder(outputs->arena, *folder, diagnostics))
            return false;
    array_each (OutputFile *const, file, &outputs->files)
        (*file)->error = plan(outputs, *file);
    if (!report_failures(outputs, diagnostics) || !are_distinct(outputs, diagnostics))
        return false;
    /* Streams go first: they can block, and when one fails no file has changed yet. */
    if (for_each_file(outputs, METHOD_STREAM, write_stream))
        replace_files(outputs);
    return report_failures(outputs, diagnostics);
}
