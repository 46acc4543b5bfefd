#include "common/model/node.h"

#include "common/model/real.h"
#include "common/model/untyped.h"

const OperatorShape operator_shapes[OP_COUNT] = {
    [OP_CONSTANT] = {"constant", 0, SUBJECT_VALUE},
    [OP_SYMBOL] = {"symbol", 1, SUBJECT_SYMBOL},
    [OP_ANSWER] = {"answer", 2, SUBJECT_SYMBOL},
    [OP_ANSWERED] = {"answered", 0, SUBJECT_SYMBOL},
    [OP_RANK] = {"rank", 0, SUBJECT_SYMBOL},
    [OP_NOT] = {"not", 1, SUBJECT_NONE},
    [OP_MIN] = {"min", 2, SUBJECT_NONE},
    [OP_MAX] = {"max", 2, SUBJECT_NONE},
    [OP_IMPLIES] = {"implies", 2, SUBJECT_NONE},
    [OP_SIMILAR] = {"similar", 2, SUBJECT_NONE},
    [OP_RAISE] = {"raise", 2, SUBJECT_NONE},
    [OP_IF] = {"if", 3, SUBJECT_NONE},
    [OP_EQUAL] = {"==", 2, SUBJECT_NONE},
    [OP_UNEQUAL] = {"!=", 2, SUBJECT_NONE},
    [OP_LESS] = {"<", 2, SUBJECT_NONE},
    [OP_AT_LEAST] = {">=", 2, SUBJECT_NONE},
    [OP_GREATER] = {">", 2, SUBJECT_NONE},
    [OP_AT_MOST] = {"<=", 2, SUBJECT_NONE},
    [OP_ADD] = {"+", 2, SUBJECT_NONE},
    [OP_SUBTRACT] = {"-", 2, SUBJECT_NONE},
    [OP_MULTIPLY] = {"*", 2, SUBJECT_NONE},
    [OP_DIVIDE] = {"/", 2, SUBJECT_NONE},
    [OP_READ_NUMBER] = {"read-number", 2, SUBJECT_NONE},
    [OP_TRUTH] = {"truth", 1, SUBJECT_NONE},
    [OP_FAILS] = {"fails", 1, SUBJECT_NONE},
    [OP_UNTYPED_EQUAL] = {"untyped==", 2, SUBJECT_NONE},
    [OP_UNTYPED_LESS] = {"untyped<", 2, SUBJECT_NONE},
    [OP_WITHIN] = {"within", 3, SUBJECT_NONE},
    [OP_CONTAINS] = {"contains", 2, SUBJECT_NONE},
    [OP_CONTAINS_WORDS] = {"contains-words", 2, SUBJECT_NONE},
    [OP_DATA] = {"data", 1, SUBJECT_NONE},
    [OP_CONCATENATE] = {"concatenate", 2, SUBJECT_NONE},
    [OP_COMPARE_VERSIONS] = {"compare-versions", 2, SUBJECT_NONE},
    [OP_NEGATE] = {"negate", 1, SUBJECT_NONE},
    [OP_COMPLEMENT] = {"~", 1, SUBJECT_NONE},
    [OP_UNTYPED_ADD] = {"untyped+", 2, SUBJECT_NONE},
    [OP_UNTYPED_SUBTRACT] = {"untyped-", 2, SUBJECT_NONE},
    [OP_UNTYPED_MULTIPLY] = {"untyped*", 2, SUBJECT_NONE},
    [OP_UNTYPED_DIVIDE] = {"untyped/", 2, SUBJECT_NONE},
    [OP_REMAINDER] = {"%", 2, SUBJECT_NONE},
    [OP_SHIFT_LEFT] = {"<<", 2, SUBJECT_NONE},
    [OP_SHIFT_RIGHT] = {">>", 2, SUBJECT_NONE},
    [OP_BIT_AND] = {"&", 2, SUBJECT_NONE},
    [OP_BIT_OR] = {"|", 2, SUBJECT_NONE},
    [OP_BIT_XOR] = {"^", 2, SUBJECT_NONE},
    [OP_SPELLING] = {"spelling", 1, SUBJECT_NONE},
};

/* The fault to pass on when an operator cannot use its operands. */
static Value fault_in(Value a, Value b)
{
    if (value_is_fault(a))
        return a;
    return value_is_fault(b) ? b : VALUE_WRONG_TYPE;
}

static Value negate(Value a)
{
    return value_is_trit(a) ? VALUE_Y - a : fault_in(a, a);
}

static Value minimum(Value a, Value b)
{
    if (value_is_trit(a) && value_is_trit(b))
        return a < b ? a : b;
    return a == VALUE_N || b == VALUE_N ? VALUE_N : fault_in(a, b);
}

static Value maximum(Value a, Value b)
{
    return negate(minimum(negate(a), negate(b)));
}

static Value compare(const Values *values, Operator op, Value a, Value b)
{
    if (value_is_fault(a) || value_is_fault(b))
        return fault_in(a, b);
    const int order = value_compare(values, a, b);
    switch (op) {
    case OP_EQUAL:
        return value_of_truth(order == 0);
    case OP_UNEQUAL:
        return value_of_truth(order != 0);
    case OP_LESS:
        return value_of_truth(order < 0);
    case OP_AT_LEAST:
        return value_of_truth(order >= 0);
    case OP_GREATER:
        return value_of_truth(order > 0);
    default:
        return value_of_truth(order <= 0);
    }
}

static Value calculate(Values *values, bool (*operation)(Number, Number, Number *), Value a,
                       Value b)
{
    const Datum left = value_datum(values, a);
    const Datum right = value_datum(values, b);
    if (left.kind != DATUM_NUMBER || right.kind != DATUM_NUMBER)
        return fault_in(a, b);
    if (operation == number_divide && right.number.magnitude == 0)
        return VALUE_DIVISION_BY_ZERO;
    Number result;
    return operation(left.number, right.number, &result) ? value_of_number(values, result)
                                                         : VALUE_OVERFLOW;
}

static Value read_real(Values *values, const char *text, uint64_t how)
{
    double real = 0;
    char spelling[REAL_SIZE];
    const bool is_real = real_parse(text, &real) || how & READ_AMOUNT;
    return value_of_text(values, is_real ? real_format(real, spelling) : text);
}

static Value read_amount(Values *values, const char *text, uint64_t how)
{
    const unsigned base = how & READ_BASE_MASK;
    Number number = {0};
    if (how & READ_LEADING)
        number = number_parse_leading(text, base);
    else if (number_parse(text, base, &number) != NUMBER_OK)
        number = (Number){0};
    const Value plain = value_of_number(values, number);
    const char *spelling = value_spelling(values, plain, base == 16 ? TYPE_HEX : TYPE_DECIMAL);
    return value_intern(values, (Datum){DATUM_NUMBER, number, spelling});
}

static Value read_number(Values *values, Value a, Value b)
{
    const uint64_t how = value_datum(values, b).number.magnitude;
    const unsigned base = how & READ_BASE_MASK;
    if (value_is_fault(a) || base > 16)
        return fault_in(a, b);
    Datum datum = {.kind = DATUM_NUMBER, .text = value_spelling(values, a, TYPE_DECIMAL)};
    if (how & READ_REAL)
        return read_real(values, datum.text, how);
    if (how & READ_AMOUNT)
        return read_amount(values, value_spelling(values, a, base == 16 ? TYPE_HEX : TYPE_DECIMAL),
                           how);
    if (number_parse(datum.text, base, &datum.number) != NUMBER_OK)
        return value_of_text(values, datum.text);
    return value_intern(values, datum);
}

Value operator_apply(Values *values, Operator op, Value a, Value b, Value c)
{
    switch (op) {
    case OP_NOT:
        return negate(a);
    case OP_MIN:
        return minimum(a, b);
    case OP_MAX:
        return maximum(a, b);
    case OP_IMPLIES:
        return maximum(negate(a), b);
    case OP_SIMILAR:
        if (!value_is_trit(a) || !value_is_trit(b))
            return fault_in(a, b);
        return a == b ? a : VALUE_N;
    case OP_RAISE:
        return a == VALUE_M && b == VALUE_N ? VALUE_Y : a;
    case OP_IF:
        if (!value_is_trit(a))
            return fault_in(a, a);
        return a != VALUE_N ? b : c;
    case OP_ADD:
        return calculate(values, number_add, a, b);
    case OP_SUBTRACT:
        return calculate(values, number_subtract, a, b);
    case OP_MULTIPLY:
        return calculate(values, number_multiply, a, b);
    case OP_DIVIDE:
        return calculate(values, number_divide, a, b);
    case OP_READ_NUMBER:
        return read_number(values, a, b);
    case OP_SPELLING:
        return value_is_fault(a) ? a
                                 : value_of_text(values, value_spelling(values, a, TYPE_DECIMAL));
    default:
        if (operator_is_comparison(op))
            return compare(values, op, a, b);
        return op >= OP_TRUTH ? untyped_apply(values, op, a, b, c) : VALUE_WRONG_TYPE;
    }
}
