#include "interpreter/engine/engine.h"
#include "compiler/cml2/cml2.h"
#include "tests/support/support.h"
#include "tests/unit/unit.h"

enum { A, B, C };

static Engine *engine_for(Arena *arena, const char *requirements)
{
    Buffer messages = {.arena = arena};
    const char *rules = string_format(
        arena, "start main symbols main '' A '' B '' C '' menu main A B C %s", requirements);
    return engine_create(arena, support_compile(arena, cml2_compile, rules, &messages), false);
}

static const char *values_of(const Engine *engine, char text[4])
{
    for (SymbolId symbol = A; symbol <= C; symbol++)
        text[symbol] = "nmy"[engine_value(engine, symbol)];
    return text;
}

#define assert_values(engine, expected)                                                            \
    assert_string_equal(values_of(engine, (char[4]){0}), expected)

static Request answer(SymbolId symbol, Value value)
{
    return (Request){symbol, value, .kind = REQUEST_ANSWER};
}

UNIT_TEST(a_checked_transaction_shows_its_effects_until_it_is_rolled_back)
{
    Engine *engine = engine_for(arena, "require A implies B");
    engine_begin(engine);
    engine_set(engine, answer(A, VALUE_Y));
    assert_true(engine_check(engine));
    assert_values(engine, "yyn");
    assert_int_equal(engine_changes(engine)->count, 2);
    engine_roll_back(engine);
    assert_values(engine, "nnn");
    assert_false(engine_undo(engine));
}

UNIT_TEST(answers_given_together_can_do_what_neither_can_alone)
{
    Engine *engine = engine_for(arena, "require A implies B or C");
    assert_false(engine_try(engine, answer(A, VALUE_Y)));
    assert_int_equal(engine_refusal(engine)->items[0].kind, CONFLICT_CONSTRAINT);
    engine_begin(engine);
    engine_set(engine, answer(A, VALUE_Y));
    engine_set(engine, answer(B, VALUE_N));
    assert_true(engine_check(engine));
    engine_commit(engine);
    assert_values(engine, "yny");
}

UNIT_TEST(a_side_effect_lasts_while_any_of_its_causes_does)
{
    Engine *engine = engine_for(arena, "require A implies C require B implies C");
    assert_true(engine_try(engine, answer(A, VALUE_Y)) && engine_try(engine, answer(B, VALUE_Y)));
    assert_true(engine_try(engine, answer(A, VALUE_N)));
    assert_values(engine, "nyy");
    assert_true(engine_try(engine, answer(B, VALUE_N)));
    assert_values(engine, "nnn");
}

UNIT_TEST(undo_thaws_and_a_new_answer_forgets_the_redo)
{
    Engine *engine = engine_for(arena, "require A implies B");
    assert_true(engine_try(engine, (Request){A, VALUE_Y, .kind = REQUEST_FREEZE}));
    assert_true(engine_is_frozen(engine, B));
    assert_true(engine_undo(engine));
    assert_false(engine_is_frozen(engine, B));
    assert_true(engine_try(engine, answer(C, VALUE_Y)));
    assert_false(engine_redo(engine));
    assert_values(engine, "nny");
}

UNIT_TEST(joined_steps_are_undone_as_one)
{
    Engine *engine = engine_for(arena, "");
    for (SymbolId symbol = A; symbol <= C; symbol++)
        assert_true(engine_try(engine, answer(symbol, VALUE_Y)));
    engine_join_steps(engine, 1);
    assert_true(engine_undo(engine));
    assert_values(engine, "ynn");
    assert_true(engine_redo(engine));
    assert_values(engine, "yyy");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_checked_transaction_shows_its_effects_until_it_is_rolled_back),
        cmocka_unit_test(answers_given_together_can_do_what_neither_can_alone),
        cmocka_unit_test(a_side_effect_lasts_while_any_of_its_causes_does),
        cmocka_unit_test(undo_thaws_and_a_new_answer_forgets_the_redo),
        cmocka_unit_test(joined_steps_are_undone_as_one),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
