/*
 * Numbers. Whole ones are exact as far as 64 bits go; the rest are doubles. Each number has one
 * form, so 1.0 and 1 are the same, and each is written so that it reads back unchanged.
 */
#ifndef COMPILER_CF2_NUMBER_H
#define COMPILER_CF2_NUMBER_H

#include "common/buffer.h"

typedef struct {
    bool is_whole;
    union {
        int64_t whole;
        double real;
    };
} Number;

Number cf2_whole(int64_t whole);
Number cf2_real(double real);

/* False after an overflow or a division by zero. */
bool cf2_number_is_finite(Number number);

/* The length of the number that the text starts with: `-?digits(.digits)?`. Zero if none. */
size_t cf2_number_length(const char *text);

/* The value of text that is a number from end to end. */
Number cf2_number_read(const char *text);

/* Appends the shortest digits that read back as the number, with no exponent. */
void cf2_number_write(Buffer *out, Number number);

/* Negative, zero or positive, as strcmp() is. */
int cf2_number_compare(Number a, Number b);

Number cf2_number_add(Number a, Number b);
Number cf2_number_subtract(Number a, Number b);
Number cf2_number_multiply(Number a, Number b);
Number cf2_number_divide(Number a, Number b);

#endif
