#include "common/buffer.h"

#include <stdio.h>
#include <string.h>

void buffer_append(Buffer *buffer, const void *bytes, size_t length)
{
    if (length == 0)
        return;
    array_reserve(buffer->arena, buffer, length + 1);
    memcpy(buffer->items + buffer->count, bytes, length);
    buffer->count += (uint32_t)length;
}

void buffer_add(Buffer *buffer, const char *text)
{
    buffer_append(buffer, text, strlen(text));
}

void buffer_repeat(Buffer *buffer, char byte, size_t times)
{
    array_reserve(buffer->arena, buffer, times + 1);
    memset(buffer->items + buffer->count, byte, times);
    buffer->count += (uint32_t)times;
}

void buffer_format_list(Buffer *buffer, const char *format, va_list arguments)
{
    array_reserve(buffer->arena, buffer, 32);
    const size_t room = buffer->capacity - buffer->count;
    va_list attempt;
    va_copy(attempt, arguments);
    const int length = vsnprintf(buffer->items + buffer->count, room, format, attempt);
    va_end(attempt);
    if (length < 0)
        arena_abandon(buffer->arena, "out of memory");
    if ((size_t)length >= room) {
        array_reserve(buffer->arena, buffer, (size_t)length + 1);
        vsnprintf(buffer->items + buffer->count, (size_t)length + 1, format, arguments);
    }
    buffer->count += (uint32_t)length;
}

void buffer_format(Buffer *buffer, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    buffer_format_list(buffer, format, arguments);
    va_end(arguments);
}

const char *buffer_text(Buffer *buffer)
{
    array_reserve(buffer->arena, buffer, 1);
    buffer->items[buffer->count] = '\0';
    return buffer->items;
}

const char *string_format(Arena *arena, const char *format, ...)
{
    Buffer text = {.arena = arena};
    va_list arguments;
    va_start(arguments, format);
    buffer_format_list(&text, format, arguments);
    va_end(arguments);
    return buffer_text(&text);
}
