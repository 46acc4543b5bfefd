#include "common/model/number.h"

#include "common/text.h"

#include <inttypes.h>

static bool make(uint64_t magnitude, bool negative, Number *result)
{
    *result = (Number){magnitude, negative && magnitude != 0};
    return !negative || magnitude <= (uint64_t)1 << 63;
}

static unsigned digit_value(char c)
{
    if (text_is_digit(c))
        return (unsigned)(c - '0');
    return text_is_letter(c) ? (unsigned)((c | ('a' ^ 'A')) - 'a') + 10 : UINT8_MAX;
}

/* Reads a sign and digits. Sets `end` to what follows them, or to NULL if there are no digits. */
static bool scan(const char *text, unsigned base, Number *number, const char **end)
{
    const bool negative = *text == '-';
    if (*text == '-' || *text == '+')
        text++;
    if (base != 10 && text[0] == '0' && (text[1] == 'x' || text[1] == 'X')) {
        base = 16;
        text += 2;
    } else if (base == 0) {
        base = text[0] == '0' ? 8 : 10;
    }

    uint64_t magnitude = 0;
    bool fits = true;
    *end = NULL;
    for (unsigned digit; (digit = digit_value(*text)) < base; *end = ++text) {
        fits = fits && magnitude <= (UINT64_MAX - digit) / base;
        magnitude = magnitude * base + digit;
    }
    return make(magnitude, negative, number) && fits;
}

NumberStatus number_parse(const char *text, unsigned base, Number *number)
{
    Number scanned;
    const char *end;
    const bool fits = scan(text, base, &scanned, &end);
    if (!end || *end)
        return NUMBER_MALFORMED;
    *number = scanned;
    return fits ? NUMBER_OK : NUMBER_TOO_LARGE;
}

Number number_parse_leading(const char *text, unsigned base)
{
    Number number;
    const char *end;
    if (scan(text_skip_blanks(text), base, &number, &end))
        return number;
    return number.negative ? (Number){(uint64_t)1 << 63, true} : (Number){UINT64_MAX, false};
}

void number_format(Buffer *out, Number number, bool hexadecimal)
{
    buffer_format(out, hexadecimal ? "%s0x%" PRIx64 : "%s%" PRIu64, number.negative ? "-" : "",
                  number.magnitude);
}

int number_compare(Number a, Number b)
{
    if (a.negative != b.negative)
        return a.negative ? -1 : 1;
    const int order = (a.magnitude > b.magnitude) - (a.magnitude < b.magnitude);
    return a.negative ? -order : order;
}

bool number_add(Number a, Number b, Number *result)
{
    if (a.negative == b.negative)
        return make(a.magnitude + b.magnitude, a.negative, result) &&
               a.magnitude <= UINT64_MAX - b.magnitude;
    if (a.magnitude >= b.magnitude)
        return make(a.magnitude - b.magnitude, a.negative, result);
    return make(b.magnitude - a.magnitude, b.negative, result);
}

bool number_subtract(Number a, Number b, Number *result)
{
    return number_add(a, (Number){b.magnitude, !b.negative}, result);
}

bool number_multiply(Number a, Number b, Number *result)
{
    return make(a.magnitude * b.magnitude, a.negative != b.negative, result) &&
           (b.magnitude == 0 || a.magnitude <= UINT64_MAX / b.magnitude);
}

bool number_divide(Number a, Number b, Number *result)
{
    const bool negative = a.negative != b.negative;
    const bool rounds = negative && a.magnitude % b.magnitude != 0;
    return make(a.magnitude / b.magnitude + rounds, negative, result);
}
