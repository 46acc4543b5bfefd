#include "common/output_file.h"

#include <errno.h>
#include <string.h>
#include <unistd.h>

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

void output_protect(Outputs *outputs, const char *path)
{
    array_push(outputs->arena, &outputs->inputs, path);
}

bool output_would_change(Outputs *outputs)
{
    array_each (OutputFile *const, file, &outputs->files)
        if (output_examine(outputs->arena, *file) != 0 || (*file)->method == METHOD_REPLACE)
            return true;
    return false;
}

static const char *shown_name(const OutputFile *file)
{
    return strcmp(file->path, "-") == 0 ? "standard output" : file->path;
}

static bool is_regular_file(const OutputFile *file, const struct stat *status)
{
    return file->exists && S_ISREG(file->old.st_mode) && output_same_inode(&file->old, status);
}

static bool spares_input(const Outputs *outputs, const char *input, Diagnostics *diagnostics)
{
    const bool is_standard_input = strcmp(input, "-") == 0;
    struct stat status;
    if ((is_standard_input ? fstat(STDIN_FILENO, &status) : stat(input, &status)) != 0)
        return true;
    array_each (OutputFile *const, file, &outputs->files) {
        if (!is_regular_file(*file, &status))
            continue;
        if (is_standard_input || strcmp(input, (*file)->path) == 0)
            diagnostics_error(diagnostics, NOWHERE, "%s is an input, so it is not overwritten",
                              shown_name(*file));
        else
            diagnostics_error(diagnostics, NOWHERE, "%s is the input %s, so it is not overwritten",
                              shown_name(*file), input);
        return false;
    }
    return true;
}

static bool spares_inputs(const Outputs *outputs, Diagnostics *diagnostics)
{
    array_each (const char *const, input, &outputs->inputs)
        if (!spares_input(outputs, *input, diagnostics))
            return false;
    return true;
}

static bool have_same_target(Arena *arena, const OutputFile *a, const OutputFile *b)
{
    if (!a->target || !b->target)
        return (a->target || b->target) && b->exists && is_regular_file(a, &b->old);
    /* Comparing the last names first saves asking the system about every pair. */
    const char *a_slash = strrchr(a->target, '/');
    const char *b_slash = strrchr(b->target, '/');
    return strcmp(a_slash ? a_slash + 1 : a->target, b_slash ? b_slash + 1 : b->target) == 0 &&
           output_same_file(arena, a->target, b->target);
}

static bool are_equal(const Buffer *a, const Buffer *b)
{
    return a->count == b->count && (a->count == 0 || memcmp(a->items, b->items, a->count) == 0);
}

/* A file that is named twice is written once. With unlike contents, one would be lost. */
static bool merge_repeats(Outputs *outputs, Diagnostics *diagnostics)
{
    for (uint32_t second = 0; second < outputs->files.count; second++) {
        OutputFile *b = outputs->files.items[second];
        for (uint32_t first = 0; first < second; first++) {
            const OutputFile *a = outputs->files.items[first];
            if (!have_same_target(outputs->arena, a, b))
                continue;
            if (!are_equal(&a->contents, &b->contents)) {
                diagnostics_error(diagnostics, NOWHERE, "%s is named for two outputs", b->path);
                return false;
            }
            b->method = METHOD_SKIP;
        }
    }
    return true;
}

static void report_failures(const Outputs *outputs, Diagnostics *diagnostics)
{
    array_each (OutputFile *const, each, &outputs->files) {
        const OutputFile *file = *each;
        if (file->error)
            diagnostics_error(diagnostics, NOWHERE, "cannot write %s: %s",
                              file->descriptor == STDOUT_FILENO ? "to standard output" : file->path,
                              strerror(file->error));
        if (file->is_in_place && file->backup.exists)
            diagnostics_error(diagnostics, NOWHERE, "cannot put the old %s back; it is now %s",
                              file->path, file->backup.path);
        else if (file->is_in_place)
            diagnostics_error(diagnostics, NOWHERE, "cannot remove the new %s", file->path);
    }
}

static bool examine_files(Outputs *outputs)
{
    bool are_writable = true;
    array_each (OutputFile *const, file, &outputs->files) {
        const int error = output_examine(outputs->arena, *file);
        (*file)->error = error;
        are_writable &= !error;
    }
    return are_writable;
}

static bool write_files(Outputs *outputs, Diagnostics *diagnostics)
{
    /* Streams go first: they can block, and when one fails no file has changed yet. */
    const bool written = examine_files(outputs) && spares_inputs(outputs, diagnostics) &&
                         merge_repeats(outputs, diagnostics) && output_write_streams(outputs) &&
                         output_replace_files(outputs);
    if (!written)
        report_failures(outputs, diagnostics);
    return written;
}

static int make_folder(const Outputs *outputs, const char *path, Strings *made)
{
    if (mkdir(path, 0777) != 0)
        return errno == EEXIST ? 0 : errno;
    array_push(outputs->arena, made, path);
    return outputs->durable ? output_flush_folder(string_format(outputs->arena, "%s/..", path)) : 0;
}

static bool make_folders(const Outputs *outputs, Strings *made, Diagnostics *diagnostics)
{
    array_each (const char *const, path, &outputs->folders) {
        for (const char *end = *path; *end;) {
            end += 1 + strcspn(end + 1, "/");
            const char *folder = arena_copy(outputs->arena, *path, (size_t)(end - *path));
            const int error = make_folder(outputs, folder, made);
            if (error) {
                diagnostics_error(diagnostics, NOWHERE, "cannot make the folder %s: %s", folder,
                                  strerror(error));
                return false;
            }
        }
    }
    return true;
}

bool output_commit(Outputs *outputs, Diagnostics *diagnostics)
{
    Strings made = {0};
    const bool written =
        make_folders(outputs, &made, diagnostics) && write_files(outputs, diagnostics);
    while (!written && made.count > 0)
        rmdir(array_pop(&made));
    return written;
}
