/*
 * The encoding inside a rulebase's sections: numbers of seven bits a byte, lowest first, and
 * tables stored a column at a time as differences, which is what zlib compresses best.
 *
 * Reading never goes out of bounds. After the first thing that is wrong, `failed` is set and
 * every read gives zero, so callers check once, at the end.
 */
#ifndef COMMON_MODEL_WIRE_H
#define COMMON_MODEL_WIRE_H

#include "common/buffer.h"

typedef struct {
    const uint8_t *at;
    const uint8_t *end;
    bool failed;
} Reader;

static inline void wire_put(Buffer *out, uint64_t number)
{
    enum { LONGEST = 10 };
    array_reserve(out->arena, out, LONGEST);
    char *to = out->items + out->count;
    for (; number >= 0x80; number >>= 7)
        *to++ = (char)(number | 0x80);
    *to++ = (char)number;
    out->count = (uint32_t)(to - out->items);
}

static inline void wire_require(Reader *reader, bool condition)
{
    if (!condition) {
        reader->failed = true;
        reader->at = reader->end;
    }
}

static inline uint64_t wire_get_long(Reader *reader)
{
    if (reader->at < reader->end && *reader->at < 0x80)
        return *reader->at++;
    uint64_t number = 0;
    for (unsigned shift = 0; shift < 64 && reader->at < reader->end; shift += 7) {
        const uint8_t byte = *reader->at++;
        number |= (uint64_t)(byte & 0x7f) << shift;
        if (byte < 0x80)
            return number;
    }
    wire_require(reader, false);
    return 0;
}

static inline uint32_t wire_get(Reader *reader)
{
    return (uint32_t)wire_get_long(reader);
}

/* A step from one 32-bit number to another, folded so that short ones either way are small. */
static inline uint32_t wire_difference(uint32_t from, uint32_t to)
{
    const uint32_t step = to - from;
    return step << 1 ^ (0U - (step >> 31));
}

static inline uint32_t wire_advance(uint32_t from, uint32_t difference)
{
    return from + (difference >> 1 ^ (0U - (difference & 1)));
}

/* A count of records, each of which takes at least `least_size` of the bytes that are left. */
uint32_t wire_get_count(Reader *reader, size_t least_size);

/* A terminated string. What is read points into the reader's bytes. */
void wire_put_string(Buffer *out, const char *text);
const char *wire_get_string(Reader *reader);

/* A run of terminated strings, with its size. What is read points into the reader's bytes. */
void wire_put_pool(Buffer *out, const Buffer *pool);
void wire_get_pool(Reader *reader, Buffer *pool);

/* The 32-bit field at `first`, in each of `count` records of `stride` bytes. */
void wire_put_column(Buffer *out, const void *first, size_t stride, uint32_t count);

/* Reads such a column, in which each field must be below `bound` or, if `optional`, be NONE. */
void wire_get_column(Reader *reader, void *first, size_t stride, uint32_t count, uint32_t bound,
                     bool optional);

#endif
