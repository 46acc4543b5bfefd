/* Finds out what the path of an output names: a stream, a file to replace, or one to leave. */
#include "common/output_file.h"

#include "common/text.h"

#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>
#ifdef __linux__
#include <sys/xattr.h>
#endif

static const char *base_name(const char *path)
{
    const char *slash = strrchr(path, '/');
    return slash ? slash + 1 : path;
}

static const char *folder_of(Arena *arena, const char *path)
{
    return source_path_beside(arena, path, ".");
}

typedef enum { OWNER_NONE, OWNER_THIS_PROCESS, OWNER_OTHER_PROCESS } Owner;

/* Whose descriptor the path is, if it is a number in /dev/fd or in one of /proc's fd folders. */
static Owner descriptor_owner(Arena *arena, const char *path)
{
    const char *name = base_name(path);
    const size_t digits = strspn(name, "0123456789");
    char folder[PATH_MAX];
    if (digits == 0 || digits > 9 || name[digits] || !realpath(folder_of(arena, path), folder))
        return OWNER_NONE;
    if (strcmp(folder, "/dev/fd") == 0)
        return OWNER_THIS_PROCESS;
    if (!text_starts_with(folder, "/proc/") || !text_ends_with(folder, "/fd"))
        return OWNER_NONE;
    char self[PATH_MAX];
    const bool is_ours =
        realpath("/proc/self", self) && text_starts_with(folder, string_format(arena, "%s/", self));
    return is_ours ? OWNER_THIS_PROCESS : OWNER_OTHER_PROCESS;
}

/* Stops at a descriptor, which looks like a link to the file that it has open. */
static const char *follow_links(Arena *arena, const char *path)
{
    enum { MOST_LINKS = 40 };
    char link[PATH_MAX];
    for (int hops = 0; hops < MOST_LINKS && descriptor_owner(arena, path) == OWNER_NONE; hops++) {
        const ssize_t length = readlink(path, link, sizeof link);
        if (length <= 0)
            break;
        path = source_path_beside(arena, path, arena_copy(arena, link, (size_t)length));
    }
    return path;
}

bool output_same_file(Arena *arena, const char *a, const char *b)
{
    a = follow_links(arena, a);
    b = follow_links(arena, b);
    struct stat a_folder;
    struct stat b_folder;
    return strcmp(base_name(a), base_name(b)) == 0 && stat(folder_of(arena, a), &a_folder) == 0 &&
           stat(folder_of(arena, b), &b_folder) == 0 && output_same_inode(&a_folder, &b_folder);
}

static bool is_open_for_writing(int descriptor)
{
    const int flags = fcntl(descriptor, F_GETFL);
    return flags >= 0 && (flags & O_ACCMODE) != O_RDONLY;
}

static int use_descriptor(OutputFile *file, int descriptor)
{
    file->descriptor = descriptor;
    file->exists = is_open_for_writing(descriptor) && fstat(descriptor, &file->old) == 0;
    return file->exists ? 0 : EBADF;
}

/* Replacing a file that standard output or error has open would lose all that is printed. */
static int standard_stream_into(const struct stat *file)
{
    struct stat stream;
    for (int descriptor = STDOUT_FILENO; descriptor <= STDERR_FILENO; descriptor++)
        if (is_open_for_writing(descriptor) && fstat(descriptor, &stream) == 0 &&
            output_same_inode(&stream, file))
            return descriptor;
    return -1;
}

static bool is_unchanged(const OutputFile *file)
{
    const Buffer *contents = &file->contents;
    if (file->old.st_size != (off_t)contents->count)
        return false;
    const int descriptor = open(file->target, O_RDONLY | O_CLOEXEC);
    if (descriptor < 0)
        return false;
    char chunk[32 * 1024];
    size_t same = 0;
    ssize_t got;
    while ((got = read(descriptor, chunk, sizeof chunk)) > 0 &&
           (size_t)got <= contents->count - same &&
           memcmp(chunk, contents->items + same, (size_t)got) == 0)
        same += (size_t)got;
    close(descriptor);
    return got == 0 && same == contents->count;
}

static int read_access_list(OutputFile *file)
{
#ifdef __linux__
    Buffer *list = &file->access_list;
    ssize_t size = getxattr(file->target, OUTPUT_ACCESS_LIST, NULL, 0);
    if (size <= 0)
        return 0;
    array_reserve(list->arena, list, (size_t)size);
    size = getxattr(file->target, OUTPUT_ACCESS_LIST, list->items, list->capacity);
    if (size < 0)
        return errno;
    list->count = (uint32_t)size;
#else
    (void)file;
#endif
    return 0;
}

static int examine_regular(Arena *arena, OutputFile *file, const char *target)
{
    file->target = target;
    file->method = file->exists && is_unchanged(file) ? METHOD_SKIP : METHOD_REPLACE;
    if (file->method == METHOD_SKIP)
        return 0;
    const char *pattern = source_path_beside(arena, target, ".cml-XXXXXX");
    file->folder = folder_of(arena, target);
    file->draft.path = arena_string(arena, pattern);
    file->backup.path = arena_string(arena, pattern);
    if (!file->exists)
        return 0;
    return access(target, W_OK) == 0 ? read_access_list(file) : errno;
}

int output_examine(Arena *arena, OutputFile *file)
{
    *file = (OutputFile){file->path, file->contents, .method = METHOD_STREAM, .descriptor = -1,
                         .access_list.arena = arena};
    if (strcmp(file->path, "-") == 0 || strcmp(file->path, "/dev/stdout") == 0)
        return use_descriptor(file, STDOUT_FILENO);
    const char *target = follow_links(arena, file->path);
    const Owner owner = descriptor_owner(arena, target);
    if (owner == OWNER_THIS_PROCESS)
        return use_descriptor(file, (int)strtol(base_name(target), NULL, 10));

    file->exists = stat(file->path, &file->old) == 0;
    if (!file->exists)
        return errno == ENOENT && *file->path ? examine_regular(arena, file, target) : errno;
    if (!S_ISREG(file->old.st_mode))
        return S_ISDIR(file->old.st_mode) ? EISDIR : 0;
    file->descriptor = standard_stream_into(&file->old);
    return file->descriptor >= 0 || owner == OWNER_OTHER_PROCESS
               ? 0
               : examine_regular(arena, file, target);
}
