#include "common/gzip.h"

#include "common/model/compression.h"
#include "common/text.h"

#include <errno.h>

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
    if (!text_starts_with(bytes->items, "\x1f\x8b"))
        return has_other_compression(bytes->items) ? ENOEXEC : 0;
    const Buffer packed = *bytes;
    *bytes = (Buffer){.arena = bytes->arena};
    int error = 0;
    /* Files that were joined with cat are one member after another. */
    for (size_t at = 0, used = 0; at < packed.count && !error; at += used)
        error =
            compression_gunzip(packed.items + at, packed.count - at, LIMIT_FILE_SIZE, bytes, &used);
    bytes->items[bytes->count] = '\0';
    return error;
}

static void add_word(Buffer *out, uint32_t word)
{
    for (int shift = 0; shift < 32; shift += 8)
        buffer_put(out, (char)(word >> shift & 0xff));
}

/* A zlib stream has the same deflate data, between a header and a checksum of its own. */
Buffer gzip_pack(const Buffer *bytes)
{
    enum { ZLIB_HEADER = 2, ZLIB_CHECKSUM = 4 };
    static const char header[] = {0x1f, (char)0x8b, 8, 0, 0, 0, 0, 0, 0, 3};
    const char *data = bytes->count > 0 ? bytes->items : "";
    Buffer stream = {.arena = bytes->arena};
    compression_deflate(data, bytes->count, COMPRESSION_FAST, &stream);
    Buffer packed = {.arena = bytes->arena};
    buffer_append(&packed, header, sizeof header);
    buffer_append(&packed, stream.items + ZLIB_HEADER, stream.count - ZLIB_HEADER - ZLIB_CHECKSUM);
    add_word(&packed, compression_crc32(data, bytes->count));
    add_word(&packed, bytes->count);
    return packed;
}
