/*
 * Whole buffers as zlib streams, and their checksums. The build takes libdeflate for this where it
 * is found, since that is twice as fast, and else zlib. Each reads what the other writes.
 */
#ifndef COMMON_MODEL_COMPRESSION_H
#define COMMON_MODEL_COMPRESSION_H

#include "common/buffer.h"

uint32_t compression_crc32(const void *bytes, size_t size);

/* The most bytes that compressing so many can give. */
size_t compression_bound(size_t size);

/* The levels of both libraries. More effort than this would save only a seventh. */
typedef enum { COMPRESSION_NONE = 0, COMPRESSION_FAST = 1 } Compression;

/* Appends a stream. */
void compression_deflate(const void *bytes, size_t size, Compression level, Buffer *out);

/* Returns whether the stream is sound and fills `out` exactly. The arena is only for failing. */
bool compression_inflate(Arena *arena, const void *stream, size_t size, void *out, size_t out_size);

/*
 * Appends what the gzip member at the start of the bytes holds, unless `out` would pass `limit`.
 * Sets `used` to the member's size. Returns 0, EFBIG, or EBADMSG for damaged data.
 */
int compression_gunzip(const void *bytes, size_t size, size_t limit, Buffer *out, size_t *used);

#endif
