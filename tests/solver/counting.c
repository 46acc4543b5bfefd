#include "interpreter/solver/encoder/counting.h"
#include "tests/unit/unit.h"

/* The runs go from none on to all on, at random between. Every third switch is on at rest. */
static void check_size(Arena *arena, uint32_t size)
{
    Circuit *circuit = circuit_create(arena, false);
    Terms terms = terms_create(circuit, values_create(arena), NULL);
    Literals inputs = {0};
    Literals switches = {0};
    for (uint32_t at = 0; at < size; at++) {
        array_push(arena, &inputs, circuit_input(circuit));
        array_push(arena, &switches, array_last(&inputs) ^ (at % 3 == 0));
    }
    const Term count = counting_count(&terms, &switches);
    Lanes *model = arena_new(arena, Lanes, circuit->gates.count);
    uint64_t dice = size;
    for (uint32_t run = 0; run < 20 * size; run++) {
        uint64_t expected = 0;
        for (uint32_t at = 0; at < size; at++) {
            dice = dice * 6364136223846793005U + 1;
            const bool is_on = (dice >> 33) % size < run % (size + 1);
            model[literal_gate(inputs.items[at])] = is_on != (at % 3 == 0);
            expected += is_on;
        }
        circuit_simulate(circuit, model);
        array_each (const Case, each, &count)
            assert_int_equal(model_holds(model, each->when),
                             value_datum(terms.values, each->candidate.sample).number.magnitude ==
                                 expected);
    }
    assert_int_equal(count.count, size + 1);
}

UNIT_TEST(only_the_true_count_holds_for_any_number_of_switches)
{
    for (uint32_t size = 1; size <= 70; size++)
        check_size(arena, size);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(only_the_true_count_holds_for_any_number_of_switches),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
