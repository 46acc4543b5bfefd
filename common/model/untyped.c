#include "common/model/untyped.h"

#include "common/text.h"

#include <errno.h>
#include <inttypes.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* Room for any integer or real as we spell it. */
enum { SPELLING_SIZE = 32 };

Value untyped_of_text(Values *values, const char *text)
{
    const char *digits = text + (*text == '-');
    const bool is_plain = (*digits >= '1' && *digits <= '9') || strcmp(text, "0") == 0;
    Number number;
    if (is_plain && number_parse(text, 10, &number) == NUMBER_OK && number.magnitude <= INT64_MAX)
        return value_of_number(values, number);
    return value_of_text(values, text);
}

Value untyped_of_integer(Values *values, int64_t integer, unsigned radix)
{
    const uint64_t bits = (uint64_t)integer;
    const Number number = {integer < 0 ? 0 - bits : bits, integer < 0};
    char spelling[SPELLING_SIZE];
    if (radix == 16)
        snprintf(spelling, sizeof spelling, "0x%0*" PRIX64, bits >> 32 ? 16 : bits ? 8 : 1, bits);
    else if (radix == 8 && integer > 0)
        snprintf(spelling, sizeof spelling, "0%" PRIo64, bits);
    else
        return value_of_number(values, number);
    return value_intern(values, (Datum){DATUM_NUMBER, number, spelling});
}

Value untyped_of_real(Values *values, double real)
{
    if (!isfinite(real))
        return VALUE_OVERFLOW;
    if (real == trunc(real) && fabs(real) < 1e15)
        return untyped_of_integer(values, (int64_t)real, 10);
    char spelling[SPELLING_SIZE];
    snprintf(spelling, sizeof spelling, "%.15G", real);
    Datum datum = {.kind = DATUM_REAL, .text = spelling};
    memcpy(&datum.number.magnitude, &real, sizeof real);
    return value_intern(values, datum);
}

Value untyped_switched(Values *values, Value data, bool enabled)
{
    if (untyped_is_true(values, data) == enabled)
        return data;
    return value_intern(
        values, (Datum){.kind = DATUM_FLIPPED, .text = value_spelling(values, data, TYPE_DATA)});
}

Value untyped_data(Values *values, Value value)
{
    if (value_is_trit(value))
        return untyped_of_integer(values, value != VALUE_N, 10);
    const Datum datum = value_datum(values, value);
    return datum.kind == DATUM_FLIPPED ? untyped_of_text(values, datum.text) : value;
}

bool untyped_is_true(const Values *values, Value value)
{
    static const char *const falsehoods[] = {"", "0", "false", "False", "FALSE"};
    const Datum datum = value_datum(values, value);
    if (datum.kind != DATUM_TEXT && datum.kind != DATUM_FLIPPED)
        return datum.number.magnitude != 0;
    bool truth = true;
    for (size_t at = 0; at < COUNT_OF(falsehoods); at++)
        truth &= strcmp(datum.text, falsehoods[at]) != 0;
    return truth != (datum.kind == DATUM_FLIPPED);
}

static Reading read_integer(int64_t integer, unsigned radix)
{
    return (Reading){true, true, radix, integer, (double)integer};
}

static Reading read_real(double real)
{
    const bool is_whole = real == trunc(real) && fabs(real) < 0x1p63;
    return (Reading){true, is_whole, 10, is_whole ? (int64_t)real : 0, real};
}

static Reading read_text(const char *text)
{
    char *end;
    errno = 0;
    const int64_t integer = strtoll(text, &end, 0);
    if (!*end && errno == 0)
        return read_integer(integer, 10);
    errno = 0;
    const double real = strtod(text, &end);
    return !*end && errno == 0 && isfinite(real) ? read_real(real) : (Reading){.radix = 10};
}

Reading untyped_read(const Values *values, Value value)
{
    const Datum datum = value_datum(values, value);
    const uint64_t bits =
        datum.number.negative ? 0 - datum.number.magnitude : datum.number.magnitude;
    double real;
    switch (datum.kind) {
    case DATUM_TRIT:
        return read_integer(value != VALUE_N, 10);
    case DATUM_NUMBER:
        return read_integer((int64_t)bits, !datum.text ? 10 : strchr(datum.text, 'x') ? 16 : 8);
    case DATUM_REAL:
        memcpy(&real, &bits, sizeof real);
        return read_real(real);
    default:
        return read_text(datum.text);
    }
}

static const char *spelling_of(Values *values, Value value)
{
    return value_spelling(values, untyped_data(values, value), TYPE_DATA);
}

static Value calculate_reals(Values *values, Operator op, double a, double b)
{
    switch (op) {
    case OP_UNTYPED_ADD:
        return untyped_of_real(values, a + b);
    case OP_UNTYPED_SUBTRACT:
        return untyped_of_real(values, a - b);
    case OP_UNTYPED_MULTIPLY:
        return untyped_of_real(values, a * b);
    case OP_UNTYPED_DIVIDE:
        return b == 0 ? VALUE_DIVISION_BY_ZERO : untyped_of_real(values, a / b);
    default:
        return VALUE_WRONG_TYPE;
    }
}

/* Unsigned, so that it wraps. A divisor is not zero. */
static uint64_t calculate_integers(Operator op, int64_t a, int64_t b)
{
    const uint64_t left = (uint64_t)a;
    const uint64_t right = (uint64_t)b;
    switch (op) {
    case OP_UNTYPED_ADD:
        return left + right;
    case OP_UNTYPED_SUBTRACT:
        return left - right;
    case OP_UNTYPED_MULTIPLY:
        return left * right;
    case OP_UNTYPED_DIVIDE:
        return b == -1 ? 0 - left : (uint64_t)(a / b);
    case OP_REMAINDER:
        return b == -1 ? 0 : (uint64_t)(a % b);
    case OP_SHIFT_LEFT:
        return left << right % 64;
    case OP_SHIFT_RIGHT:
        return a < 0 ? ~(~left >> right % 64) : left >> right % 64;
    case OP_BIT_AND:
        return left & right;
    case OP_BIT_OR:
        return left | right;
    default:
        return left ^ right;
    }
}

static Value calculate(Values *values, Operator op, Reading a, Reading b)
{
    if (!a.is_number || !b.is_number)
        return VALUE_WRONG_TYPE;
    if (!a.is_integer || !b.is_integer)
        return calculate_reals(values, op, a.real, b.real);
    if ((op == OP_UNTYPED_DIVIDE || op == OP_REMAINDER) && b.integer == 0)
        return VALUE_DIVISION_BY_ZERO;
    return untyped_of_integer(values, (int64_t)calculate_integers(op, a.integer, b.integer),
                              a.radix != 10 ? a.radix : b.radix);
}

static bool is_less(Reading a, Reading b)
{
    return a.is_integer && b.is_integer ? a.integer < b.integer : a.real < b.real;
}

static bool are_equal(Values *values, Value a, Value b)
{
    const Reading left = untyped_read(values, a);
    const Reading right = untyped_read(values, b);
    if (left.is_number && right.is_number)
        return !is_less(left, right) && !is_less(right, left);
    return !left.is_number && !right.is_number &&
           strcmp(spelling_of(values, a), spelling_of(values, b)) == 0;
}

static Value within(Reading a, Reading from, Reading to)
{
    if (!from.is_number || !to.is_number)
        return VALUE_WRONG_TYPE;
    if (is_less(to, from))
        return within(a, to, from);
    const bool is_of_kind = from.is_integer && to.is_integer ? a.is_integer : a.is_number;
    return value_of_truth(is_of_kind && !is_less(a, from) && !is_less(to, a));
}

static bool is_separator(char c)
{
    return c == '.' || c == '-' || c == '_';
}

/* Where two versions part, v1.1 is newer than v1 itself, which is newer than v1beta. */
static int newness(char c)
{
    return is_separator(c) ? UINT8_MAX + 2 : c == '\0' ? UINT8_MAX + 1 : (uint8_t)c;
}

int untyped_compare_versions(const char *a, const char *b)
{
    if (strcmp(a, "current") == 0 || strcmp(b, "current") == 0)
        return (strcmp(b, "current") == 0) - (strcmp(a, "current") == 0);
    const bool both_marked = (*a == 'v' || *a == 'V') && (*b == 'v' || *b == 'V');
    for (a += both_marked, b += both_marked; *a || *b;) {
        uint64_t left = 0;
        uint64_t right = 0;
        if (text_is_digit(*a) && text_is_digit(*b)) {
            for (; text_is_digit(*a); a++)
                left = 10 * left + (uint64_t)(*a - '0');
            for (; text_is_digit(*b); b++)
                right = 10 * right + (uint64_t)(*b - '0');
        } else {
            left = (uint64_t)newness(*a++);
            right = (uint64_t)newness(*b++);
        }
        if (left != right)
            return left > right ? -1 : 1;
    }
    return 0;
}

static Value apply_to_texts(Values *values, Operator op, const char *a, const char *b)
{
    if (op == OP_COMPARE_VERSIONS)
        return untyped_of_integer(values, untyped_compare_versions(a, b), 10);
    if (op == OP_CONTAINS)
        return value_of_truth(strstr(a, b) != NULL);
    if (op == OP_CONCATENATE && strlen(a) + strlen(b) > LIMIT_UNTYPED_TEXT)
        return VALUE_OVERFLOW;
    Arena *scratch = arena_child(values->arena);
    const Value result = op == OP_CONCATENATE
                             ? untyped_of_text(values, string_format(scratch, "%s%s", a, b))
                             : value_of_truth(strstr(string_format(scratch, " %s ", a), b) != NULL);
    arena_free(scratch);
    return result;
}

static Value apply_to_numbers(Values *values, Operator op, Reading a, Reading b)
{
    if (op == OP_COMPLEMENT)
        return a.is_integer ? untyped_of_integer(values, ~a.integer, 10) : VALUE_WRONG_TYPE;
    if (op == OP_NEGATE) {
        a.radix = 10;
        return calculate(values, OP_UNTYPED_SUBTRACT, read_integer(0, 10), a);
    }
    if (op == OP_UNTYPED_LESS)
        return a.is_number && b.is_number ? value_of_truth(is_less(a, b)) : VALUE_WRONG_TYPE;
    return calculate(values, op, a, b);
}

Value untyped_apply(Values *values, Operator op, Value a, Value b, Value c)
{
    const Value operands[] = {a, b, c};
    for (uint32_t at = 0; at < operator_shapes[op].arity && at < COUNT_OF(operands); at++)
        if (value_is_fault(operands[at]))
            return op == OP_FAILS ? VALUE_Y : operands[at];
    switch (op) {
    case OP_FAILS:
        return VALUE_N;
    case OP_TRUTH:
        return value_of_truth(untyped_is_true(values, a));
    case OP_DATA:
        return untyped_data(values, a);
    case OP_UNTYPED_EQUAL:
        return value_of_truth(are_equal(values, a, b));
    case OP_WITHIN:
        return within(untyped_read(values, a), untyped_read(values, b), untyped_read(values, c));
    case OP_CONTAINS:
    case OP_CONTAINS_WORDS:
    case OP_CONCATENATE:
    case OP_COMPARE_VERSIONS:
        return apply_to_texts(values, op, spelling_of(values, a), spelling_of(values, b));
    default:
        return apply_to_numbers(values, op, untyped_read(values, a), untyped_read(values, b));
    }
}
