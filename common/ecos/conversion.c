#include "common/ecos/conversion.h"

#include "common/model/untyped.h"
#include "common/text.h"

#include <string.h>

static const char digits[] = "0123456789";

/* The letter of the conversion that starts at a `%`, or NULL if it is not one that we write. */
static const char *find_letter(const char *start)
{
    enum { MOST_FLAGS = 5, MOST_DIGITS = 3 };
    const char *flags = start + 1;
    const char *width = flags + strspn(flags, "-+ 0#");
    const char *point = width + strspn(width, digits);
    const char *size = *point == '.' ? point + 1 + strspn(point + 1, digits) : point;
    const char *letter = size + strspn(size, "l");
    const bool is_small = width - flags <= MOST_FLAGS && point - width <= MOST_DIGITS &&
                          size - point <= MOST_DIGITS + 1;
    return is_small && *letter && strchr("diuoxXcseEfgG", *letter) ? letter : NULL;
}

bool conversion_is_valid(const char *format)
{
    uint32_t conversions = 0;
    for (const char *at = format; (at = strchr(at, '%')); at += 2)
        if (at[1] != '%' && (!find_letter(at) || ++conversions > 1))
            return false;
    return true;
}

/* The conversions are built here from parts that find_letter() has checked. */
#pragma GCC diagnostic ignored "-Wformat-nonliteral"

static void convert(Buffer *out, const char *start, char letter, const Values *values, Value data)
{
    const char *prefix = arena_copy(out->arena, start, 1 + strspn(start + 1, "-+ #.0123456789"));
    const Reading number = untyped_read(values, data);
    const char *text = value_spelling(values, data, TYPE_DATA);
    if (letter == 's')
        buffer_format(out, string_format(out->arena, "%ss", prefix), text);
    else if (letter == 'c' && number.is_integer && number.integer >= ' ' && number.integer <= '~')
        buffer_put(out, (char)number.integer);
    else if (strchr("eEfgG", letter) && number.is_number)
        buffer_format(out, string_format(out->arena, "%s%c", prefix, letter), number.real);
    else if (strchr("diuoxX", letter) && number.is_integer)
        buffer_format(out, string_format(out->arena, "%sll%c", prefix, letter),
                      (long long)number.integer);
    else
        buffer_add(out, text);
}

void conversion_apply(Buffer *out, const char *format, const Values *values, Value data)
{
    for (const char *at = format; *at; at++) {
        const char *letter = *at == '%' ? find_letter(at) : NULL;
        if (letter) {
            convert(out, at, *letter, values, data);
            at = letter;
        } else {
            buffer_put(out, *at);
            at += text_starts_with(at, "%%");
        }
    }
}
