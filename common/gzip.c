#include "common/gzip.h"

#include "common/text.h"

#include <errno.h>

#define ZLIB_CONST
#include <zlib.h>

/* zlib's memory is the arena's, so nothing leaks if the work is abandoned. */
static void *allocate(void *arena, unsigned count, unsigned size)
{
    return arena_allocate(arena, count, size);
}

static void release(void *arena, void *memory)
{
    (void)arena;
    (void)memory;
}

static int inflate_members(z_stream *stream, Buffer *out)
{
    enum { STEP = 1 << 16 };
    while (out->count <= LIMIT_FILE_SIZE) {
        array_reserve(out->arena, out, STEP + 1);
        stream->next_out = (Bytef *)out->items + out->count;
        stream->avail_out = STEP;
        const int status = inflate(stream, Z_NO_FLUSH);
        out->count += STEP - stream->avail_out;
        out->items[out->count] = '\0';
        if (status == Z_STREAM_END && stream->avail_in == 0)
            return out->count <= LIMIT_FILE_SIZE ? 0 : EFBIG;
        /* Files that were joined with cat are one member after another. */
        if ((status == Z_STREAM_END ? inflateReset(stream) : status) != Z_OK)
            return EBADMSG;
    }
    return EFBIG;
}

static bool has_other_compression(const char *bytes)
{
    static const char *const marks[] = {"\3757zXZ", "BZh91AY", "\x28\xb5\x2f\xfd", "PK\3\4"};
    for (size_t at = 0; at < COUNT_OF(marks); at++)
        if (text_starts_with(bytes, marks[at]))
            return true;
    return false;
}

int gzip_unpack(Buffer *bytes)
{
    enum { GZIP_ONLY = 16 };
    if (!text_starts_with(bytes->items, "\x1f\x8b"))
        return has_other_compression(bytes->items) ? ENOEXEC : 0;
    Arena *scratch = arena_child(bytes->arena);
    z_stream stream = {(const Bytef *)bytes->items, bytes->count, .zalloc = allocate,
                       .zfree = release, .opaque = scratch};
    *bytes = (Buffer){.arena = bytes->arena};
    const int error = inflateInit2(&stream, MAX_WBITS + GZIP_ONLY) == Z_OK
                          ? inflate_members(&stream, bytes)
                          : EBADMSG;
    arena_free(scratch);
    return error;
}
