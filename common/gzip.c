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
