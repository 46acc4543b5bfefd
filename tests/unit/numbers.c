#include "common/model/node.h"
#include "tests/unit/unit.h"

static Value number(Values *values, const char *text)
{
    Number parsed;
    assert_int_equal(number_parse(text, 0, &parsed), NUMBER_OK);
    return value_of_number(values, parsed);
}

UNIT_TEST(arithmetic_is_exact_or_a_fault)
{
    static const struct {
        const char *left;
        Operator op;
        const char *right;
        const char *result;
    } cases[] = {
        {"0xfffffffffffffffe", OP_ADD, "1", "18446744073709551615"},
        {"0xffffffffffffffff", OP_ADD, "1", "an overflow"},
        {"0xffffffffffffffff", OP_ADD, "-1", "18446744073709551614"},
        {"-9223372036854775807", OP_SUBTRACT, "1", "-9223372036854775808"},
        {"-9223372036854775808", OP_SUBTRACT, "1", "an overflow"},
        {"0", OP_SUBTRACT, "0", "0"},
        {"0x100000000", OP_MULTIPLY, "0x100000000", "an overflow"},
        {"-3", OP_MULTIPLY, "-4", "12"},
        {"-7", OP_DIVIDE, "2", "-4"},
        {"1", OP_DIVIDE, "0", "a division by zero"},
        {"-1", OP_LESS, "0xffffffffffffffff", "y"},
        {"-2", OP_AT_LEAST, "-1", "n"},
    };
    Values *values = values_create(arena);
    for (size_t at = 0; at < COUNT_OF(cases); at++) {
        const Value result = operator_apply(values, cases[at].op, number(values, cases[at].left),
                                            number(values, cases[at].right), 0);
        assert_string_equal(value_spelling(values, result, TYPE_DECIMAL), cases[at].result);
    }
}

static void only_whole_numbers_that_fit_are_read(void **state)
{
    (void)state;
    Number parsed;
    assert_int_equal(number_parse("", 10, &parsed), NUMBER_MALFORMED);
    assert_int_equal(number_parse("0x", 16, &parsed), NUMBER_MALFORMED);
    assert_int_equal(number_parse("0x1", 10, &parsed), NUMBER_MALFORMED);
    assert_int_equal(number_parse("18446744073709551616", 10, &parsed), NUMBER_TOO_LARGE);
    assert_int_equal(number_parse("-9223372036854775809", 10, &parsed), NUMBER_TOO_LARGE);
}

UNIT_TEST(logic_passes_a_fault_on_unless_it_is_decided)
{
    Values *values = values_create(arena);
    assert_int_equal(operator_apply(values, OP_MIN, VALUE_N, VALUE_OVERFLOW, 0), VALUE_N);
    assert_int_equal(operator_apply(values, OP_MAX, VALUE_OVERFLOW, VALUE_Y, 0), VALUE_Y);
    assert_int_equal(operator_apply(values, OP_MIN, VALUE_Y, VALUE_OVERFLOW, 0), VALUE_OVERFLOW);
    assert_int_equal(operator_apply(values, OP_IF, VALUE_N, VALUE_OVERFLOW, VALUE_M), VALUE_M);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(arithmetic_is_exact_or_a_fault),
        cmocka_unit_test(only_whole_numbers_that_fit_are_read),
        cmocka_unit_test(logic_passes_a_fault_on_unless_it_is_decided),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
