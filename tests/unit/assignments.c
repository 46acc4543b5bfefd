/* The switches of the reader of NAME=VALUE files that no saved file can turn on by itself. */
#include "interpreter/files/assignments.h"
#include "compiler/cml2/cml2.h"
#include "tests/support/support.h"
#include "tests/unit/unit.h"

/* The value that a file of one setting gives S, or NULL if it has no setting. */
static const char *read_string(Arena *arena, AssignmentSyntax syntax, const char *text)
{
    static const char rules[] = "start main symbols main 'Main' S 'S' menu main S$";
    Buffer messages = {.arena = arena};
    const Rulebase *rulebase = support_compile(arena, cml2_compile, rules, &messages);
    syntax.format = &defconfig_format;
    syntax.like_shell = true;
    const Items items = assignments_read(arena, rulebase, &(Source){"saved", .text = text}, syntax);
    if (items.count == 0)
        return NULL;
    assert_int_equal(items.count, 1);
    assert_int_equal(items.items[0].kind, ITEM_SETTING);
    return value_spelling(rulebase->values, items.items[0].value, TYPE_STRING);
}

UNIT_TEST(strings_read_as_make_reads_them)
{
    static const char *const pairs[][2] = {
        {"S=$(TOP)/a b; \n", "$(TOP)/a b; "},
        {"S= a\\#b # why", "a#b"},
        {"S=a\\\\\\#b\\c", "a\\#b\\c"},
        {"S=a\\\\#b", "a\\"},
        {"S=a \\\n  b\n", "a b"},
        {"S=\"a\" -D'b'", "\"a\" -D'b'"},
        {"S=\" \\$a\"", " $a"},
        {"S=\n", ""},
    };
    for (size_t at = 0; at < COUNT_OF(pairs); at++)
        assert_string_equal(read_string(arena, (AssignmentSyntax){.like_make = true}, pairs[at][0]),
                            pairs[at][1]);
}

UNIT_TEST(only_a_marked_comment_holds_a_setting)
{
    const AssignmentSyntax syntax = {.mark = "# private "};
    assert_string_equal(read_string(arena, syntax, "  # private S=\"a\"\n"), "a");
    assert_null(read_string(arena, syntax, "# private matters\n# S=a\n"));
    assert_null(read_string(arena, (AssignmentSyntax){0}, "# private S=a\n"));
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(strings_read_as_make_reads_them),
        cmocka_unit_test(only_a_marked_comment_holds_a_setting),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
