/*
 * Untyped data: every value is its spelling, and counts as a number when it reads as one.
 *
 * Integers are C's on 64 bits, and a result keeps the radix of its operands. A whole floating-point
 * number counts as an integer, the empty text as zero, and y and n as 1 and 0.
 */
#ifndef COMMON_MODEL_UNTYPED_H
#define COMMON_MODEL_UNTYPED_H

#include "common/model/node.h"

/* Bytes in a text that concatenation makes. A longer one is an overflow. */
enum { LIMIT_UNTYPED_TEXT = 1 << 16 };

/* Data that stays as it is written, and lends no radix to arithmetic. */
Value untyped_of_text(Values *values, const char *text);

/* `radix` is 8, 10 or 16. */
Value untyped_of_integer(Values *values, int64_t integer, unsigned radix);
Value untyped_of_real(Values *values, double real);

/* Data that is on or off as `enabled` says, even where its own truth says otherwise. */
Value untyped_switched(Values *values, Value data, bool enabled);

/* The data alone: 1 or 0 for a trit, and without any such switch. */
Value untyped_data(Values *values, Value value);

/* All data is true but zero, the empty text, and "false" in three spellings. */
bool untyped_is_true(const Values *values, Value value);

typedef struct {
    bool is_number;
    bool is_integer;
    unsigned radix;
    int64_t integer;
    double real;
} Reading;

Reading untyped_read(const Values *values, Value value);

/* -1 if `a` is the newer, 1 if `b` is, else 0. The newest of all is "current". */
int untyped_compare_versions(const char *a, const char *b);

/* The part of operator_apply() for OP_TRUTH and the operators after it. */
Value untyped_apply(Values *values, Operator op, Value a, Value b, Value c);

#endif
