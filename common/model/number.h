/*
 * Whole numbers from -2^63 to 2^64 - 1, so that negative values and 64-bit addresses both fit.
 * Every operation says when its result would not.
 */
#ifndef COMMON_MODEL_NUMBER_H
#define COMMON_MODEL_NUMBER_H

#include "common/buffer.h"

typedef struct {
    uint64_t magnitude;
    bool negative; /* never set in zero */
} Number;

typedef enum { NUMBER_OK, NUMBER_MALFORMED, NUMBER_TOO_LARGE } NumberStatus;

/*
 * Reads all of `text`, which may have a sign. A leading 0x means base 16 unless `base` is 10.
 * Without it, a `base` of 0 means octal after a leading zero and otherwise decimal, as in C.
 */
NumberStatus number_parse(const char *text, unsigned base, Number *number);

/* As much of the start of `text` as is a number in base 10 or 16; else zero. */
Number number_parse_leading(const char *text, unsigned base);

void number_format(Buffer *out, Number number, bool hexadecimal);
int number_compare(Number a, Number b);

/* Each returns false on overflow. Division rounds down, and the divisor must not be zero. */
bool number_add(Number a, Number b, Number *result);
bool number_subtract(Number a, Number b, Number *result);
bool number_multiply(Number a, Number b, Number *result);
bool number_divide(Number a, Number b, Number *result);

#endif
