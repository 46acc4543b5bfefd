#include "interpreter/files/typed.h"

#include "common/model/real.h"
#include "common/model/untyped.h"
#include "interpreter/files/dotconfig.h"

#include <stdlib.h>
#include <string.h>

Value typed_value(const Engine *engine, SymbolId symbol)
{
    const Format *format = format_of(engine_rulebase(engine));
    return format->is_switched_off && format->is_switched_off(engine, symbol)
               ? VALUE_N
               : engine_value(engine, symbol);
}

const bool *typed_select(Arena *arena, const Engine *engine)
{
    const Rulebase *rulebase = engine_rulebase(engine);
    if (format_of(rulebase)->select_for_build)
        return format_of(rulebase)->select_for_build(arena, engine);
    bool *is_told = arena_new(arena, bool, rulebase->symbols.count);
    for (SymbolId id = 0; id < rulebase->symbols.count; id++)
        is_told[id] = engine_is_saved(engine, id) &&
                      !(rulebase_symbol(rulebase, id)->flags & SYMBOL_ANONYMOUS);
    return is_told;
}

const bool *typed_find_defaults(Arena *arena, const Engine *engine)
{
    return dotconfig_find_defaults(engine, arena);
}

bool typed_number(const Rulebase *rulebase, SymbolId symbol, Value value, Number *number)
{
    const Type type = rulebase_symbol(rulebase, symbol)->type;
    const Datum datum = value_datum(rulebase->values, value);
    if (value == VALUE_EMPTY || value_is_trit(value) || value_is_fault(value))
        return false;
    if (type == TYPE_DATA) {
        const Reading reading = untyped_read(rulebase->values, value);
        const uint64_t bits = (uint64_t)reading.integer;
        *number = (Number){reading.integer < 0 ? -bits : bits, reading.integer < 0};
        return reading.is_integer;
    }
    /* The spelling is what the other files hold, and the symbol's type says how to read it. */
    if (datum.text && number_parse(datum.text, type == TYPE_HEX ? 16 : 10, number) == NUMBER_OK)
        return type_is_numeric(type);
    *number = datum.number;
    return type_is_numeric(type) && datum.kind == DATUM_NUMBER;
}

static bool read_real(const Rulebase *rulebase, SymbolId symbol, Value value, double *real)
{
    const Type type = rulebase_symbol(rulebase, symbol)->type;
    return (type == TYPE_REAL || type == TYPE_DATA) &&
           real_parse(value_spelling(rulebase->values, value, type), real);
}

/* Data may be limited to a list of words, which is no range. */
static bool is_amount(const Rulebase *rulebase, SymbolId symbol, Value value)
{
    return typed_number(rulebase, symbol, value, &(Number){0}) ||
           read_real(rulebase, symbol, value, &(double){0});
}

static bool is_less(const Rulebase *rulebase, SymbolId symbol, Value a, Value b)
{
    Number left;
    Number right;
    if (typed_number(rulebase, symbol, a, &left) && typed_number(rulebase, symbol, b, &right))
        return number_compare(left, right) < 0;
    return untyped_read(rulebase->values, a).real < untyped_read(rulebase->values, b).real;
}

Span typed_range(Arena *arena, const Engine *engine, SymbolId symbol)
{
    const Rulebase *rulebase = engine_rulebase(engine);
    const Spans spans = clauses_legal_spans(arena, engine, symbol);
    Span whole = {NONE, NONE};
    array_each (const Span, span, &spans) {
        if (!is_amount(rulebase, symbol, span->low) || !is_amount(rulebase, symbol, span->high))
            return (Span){NONE, NONE};
        if (whole.low == NONE || is_less(rulebase, symbol, span->low, whole.low))
            whole.low = span->low;
        if (whole.high == NONE || is_less(rulebase, symbol, whole.high, span->high))
            whole.high = span->high;
    }
    return whole;
}

static bool is_null(Type type, Value value)
{
    if (value == VALUE_EMPTY)
        return type != TYPE_STRING && type != TYPE_DATA;
    return value_is_fault(value);
}

void typed_add_value(const Rulebase *rulebase, SymbolId symbol, Value value, JsonWriter *json)
{
    const Type type = rulebase_symbol(rulebase, symbol)->type;
    const bool is_switch = value_is_trit(value) && (type_is_logical(type) || type == TYPE_DATA);
    Number number;
    double real;
    char spelling[REAL_SIZE];
    if (is_switch && value == VALUE_M)
        json_put_string(json, "m");
    else if (is_switch)
        json_put_bool(json, value == VALUE_Y);
    else if (typed_number(rulebase, symbol, value, &number))
        number_format(json_begin_number(json), number, false);
    else if (read_real(rulebase, symbol, value, &real))
        buffer_add(json_begin_number(json), real_format(real, spelling));
    else if (is_null(type, value))
        json_put_null(json);
    else
        json_put_string(json, value_spelling(rulebase->values, value, type));
}

void typed_add_range(const Rulebase *rulebase, SymbolId symbol, Span range, JsonWriter *json)
{
    if (range.low == NONE) {
        json_put_null(json);
        return;
    }
    json_begin_array(json);
    typed_add_value(rulebase, symbol, range.low, json);
    typed_add_value(rulebase, symbol, range.high, json);
    json_end(json);
}

typedef struct {
    const char *name;
    SymbolId symbol;
} Key;

static int compare_keys(const void *a, const void *b)
{
    return strcmp(((const Key *)a)->name, ((const Key *)b)->name);
}

void typed_write_values(const Engine *engine, Buffer *out)
{
    const Rulebase *rulebase = engine_rulebase(engine);
    const bool *is_told = typed_select(out->arena, engine);
    ARRAY(Key) keys = {0};
    for (SymbolId id = 0; id < rulebase->symbols.count; id++)
        if (is_told[id])
            array_push(out->arena, &keys, (Key){rulebase_symbol_name(rulebase, id), id});
    if (keys.count > 1)
        qsort(keys.items, keys.count, sizeof *keys.items, compare_keys);

    JsonWriter json = {.out = out};
    json_begin_object(&json);
    array_each (const Key, key, &keys) {
        json_new_line(&json, 4);
        json_key(&json, key->name);
        typed_add_value(rulebase, key->symbol, typed_value(engine, key->symbol), &json);
    }
    json_new_line(&json, 0);
    json_finish(&json);
}
