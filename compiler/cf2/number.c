#include "compiler/cf2/number.h"

#include "common/text.h"

#include <errno.h>
#include <float.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static const char digits[] = "0123456789";

Number cf2_whole(int64_t whole)
{
    return (Number){.is_whole = true, .whole = whole};
}

Number cf2_real(double real)
{
    if (fabs(real) < 0x1p63 && real == trunc(real))
        return cf2_whole((int64_t)real);
    return (Number){.real = real};
}

static double as_real(Number number)
{
    return number.is_whole ? (double)number.whole : number.real;
}

bool cf2_number_is_finite(Number number)
{
    return number.is_whole || isfinite(number.real);
}

size_t cf2_number_length(const char *text)
{
    const char *end = text + (*text == '-');
    if (!text_is_digit(*end))
        return 0;
    end += strspn(end, digits);
    if (*end == '.' && text_is_digit(end[1]))
        end += 1 + strspn(end + 1, digits);
    return (size_t)(end - text);
}

Number cf2_number_read(const char *text)
{
    char *end;
    errno = 0;
    const int64_t whole = strtoll(text, &end, 10);
    return !*end && !errno ? cf2_whole(whole) : cf2_real(strtod(text, NULL));
}

static void write_whole(Buffer *out, int64_t whole)
{
    char text[sizeof "-9223372036854775808"];
    char *start = text + sizeof text;
    uint64_t rest = whole < 0 ? 0 - (uint64_t)whole : (uint64_t)whole;
    do
        *--start = digits[rest % 10];
    while ((rest /= 10) > 0);
    if (whole < 0)
        *--start = '-';
    buffer_append(out, start, (size_t)(text + sizeof text - start));
}

static void write_magnitude(Buffer *out, double real)
{
    char text[sizeof "1.2345678901234567e-308"];
    int count = 0;
    do
        snprintf(text, sizeof text, "%.*e", count++, real);
    while (count < DBL_DECIMAL_DIG && strtod(text, NULL) != real);

    const long before_point = strtol(strchr(text, 'e') + 1, NULL, 10) + 1;
    text[1] = text[0]; /* over the point, so that the digits lie together from there */
    if (before_point <= 0) {
        buffer_add(out, "0.");
        buffer_repeat(out, '0', (size_t)-before_point);
    }
    for (int at = 0; at < count || at < before_point; at++) {
        if (at > 0 && at == before_point)
            buffer_put(out, '.');
        buffer_put(out, (char)(at < count ? text[1 + at] : '0'));
    }
}

void cf2_number_write(Buffer *out, Number number)
{
    if (number.is_whole) {
        write_whole(out, number.whole);
        return;
    }
    if (number.real < 0)
        buffer_put(out, '-');
    write_magnitude(out, fabs(number.real));
}

int cf2_number_compare(Number a, Number b)
{
    if (a.is_whole && b.is_whole)
        return (a.whole > b.whole) - (a.whole < b.whole);
    return (as_real(a) > as_real(b)) - (as_real(a) < as_real(b));
}

Number cf2_number_add(Number a, Number b)
{
    int64_t exact;
    if (a.is_whole && b.is_whole && !__builtin_add_overflow(a.whole, b.whole, &exact))
        return cf2_whole(exact);
    return cf2_real(as_real(a) + as_real(b));
}

Number cf2_number_subtract(Number a, Number b)
{
    int64_t exact;
    if (a.is_whole && b.is_whole && !__builtin_sub_overflow(a.whole, b.whole, &exact))
        return cf2_whole(exact);
    return cf2_real(as_real(a) - as_real(b));
}

Number cf2_number_multiply(Number a, Number b)
{
    int64_t exact;
    if (a.is_whole && b.is_whole && !__builtin_mul_overflow(a.whole, b.whole, &exact))
        return cf2_whole(exact);
    return cf2_real(as_real(a) * as_real(b));
}

Number cf2_number_divide(Number a, Number b)
{
    if (b.is_whole && b.whole == 0)
        return cf2_real(NAN);
    if (b.is_whole && b.whole == -1) /* the one whole division that can overflow */
        return cf2_number_multiply(a, b);
    if (a.is_whole && b.is_whole && a.whole % b.whole == 0)
        return cf2_whole(a.whole / b.whole);
    return cf2_real(as_real(a) / as_real(b));
}
