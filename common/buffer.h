/*
 * The string builder. `Buffer text = {.arena = arena};` is empty, and buffer_text() is always
 * terminated. It holds any bytes, so binary files are built in it too.
 */
#ifndef COMMON_BUFFER_H
#define COMMON_BUFFER_H

#include "common/array.h"

#include <stdarg.h>

typedef struct {
    Arena *arena;
    char *items;
    uint32_t count;
    uint32_t capacity;
} Buffer;

void buffer_append(Buffer *buffer, const void *bytes, size_t length);
void buffer_add(Buffer *buffer, const char *text);
void buffer_repeat(Buffer *buffer, char byte, size_t times);
void buffer_format(Buffer *buffer, const char *format, ...) PRINTF_LIKE(2, 3);
void buffer_format_list(Buffer *buffer, const char *format, va_list arguments) PRINTF_LIKE(2, 0);

static inline void buffer_put(Buffer *buffer, char byte)
{
    array_push(buffer->arena, buffer, byte);
}

/* The contents, valid until the buffer next changes. */
const char *buffer_text(Buffer *buffer);

/* printf() into new memory. */
const char *string_format(Arena *arena, const char *format, ...) PRINTF_LIKE(2, 3);

#endif
