#include "common/model/value.h"

#include <string.h>

static uint32_t hash_datum(Datum datum)
{
    return datum.text ? table_hash(datum.text, strlen(datum.text))
                      : table_hash(&datum.number.magnitude, sizeof datum.number.magnitude);
}

static bool same_datum(Datum a, Datum b)
{
    return a.kind == b.kind && number_compare(a.number, b.number) == 0 &&
           (a.text && b.text ? strcmp(a.text, b.text) == 0 : a.text == b.text);
}

Value value_intern(Values *values, Datum datum)
{
    const uint32_t hash = hash_datum(datum);
    Probe probe = table_probe(&values->index, hash);
    for (Value known; (known = table_next(&probe)) != NONE;)
        if (same_datum(value_datum(values, known), datum))
            return known;
    if (datum.text)
        datum.text = arena_string(values->arena, datum.text);
    /* Room comes first, so that a lack of memory cannot leave the index ahead of the data. */
    array_reserve(values->arena, &values->data, 1);
    table_insert(values->arena, &values->index, hash, values->data.count);
    array_push(values->arena, &values->data, datum);
    return values->data.count - 1;
}

Values *values_create(Arena *arena)
{
    static const Datum standard[VALUE_FIRST_FREE] = {
        [VALUE_N] = {DATUM_TRIT, {0, false}, "n"},
        [VALUE_M] = {DATUM_TRIT, {1, false}, "m"},
        [VALUE_Y] = {DATUM_TRIT, {2, false}, "y"},
        [VALUE_OVERFLOW] = {.kind = DATUM_FAULT, .text = "an overflow"},
        [VALUE_DIVISION_BY_ZERO] = {.kind = DATUM_FAULT, .text = "a division by zero"},
        [VALUE_WRONG_TYPE] = {.kind = DATUM_FAULT, .text = "an operand of the wrong type"},
        [VALUE_ZERO] = {.kind = DATUM_NUMBER},
        [VALUE_EMPTY] = {.kind = DATUM_TEXT, .text = ""},
    };
    Values *values = arena_new(arena, Values, 1);
    values->arena = arena;
    values->spellings = arena_new(arena, Strings, 1);
    for (size_t at = 0; at < COUNT_OF(standard); at++)
        value_intern(values, standard[at]);
    return values;
}

Value value_of_number(Values *values, Number number)
{
    return value_intern(values, (Datum){.kind = DATUM_NUMBER, .number = number});
}

Value value_of_text(Values *values, const char *text)
{
    return value_intern(values, (Datum){.kind = DATUM_TEXT, .text = text});
}

bool value_is_on(const Values *values, Value value)
{
    const Datum datum = value_datum(values, value);
    return datum.kind == DATUM_TEXT ? value != VALUE_EMPTY : datum.number.magnitude != 0;
}

static bool has_size(Datum datum)
{
    return datum.kind == DATUM_TRIT || datum.kind == DATUM_NUMBER;
}

int value_compare(const Values *values, Value a, Value b)
{
    const Datum left = value_datum(values, a);
    const Datum right = value_datum(values, b);
    if (has_size(left) && has_size(right))
        return number_compare(left.number, right.number);
    return strcmp(value_spelling(values, a, TYPE_DECIMAL), value_spelling(values, b, TYPE_DECIMAL));
}

const char *value_spelling(const Values *values, Value value, Type type)
{
    const Datum datum = value_datum(values, value);
    if (datum.text)
        return datum.text;
    Strings *known = values->spellings;
    const size_t slot = 2 * (size_t)value + (type == TYPE_HEX);
    while (known->count <= slot)
        array_push(values->arena, known, NULL);
    if (!known->items[slot]) {
        Buffer out = {.arena = values->arena};
        number_format(&out, datum.number, type == TYPE_HEX);
        known->items[slot] = buffer_text(&out);
    }
    return known->items[slot];
}

const char *type_name(Type type)
{
    static const char *const names[TYPE_COUNT] = {
        [TYPE_BOOL] = "bool",       [TYPE_DATA] = "data", [TYPE_TRIT] = "trit",
        [TYPE_DECIMAL] = "decimal", [TYPE_HEX] = "hex",   [TYPE_STRING] = "string",
        [TYPE_REAL] = "float"};
    return names[type];
}
