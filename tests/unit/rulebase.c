#include "common/model/rulebase_file.h"
#include "compiler/cml2/cml2.h"
#include "tests/support/support.h"
#include "tests/unit/unit.h"

static const char rules[] =
    "start main symbols main 'Main' A 'Apples' text\nRed.\n.\nN 'Number' S 'Text'\n"
    "menu main A { N% S$ } default N from -5 range -9-9 default S from 'x'\n"
    "require A implies N < 3";

static Buffer compiled(Arena *arena)
{
    Buffer messages = {.arena = arena};
    const Buffer file = support_compile_to_file(
        arena, cml2_compile, support_file(arena, rules, strlen(rules)), &messages);
    assert_string_equal(buffer_text(&messages), "");
    return file;
}

UNIT_TEST(what_is_loaded_is_written_back_to_the_same_bytes)
{
    const Buffer file = compiled(arena);
    const char *problem;
    const Rulebase *rulebase = rulebase_decode(arena, file.items, file.count, &problem);
    const Reader record = rulebase_section(rulebase->arena, rulebase, SECTION_INPUTS);
    Buffer inputs = {.arena = arena};
    Buffer again = {.arena = arena};
    buffer_append(&inputs, record.at, (size_t)(record.end - record.at));
    rulebase_encode(rulebase, &inputs, COMPRESSION_FAST, &again);
    assert_int_equal(again.count, file.count);
    assert_memory_equal(again.items, file.items, file.count);
}

UNIT_TEST(help_is_inflated_only_when_it_is_asked_for)
{
    const Buffer file = compiled(arena);
    const char *problem;
    const Rulebase *rulebase = rulebase_decode(arena, file.items, file.count, &problem);
    assert_int_equal(rulebase->on_demand->details.prose.count, 0);
    const Caption *caption = rulebase_caption(rulebase, 1);
    assert_string_equal(rulebase_prose(rulebase, caption->prompt), "Apples");
    assert_int_equal(rulebase->on_demand->help.count, 0);
    assert_string_equal(rulebase_help(rulebase, caption->help), "Red.");
}

UNIT_TEST(every_changed_bit_and_every_cut_is_noticed)
{
    Buffer file = compiled(arena);
    const char *problem;
    for (uint32_t at = 0; at < file.count; at++) {
        Arena *scratch = arena_child(arena);
        assert_null(rulebase_decode(scratch, file.items, at, &problem));
        for (int bit = 0; bit < 8; bit++) {
            file.items[at] = (char)(file.items[at] ^ 1 << bit);
            assert_null(rulebase_decode(scratch, file.items, file.count, &problem));
            file.items[at] = (char)(file.items[at] ^ 1 << bit);
        }
        arena_free(scratch);
    }
}

UNIT_TEST(an_index_out_of_range_is_refused_behind_a_good_checksum)
{
    const Buffer file = compiled(arena);
    const char *problem;
    Rulebase *rulebase = rulebase_decode(arena, file.items, file.count, &problem);
    rulebase->symbols.items[0].visible = rulebase->nodes.count;
    Buffer forged = {.arena = arena};
    rulebase_encode(rulebase, &(Buffer){.arena = arena}, COMPRESSION_FAST, &forged);
    assert_null(rulebase_decode(arena, forged.items, forged.count, &problem));
    assert_non_null(strstr(problem, "damaged"));
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(what_is_loaded_is_written_back_to_the_same_bytes),
        cmocka_unit_test(help_is_inflated_only_when_it_is_asked_for),
        cmocka_unit_test(every_changed_bit_and_every_cut_is_noticed),
        cmocka_unit_test(an_index_out_of_range_is_refused_behind_a_good_checksum),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
