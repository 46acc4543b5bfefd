#include "common/source.h"

#include "common/gzip.h"

#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

static void close_descriptor(void *descriptor)
{
    close(*(const int *)descriptor);
}

static int read_all(int descriptor, Buffer *bytes, struct stat *status)
{
    if (fstat(descriptor, status) != 0)
        return errno;
    if (S_ISREG(status->st_mode) && status->st_size > LIMIT_FILE_SIZE)
        return EFBIG;
    array_reserve(bytes->arena, bytes,
                  S_ISREG(status->st_mode) ? (size_t)status->st_size + 2 : 4096);
    while (bytes->count <= LIMIT_FILE_SIZE) {
        array_reserve(bytes->arena, bytes, 2);
        const size_t room = bytes->capacity - bytes->count - 1;
        const ssize_t got = read(descriptor, bytes->items + bytes->count, room);
        if (got < 0 && errno != EINTR)
            return errno;
        bytes->count += got > 0 ? (uint32_t)got : 0;
        /* A plain file that gives less than there was room for, and all of its size, has ended. */
        if (got == 0 ||
            (S_ISREG(status->st_mode) && got == status->st_size && (size_t)got < room)) {
            bytes->items[bytes->count] = '\0';
            return 0;
        }
    }
    return EFBIG;
}

int source_read_with_status(const char *path, Buffer *bytes, struct stat *status)
{
    if (strcmp(path, "-") == 0)
        return read_all(STDIN_FILENO, bytes, status);

    /* The arena closes the file, even if memory runs out while it is being read. */
    Arena *scope = arena_child(bytes->arena);
    int *descriptor = arena_new(scope, int, 1);
    *descriptor = open(path, O_RDONLY | O_CLOEXEC);
    int error = errno;
    if (*descriptor >= 0) {
        arena_defer(scope, close_descriptor, descriptor);
        error = read_all(*descriptor, bytes, status);
    }
    arena_free(scope);
    return error;
}

int source_read_bytes(const char *path, Buffer *bytes)
{
    struct stat status;
    return source_read_with_status(path, bytes, &status);
}

Source *source_decode(const char *path, Buffer *bytes)
{
    Source *source = arena_new(bytes->arena, Source, 1);
    source->name = strcmp(path, "-") == 0 ? "<stdin>" : arena_string(bytes->arena, path);
    source->text = text_decode(bytes->arena, bytes->items, bytes->count, &source->strays);
    return source->text ? source : NULL;
}

const Source *source_read(Arena *arena, const char *path, int *error)
{
    Buffer bytes = {.arena = arena};
    *error = source_read_bytes(path, &bytes);
    const char *packed = bytes.items;
    if (!*error)
        *error = gzip_unpack(&bytes);
    if (*error)
        return NULL;
    Source *source = source_decode(path, &bytes);
    *error = source ? 0 : EILSEQ;
    if (source)
        source->was_gzip = bytes.items != packed;
    return source;
}

static int compare_strays(const void *a, const void *b)
{
    const Stray *left = a;
    const Stray *right = b;
    return (left->offset > right->offset) - (left->offset < right->offset);
}

const char *source_copy_character(const Source *source, const char *at, Buffer *out)
{
    const Strays *strays = &source->strays;
    const Stray key = {.offset = (uint32_t)(at - source->text)};
    const Stray *stray =
        text_is_ascii(*at) || strays->count == 0
            ? NULL
            : bsearch(&key, strays->items, strays->count, sizeof key, compare_strays);
    uint32_t character;
    buffer_put(out, *(stray ? &stray->byte : at));
    return at + (stray ? text_read_character(at, &character) : 1);
}

const char *source_error_text(int error)
{
    _Static_assert(LIMIT_FILE_SIZE == 256 << 20, "the message states the limit");
    if (error == EFBIG)
        return "it is larger than the limit of 256 MiB";
    if (error == EBADMSG)
        return "its gzip data is damaged or cut short";
    if (error == ENOEXEC)
        return "it is compressed, but not with gzip; unpack it first";
    return error == EILSEQ ? "it holds binary data, not text" : strerror(error);
}

Position source_position_named(Arena *arena, const char *name, uint32_t line)
{
    Source *source = arena_new(arena, Source, 1);
    source->name = name;
    return (Position){.source = source, .line = line};
}

const char *source_path_beside(Arena *arena, const char *neighbour, const char *path)
{
    const char *slash = strrchr(neighbour, '/');
    if (!slash || path[0] == '/')
        return path;
    return string_format(arena, "%.*s/%s", (int)(slash - neighbour), neighbour, path);
}
