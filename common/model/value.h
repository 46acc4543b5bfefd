/*
 * Values: trits, numbers and text. Each distinct one is stored once and named by a small handle,
 * so a value fits in a word and two are the same exactly when their handles are.
 */
#ifndef COMMON_MODEL_VALUE_H
#define COMMON_MODEL_VALUE_H

#include "common/model/number.h"
#include "common/table.h"

typedef uint32_t Value;

/* The values that every store starts with. The trits are in their order: n < m < y. */
enum {
    VALUE_N,
    VALUE_M,
    VALUE_Y,
    VALUE_OVERFLOW, /* the next three are faults: what a formula gives when it has no value */
    VALUE_DIVISION_BY_ZERO,
    VALUE_WRONG_TYPE,
    VALUE_ZERO,
    VALUE_EMPTY,
    VALUE_FIRST_FREE,
};

typedef enum {
    DATUM_TRIT,
    DATUM_FAULT,
    DATUM_NUMBER,
    DATUM_TEXT,
    DATUM_REAL,    /* only in untyped.h: the magnitude holds the bits of a double */
    DATUM_FLIPPED, /* likewise: true text that is switched off, or false text that is on */
} DatumKind;

typedef struct {
    DatumKind kind;
    Number number;    /* a trit counts as 0, 1 or 2 */
    const char *text; /* how it is spelt; NULL in a number that keeps no spelling */
} Datum;

typedef struct {
    Arena *arena;
    ARRAY(Datum) data;
    Table index;
    Strings *spellings; /* of each number, in decimal and in hex, once it has been asked for */
} Values;

typedef enum {
    TYPE_BOOL,
    TYPE_DATA, /* a number or a text, as untyped.h reads them */
    TYPE_TRIT,
    TYPE_DECIMAL,
    TYPE_HEX,
    TYPE_STRING,
    TYPE_REAL, /* text that spells a number with a fraction, as real_format() does */
    TYPE_COUNT,
} Type;

Values *values_create(Arena *arena);

/* The handle of a number or a text, whose spelling is copied if it is new. */
Value value_intern(Values *values, Datum datum);
Value value_of_number(Values *values, Number number);
Value value_of_text(Values *values, const char *text);

static inline Datum value_datum(const Values *values, Value value)
{
    return values->data.items[value];
}

static inline Value value_of_truth(bool truth)
{
    return truth ? VALUE_Y : VALUE_N;
}

static inline bool value_is_trit(Value value)
{
    return value <= VALUE_Y;
}

static inline bool value_is_fault(Value value)
{
    return value >= VALUE_OVERFLOW && value <= VALUE_WRONG_TYPE;
}

/* Whether a value is anything but n, zero, empty or a fault. */
bool value_is_on(const Values *values, Value value);

/* Orders numbers and trits by size, and anything else by its spelling. */
int value_compare(const Values *values, Value a, Value b);

/* The value as a symbol of that type spells it, without quotes. */
const char *value_spelling(const Values *values, Value value, Type type);

static inline bool type_is_logical(Type type)
{
    return type == TYPE_BOOL || type == TYPE_TRIT;
}

static inline bool type_is_numeric(Type type)
{
    return type == TYPE_DECIMAL || type == TYPE_HEX;
}

static inline Value type_zero(Type type)
{
    if (type_is_logical(type))
        return VALUE_N;
    return type == TYPE_STRING || type == TYPE_REAL ? VALUE_EMPTY : VALUE_ZERO;
}

const char *type_name(Type type);

#endif
