#include "common/text.h"
#include "common/options.h"
#include "common/quote.h"
#include "common/speller.h"
#include "tests/unit/unit.h"

#define decoded(literal)                                                                           \
    text_decode(arena, arena_copy(arena, literal, sizeof(literal) - 1), sizeof(literal) - 1, NULL)

UNIT_TEST(every_encoding_gives_utf8_with_plain_line_ends)
{
    assert_string_equal(decoded("\xef\xbb\xbfx\r\ny\rz\r\r\n\x1a"), "x\ny\nz\n");
    assert_string_equal(decoded("caf\xe9 \x93x\x94"), "caf\u00e9 \u201cx\u201d");
    assert_string_equal(decoded("\xff\xfex\0\x3d\xd8\x00\xde"), "x\U0001f600");
    assert_string_equal(decoded("\0x\0y"), "xy");
    assert_string_equal(decoded("\xff\xfe\0\0x\0\0\0"), "x");
    assert_string_equal(decoded(""), "");
    assert_null(decoded("ab\0cd"));
}

static const char *quoted(Arena *arena, void (*quote)(Buffer *, const char *), const char *text)
{
    Buffer out = {.arena = arena};
    quote(&out, text);
    return buffer_text(&out);
}

UNIT_TEST(each_quoting_disarms_its_reader)
{
    assert_string_equal(quoted(arena, quote_shell, "$`\"\\'"), "\"\\$\\`\\\"\\\\'\"");
    assert_string_equal(quoted(arena, quote_c, "?\?/\n\0017"), "\"?\\?/\\n\\0017\"");
    assert_string_equal(quoted(arena, quote_json, "\"\t\x01\xff"), "\"\\\"\\t\\u0001\\u00ff\"");
    assert_string_equal(quoted(arena, quote_comment, "*/ a\nb\\"), "* / a b\\.");
    assert_string_equal(quoted(arena, quote_terminal, "\033[2J\xc2\x9b\t"), "\\x1b[2J\\x9b\t");
}

UNIT_TEST(the_nearest_name_is_suggested_and_a_far_one_is_not)
{
    Suggestion near = {.wanted = "NETWROK"};
    Suggestion far = {.wanted = "USB"};
    static const char *const names[] = {"NET", "NETWORKS", "NETWORK", "PCI"};
    for (size_t at = 0; at < COUNT_OF(names); at++) {
        suggestion_offer(&near, names[at]);
        suggestion_offer(&far, names[at]);
    }
    assert_string_equal(suggestion_text(arena, &near), "; did you mean 'NETWORK'?");
    assert_string_equal(suggestion_text(arena, &far), "");
}

static bool suggests(const char *wanted, const char *candidate)
{
    Suggestion suggestion = {.wanted = wanted};
    suggestion_offer(&suggestion, candidate);
    return suggestion.best != NULL;
}

UNIT_TEST(a_slip_is_suggested_and_another_word_or_number_is_not)
{
    (void)arena;
    assert_true(suggests("TSL", "TLS"));
    assert_true(suggests("usb_net", "USB_NET"));
    assert_true(suggests("USBNET", "USB_NET"));
    assert_true(suggests("EXT4_FSS", "EXT4_FS"));
    assert_true(suggests("NET_BRIGDE", "NET_BRIDGE"));
    assert_false(suggests("SRCU", "SMC"));
    assert_false(suggests("SRCU", "RCU"));
    assert_false(suggests("NET_SCH_CBQ", "NET_SCH_CBS"));
    assert_false(suggests("SND_SOC_WM8903", "SND_SOC_WM8904"));
}

UNIT_TEST(words_split_as_in_a_shell)
{
    const Strings words = options_split(arena, " a\\ b 'c \"d' \"e\\\"\\f\"g '' ");
    assert_int_equal(words.count, 4);
    assert_string_equal(words.items[0], "a b");
    assert_string_equal(words.items[1], "c \"d");
    assert_string_equal(words.items[2], "e\"\\fg");
    assert_string_equal(words.items[3], "");
}

UNIT_TEST(a_caret_stands_under_its_character)
{
    Buffer out = {.arena = arena};
    Diagnostics diagnostics = diagnostics_into(&out);
    const Source source = {"file", .text = "one\n\t\u00e9 two\n"};
    diagnostics_warning(&diagnostics, (Position){&source, 2, 8}, "%s", "here");
    assert_string_equal(buffer_text(&out),
                        "file:2:4: warning: here\n    \t\u00e9 two\n    \t  ^\n");
    assert_int_equal(diagnostics.errors, 0);
}

/* Of so few letters that most names have several others near them. */
static const char *random_name(Arena *arena, uint32_t *state)
{
    static const char letters[] = "AABBbC_12";
    Buffer name = {.arena = arena};
    do {
        *state = *state * 1664525U + 1013904223U;
        buffer_put(&name, letters[(*state >> 16) % (sizeof letters - 1)]);
    } while (name.count < 3 || *state >> 29 != 0);
    return buffer_text(&name);
}

UNIT_TEST(a_speller_suggests_what_a_look_at_every_name_does)
{
    uint32_t state = 1;
    Strings names = {0};
    while (names.count < 2000)
        array_push(arena, &names, random_name(arena, &state));
    const Speller *speller = speller_create(arena, &names);
    unsigned by_distance[4] = {0};
    for (unsigned round = 0; round < 2000; round++) {
        Suggestion expected = {.wanted = random_name(arena, &state)};
        array_each (const char *const, name, &names)
            suggestion_offer(&expected, *name);
        assert_ptr_equal(speller_suggest(speller, expected.wanted), expected.best);
        by_distance[expected.distance] += expected.best != NULL;
    }
    for (size_t distance = 0; distance < COUNT_OF(by_distance); distance++)
        assert_true(by_distance[distance] > 0);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_encoding_gives_utf8_with_plain_line_ends),
        cmocka_unit_test(each_quoting_disarms_its_reader),
        cmocka_unit_test(the_nearest_name_is_suggested_and_a_far_one_is_not),
        cmocka_unit_test(a_slip_is_suggested_and_another_word_or_number_is_not),
        cmocka_unit_test(a_speller_suggests_what_a_look_at_every_name_does),
        cmocka_unit_test(words_split_as_in_a_shell),
        cmocka_unit_test(a_caret_stands_under_its_character),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
