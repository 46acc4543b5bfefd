#include "compiler/cdl/tcl_text.h"

#include "common/text.h"

#include <string.h>

enum {
    HIGH_SURROGATES = 0xd800,
    LOW_SURROGATES = 0xdc00,
    SURROGATE_RANGE = 0x400,
    SURROGATE_SIZE = 3,
    FIRST_PAIRED = 0x10000,
    REPLACEMENT = 0xfffd,
};

static const char tcl_nul[] = "\xc0\x80";

static bool starts_four_bytes(char byte)
{
    return (uint8_t)byte >= 0xf0;
}

static void add_surrogate(Buffer *out, uint32_t code)
{
    const uint8_t bytes[] = {0xed, 0x80 | (code >> 6 & 0x3f), 0x80 | (code & 0x3f)};
    buffer_append(out, bytes, sizeof bytes);
}

const char *tcl_text_from_utf8(Arena *arena, const char *text, size_t *length)
{
    const char *end = text + *length;
    const char *copied = text;
    Buffer out = {.arena = arena};
    for (const char *at = text; at < end; at++) {
        uint32_t character;
        if (!starts_four_bytes(*at) || text_read_character(at, &character) == 0)
            continue;
        buffer_append(&out, copied, (size_t)(at - copied));
        add_surrogate(&out, HIGH_SURROGATES + (character - FIRST_PAIRED) / SURROGATE_RANGE);
        add_surrogate(&out, LOW_SURROGATES + (character - FIRST_PAIRED) % SURROGATE_RANGE);
        copied = at + 4;
    }
    if (copied == text)
        return text;
    buffer_append(&out, copied, (size_t)(end - copied));
    *length = out.count;
    return buffer_text(&out);
}

/* If a surrogate of the range that starts at `first` stands here, its place in that; else NONE. */
static uint32_t read_surrogate(const char *text, uint32_t first)
{
    const uint8_t *bytes = (const uint8_t *)text;
    if (bytes[0] != 0xed || !bytes[1] || !bytes[2])
        return NONE;
    const uint32_t place = (0xd000U | (bytes[1] & 0x3fU) << 6 | (bytes[2] & 0x3fU)) - first;
    return place < SURROGATE_RANGE ? place : NONE;
}

/* Converts one character, or copies one byte. Returns what follows. */
static const char *convert_next(Buffer *out, const char *text)
{
    const uint32_t high = read_surrogate(text, HIGH_SURROGATES);
    const uint32_t low = read_surrogate(text + (high == NONE ? 0 : SURROGATE_SIZE), LOW_SURROGATES);
    if (high != NONE && low != NONE) {
        text_add_character(out, FIRST_PAIRED + high * SURROGATE_RANGE + low);
        return text + SURROGATE_SIZE + SURROGATE_SIZE;
    }
    if (high == NONE && low == NONE && !text_starts_with(text, tcl_nul)) {
        buffer_put(out, *text);
        return text + 1;
    }
    text_add_character(out, REPLACEMENT);
    return text + (*text == *tcl_nul ? strlen(tcl_nul) : SURROGATE_SIZE);
}

const char *tcl_text_to_utf8(Arena *arena, const char *text)
{
    if (!strpbrk(text, "\xc0\xed"))
        return text_as_utf8(arena, text);
    Buffer out = {.arena = arena};
    while (*text)
        text = convert_next(&out, text);
    return text_as_utf8(arena, buffer_text(&out));
}
