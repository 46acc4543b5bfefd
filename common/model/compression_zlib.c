#include "common/model/compression.h"

#include <errno.h>

#define ZLIB_CONST
#include <zlib.h>

uint32_t compression_crc32(const void *bytes, size_t size)
{
    return (uint32_t)crc32_z(0, bytes, size);
}

size_t compression_bound(size_t size)
{
    return compressBound(size);
}

void compression_deflate(const void *bytes, size_t size, Compression level, Buffer *out)
{
    uLongf room = compression_bound(size);
    array_reserve(out->arena, out, room);
    if (compress2((Bytef *)out->items + out->count, &room, bytes, size, (int)level) != Z_OK)
        arena_abandon(out->arena, "out of memory");
    out->count += (uint32_t)room;
}

/* Callers have a checksum of their own, so zlib is spared the work of a second. */
bool compression_inflate(Arena *arena, const void *stream, size_t size, void *out, size_t out_size)
{
    z_stream state = {
        .next_in = stream, .avail_in = (uInt)size, .next_out = out, .avail_out = (uInt)out_size};
    int status = inflateInit(&state);
    if (status == Z_OK) {
        inflateValidate(&state, 0);
        status = inflate(&state, Z_FINISH);
        inflateEnd(&state);
    }
    if (status == Z_MEM_ERROR)
        arena_abandon(arena, "out of memory");
    return status == Z_STREAM_END && state.avail_out == 0;
}

static void end_inflating(void *stream)
{
    inflateEnd(stream);
}

int compression_gunzip(const void *bytes, size_t size, size_t limit, Buffer *out, size_t *used)
{
    enum { GZIP_ONLY = 16, STEP = 1 << 16 };
    Arena *scratch = arena_child(out->arena);
    z_stream *stream = arena_new(scratch, z_stream, 1);
    *stream = (z_stream){.next_in = bytes, .avail_in = (uInt)size};
    int status = inflateInit2(stream, MAX_WBITS + GZIP_ONLY);
    arena_defer(scratch, end_inflating, stream);
    while (status == Z_OK && out->count <= limit) {
        array_reserve(out->arena, out, STEP + 1);
        stream->next_out = (Bytef *)out->items + out->count;
        stream->avail_out = STEP;
        status = inflate(stream, Z_NO_FLUSH);
        out->count += STEP - stream->avail_out;
    }
    *used = size - stream->avail_in;
    arena_free(scratch);
    if (status == Z_MEM_ERROR)
        arena_abandon(out->arena, "out of memory");
    return out->count > limit ? EFBIG : status == Z_STREAM_END ? 0 : EBADMSG;
}
