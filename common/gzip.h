/* Packs and unpacks gzip data, such as /proc/config.gz, within the limit on a file's size. */
#ifndef COMMON_GZIP_H
#define COMMON_GZIP_H

#include "common/buffer.h"

/*
 * Replaces gzip data with what it holds, terminated, and leaves plain data as it is. Returns 0,
 * EBADMSG for damaged data, EFBIG beyond LIMIT_FILE_SIZE, or ENOEXEC for another compressor's.
 */
int gzip_unpack(Buffer *bytes);

/* One member, with no time and no name in it. */
Buffer gzip_pack(const Buffer *bytes);

#endif
