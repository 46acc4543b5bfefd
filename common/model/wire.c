#include "common/model/wire.h"

#include <string.h>

static size_t bytes_left(const Reader *reader)
{
    return (size_t)(reader->end - reader->at);
}

uint32_t wire_get_count(Reader *reader, size_t least_size)
{
    const uint32_t count = wire_get(reader);
    wire_require(reader, count <= LIMIT_RECORDS && count * least_size <= bytes_left(reader));
    return reader->failed ? 0 : count;
}

void wire_put_string(Buffer *out, const char *text)
{
    buffer_append(out, text, strlen(text) + 1);
}

const char *wire_get_string(Reader *reader)
{
    const char *text = (const char *)reader->at;
    const size_t length = strnlen(text, bytes_left(reader));
    wire_require(reader, length < bytes_left(reader));
    if (reader->failed)
        return "";
    reader->at += length + 1;
    return text;
}

void wire_put_pool(Buffer *out, const Buffer *pool)
{
    wire_put(out, pool->count);
    buffer_append(out, pool->items, pool->count);
}

void wire_get_pool(Reader *reader, Buffer *pool)
{
    const uint32_t size = wire_get(reader);
    wire_require(reader, size > 0 && size <= bytes_left(reader) && reader->at[size - 1] == '\0');
    if (reader->failed)
        return;
    /* A loaded pool is only ever read, so it can share the section's memory. */
    memcpy(&pool->items, &reader->at, sizeof pool->items);
    pool->count = size;
    reader->at += size;
}

void wire_put_column(Buffer *out, const void *first, size_t stride, uint32_t count)
{
    uint32_t previous = 0;
    for (uint32_t row = 0; row < count; row++) {
        uint32_t field;
        memcpy(&field, (const char *)first + row * stride, sizeof field);
        wire_put(out, wire_difference(previous, field));
        previous = field;
    }
}

void wire_get_column(Reader *reader, void *first, size_t stride, uint32_t count, uint32_t bound,
                     bool optional)
{
    Reader local = *reader;          /* a copy, which the compiler can keep in registers */
    const uint32_t shift = optional; /* takes NONE round to zero */
    uint32_t field = 0;
    uint32_t largest = 0;
    for (char *to = first, *end = to + count * stride; to < end; to += stride) {
        field = wire_advance(field, wire_get(&local));
        largest = field + shift > largest ? field + shift : largest;
        memcpy(to, &field, sizeof field);
    }
    *reader = local;
    wire_require(reader, count == 0 || largest < (uint64_t)bound + shift);
}
