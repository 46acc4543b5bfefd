#include "common/model/compression.h"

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

bool compression_inflate(Arena *arena, const void *stream, size_t size, void *out, size_t out_size)
{
    struct libdeflate_decompressor *decompressor = libdeflate_alloc_decompressor();
    if (!decompressor)
        arena_abandon(arena, "out of memory");
    const enum libdeflate_result result =
        libdeflate_zlib_decompress(decompressor, stream, size, out, out_size, NULL);
    libdeflate_free_decompressor(decompressor);
    return result == LIBDEFLATE_SUCCESS;
}
