#include "common/json_writer.h"
#include "tests/unit/unit.h"

UNIT_TEST(commas_part_items_at_every_depth)
{
    JsonWriter json = json_fragment(arena);
    json_begin_object(&json);
    json_begin_array(json_key(&json, "empty"));
    json_end(&json);
    json_begin_array(json_key(&json, "all"));
    json_put_integer(&json, INT64_MIN);
    json_begin_object(&json);
    json_put_bool(json_key(&json, "a"), true);
    json_put_null(json_key(&json, "b"));
    json_end(&json);
    buffer_add(json_begin_number(&json), "1.5");
    json_finish(&json);
    assert_string_equal(buffer_text(json.out), "{\"empty\": [], \"all\": [-9223372036854775808, "
                                               "{\"a\": true, \"b\": null}, 1.5]}\n");
}

UNIT_TEST(keys_and_strings_are_quoted)
{
    JsonWriter json = json_fragment(arena);
    json_put_string(json_key(&json, "\""), "\\\n\xff");
    assert_string_equal(buffer_text(json.out), "\"\\\"\": \"\\\\\\n\\u00ff\"");
}

UNIT_TEST(a_new_line_comes_after_the_comma_and_only_once)
{
    JsonWriter json = json_fragment(arena);
    json_begin_array(&json);
    for (int item = 1; item <= 2; item++) {
        json_new_line(&json, 2);
        json_put_integer(&json, item);
    }
    json_put_integer(&json, 3);
    json_new_line(&json, 0);
    json_finish(&json);
    assert_string_equal(buffer_text(json.out), "[\n  1,\n  2, 3\n]\n");
}

UNIT_TEST(a_fragment_adds_its_items_and_a_blank_one_adds_no_comma)
{
    const JsonWriter blank = json_fragment(arena);
    JsonWriter items = json_fragment(arena);
    json_put_integer(&items, 1);
    json_put_integer(&items, 2);

    JsonWriter json = json_fragment(arena);
    json_begin_array(&json);
    json_put_fragment(&json, &blank);
    json_put_fragment(&json, &items);
    json_put_fragment(&json, &blank);
    json_put_fragment(&json, &items);
    json_finish(&json);
    assert_string_equal(buffer_text(json.out), "[1, 2, 1, 2]\n");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(commas_part_items_at_every_depth),
        cmocka_unit_test(keys_and_strings_are_quoted),
        cmocka_unit_test(a_new_line_comes_after_the_comma_and_only_once),
        cmocka_unit_test(a_fragment_adds_its_items_and_a_blank_one_adds_no_comma),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
