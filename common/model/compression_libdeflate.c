#include "common/model/compression.h"

#include <errno.h>
#include <libdeflate.h>

uint32_t compression_crc32(const void *bytes, size_t size)
{
    return libdeflate_crc32(0, bytes, size);
}

size_t compression_bound(size_t size)
{
    return libdeflate_zlib_compress_bound(NULL, size);
}

void compression_deflate(const void *bytes, size_t size, Compression level, Buffer *out)
{
    const size_t room = compression_bound(size);
    array_reserve(out->arena, out, room);
    struct libdeflate_compressor *compressor = libdeflate_alloc_compressor((int)level);
    if (!compressor)
        arena_abandon(out->arena, "out of memory");
    out->count +=
        (uint32_t)libdeflate_zlib_compress(compressor, bytes, size, out->items + out->count, room);
    libdeflate_free_compressor(compressor);
}

static struct libdeflate_decompressor *start_inflating(Arena *arena)
{
    struct libdeflate_decompressor *decompressor = libdeflate_alloc_decompressor();
    if (!decompressor)
        arena_abandon(arena, "out of memory");
    return decompressor;
}

bool compression_inflate(Arena *arena, const void *stream, size_t size, void *out, size_t out_size)
{
    struct libdeflate_decompressor *decompressor = start_inflating(arena);
    const enum libdeflate_result result =
        libdeflate_zlib_decompress(decompressor, stream, size, out, out_size, NULL);
    libdeflate_free_decompressor(decompressor);
    return result == LIBDEFLATE_SUCCESS;
}

/* The library cannot pause, so it starts again with more room. */
int compression_gunzip(const void *bytes, size_t size, size_t limit, Buffer *out, size_t *used)
{
    const size_t most = limit - out->count;
    for (size_t wanted = 1 << 16;; wanted *= 4) {
        const size_t room = wanted < most ? wanted : most;
        array_reserve(out->arena, out, room + 1);
        struct libdeflate_decompressor *decompressor = start_inflating(out->arena);
        size_t made = 0;
        const enum libdeflate_result result = libdeflate_gzip_decompress_ex(
            decompressor, bytes, size, out->items + out->count, room, used, &made);
        libdeflate_free_decompressor(decompressor);
        if (result == LIBDEFLATE_SUCCESS) {
            out->count += (uint32_t)made;
            return 0;
        }
        if (result != LIBDEFLATE_INSUFFICIENT_SPACE)
            return EBADMSG;
        if (room == most)
            return EFBIG;
    }
}
