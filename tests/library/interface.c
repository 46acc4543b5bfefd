/* What libcml(3) says, of the shared library. */
#include "common/process.h"
#include "compiler/kconfig/kconfig.h"
#include "interpreter/library/cml.h"
#include "tests/support/support.h"
#include "tests/unit/unit.h"

#include <locale.h>
#include <stdlib.h>

static void close_session(void *session)
{
    cml_close(session);
}

static cml_session *open_rules(Arena *arena, const char *path, unsigned flags)
{
    cml_session *session;
    assert_int_equal(cml_open(path, flags, &session), CML_DONE);
    arena_defer(arena, close_session, session);
    return session;
}

static Buffer contents_of(Arena *arena, const char *path)
{
    Buffer bytes = {.arena = arena};
    assert_int_equal(source_read_bytes(path, &bytes), 0);
    return bytes;
}

static const char *saved_by(Arena *arena, cml_session *session, cml_output output)
{
    const char *path = support_file(arena, "", 0);
    assert_int_equal(cml_save(session, output, path), CML_DONE);
    return contents_of(arena, path).items;
}

static void assert_says(cml_session *session, const char *words)
{
    if (!strstr(cml_message(session), words))
        fail_msg("'%s' is not in: %s", words, cml_message(session));
}

UNIT_TEST(a_session_that_does_not_open_says_why_and_does_nothing)
{
    const char *const cases[][2] = {{"missing", "cannot read the rulebase missing"},
                                    {"saved.config", "saved.config: this is not a rulebase"},
                                    {NULL, "no rulebase"}};
    for (size_t at = 0; at < COUNT_OF(cases); at++) {
        cml_session *session;
        assert_int_equal(cml_open(cases[at][0], 0, &session), CML_FAILED);
        arena_defer(arena, close_session, session);
        assert_int_equal(cml_answer(session, "NET", "y"), CML_FAILED);
        assert_null(cml_symbol_at(session, 0));
        assert_null(cml_entry_kind(session, 0));
        assert_says(session, cases[at][1]);
        assert_string_equal(cml_reason_severity(cml_reason_beneath(cml_report(session), 0)),
                            "error");
    }
    cml_session *session;
    assert_int_equal(cml_open("rules.out", 2, &session), CML_FAILED);
    cml_close(session);
}

UNIT_TEST(a_rulebase_in_memory_is_copied)
{
    const Buffer bytes = contents_of(arena, "rules.out");
    cml_session *session;
    assert_int_equal(cml_open_memory(bytes.items, bytes.count - 1, 0, &session), CML_FAILED);
    assert_says(session, "damaged");
    cml_close(session);
    assert_int_equal(cml_open_memory(bytes.items, bytes.count, 0, &session), CML_DONE);
    memset(bytes.items, 0, bytes.count);
    assert_string_equal(cml_entry_help(session, cml_symbol_entry(session, "CRYPTO")),
                        "Adds 90 KB.");
    cml_close(session);
}

UNIT_TEST(symbols_can_be_read)
{
    cml_session *session = open_rules(arena, "rules.out", 0);
    size_t count = 0;
    for (; cml_symbol_at(session, count); count++)
        assert_non_null(cml_symbol_value(session, cml_symbol_at(session, count)));
    assert_int_equal(count, 11);
    assert_string_equal(cml_symbol_type(session, "CONFIG_PORT"), "decimal");
    assert_string_equal(cml_symbol_value(session, "TWICE"), "160");
    assert_int_equal(cml_symbol_flags(session, "TLS"), CML_QUESTION | CML_VISIBLE | CML_SAVED);
    assert_int_equal(cml_symbol_flags(session, "TWICE"), CML_SAVED);
    assert_true(cml_symbol_entry(session, "TWICE") == CML_NONE);
    assert_null(cml_symbol_value(session, "NONESUCH"));

    const char *low;
    const char *high;
    assert_int_equal(cml_symbol_range(session, "PORT", 0, &low, &high), 1);
    assert_string_equal(string_format(arena, "%s-%s", low, high), "1-99");
    assert_int_equal(cml_symbol_range(session, "PORT", 1, &low, &high), 1);
    assert_string_equal(string_format(arena, "%s-%s", low, high), "443-443");
    assert_int_equal(cml_symbol_range(session, "PORT", 2, &low, &high), 0);
}

UNIT_TEST(menus_can_be_walked)
{
    cml_session *session = open_rules(arena, "rules.out", 0);
    const size_t choice = cml_entry_parent(session, cml_symbol_entry(session, "FAST"));
    const size_t port = cml_symbol_entry(session, "PORT");
    assert_string_equal(cml_entry_kind(session, choice), "choice");
    assert_string_equal(cml_entry_prompt(session, choice), "Speed");
    assert_null(cml_entry_symbol(session, choice));
    assert_int_equal(cml_entry_parent(session, choice), 0);
    assert_true(cml_entry_parent(session, 0) == CML_NONE);
    assert_null(cml_entry_prompt(session, CML_NONE));
    assert_string_equal(cml_entry_symbol(session, cml_entry_parent(session, port)), "NET");
    assert_true(cml_entry_is_visible(session, port));
    assert_int_equal(cml_answer(session, "NET", "n"), CML_DONE);
    assert_false(cml_entry_is_visible(session, port));
}

UNIT_TEST(side_effects_are_records_and_can_be_undone)
{
    cml_session *session = open_rules(arena, "rules.out", 0);
    assert_int_equal(cml_answer(session, "TLS", "y"), CML_DONE);
    assert_says(session, "note: CRYPTO=y: required by TLS=y");
    const cml_reason *effects = cml_reason_beneath(cml_report(session), 0);
    const cml_reason *effect = cml_reason_beneath(effects, 0);
    assert_string_equal(cml_reason_kind(effects), "side-effects");
    assert_string_equal(cml_reason_kind(effect), "required");
    assert_string_equal(cml_reason_value(effect), "y");
    assert_string_equal(cml_reason_rule(effect), "require TLS implies CRYPTO");
    assert_string_equal(cml_reason_file(effect), "rules.cml");
    assert_int_equal(cml_reason_line(effect), 14);
    assert_null(cml_reason_beneath(effects, 1));

    assert_int_equal(cml_why(session, cml_reason_symbol(effect)), CML_DONE);
    assert_says(session, "CRYPTO=y: Ciphers (rules.cml:");
    assert_int_equal(cml_reset(session, "TLS"), CML_DONE);
    assert_string_equal(cml_symbol_value(session, "CRYPTO"), "n");
    assert_int_equal(cml_undo(session), CML_DONE);
    assert_string_equal(cml_symbol_value(session, "CRYPTO"), "y");
    assert_int_equal(cml_reset(session, "NAME"), CML_DONE); /* which had no answer */
    assert_int_equal(cml_undo(session), CML_DONE);
    assert_string_equal(cml_symbol_value(session, "CRYPTO"), "y");
    assert_int_equal(cml_undo(session), CML_DONE);
    assert_int_equal(cml_undo(session), CML_FAILED);
}

UNIT_TEST(several_answers_hold_together_or_not_at_all)
{
    cml_session *session = open_rules(arena, "rules.out", 0);
    const char *before = saved_by(arena, session, CML_JSON);
    const char *names[] = {"BOTH", "LEFT", "PORT"};
    assert_int_equal(cml_answer(session, "BOTH", "y"), CML_REFUSED);
    assert_int_equal(cml_answer_all(session, names, (const char *[]){"y", "y", "0"}, 3),
                     CML_REFUSED);
    assert_says(session, "PORT=0 is outside");
    assert_int_equal(cml_answer_all(session, names, (const char *[]){"y", "y", "x"}, 3),
                     CML_REFUSED);
    assert_int_equal(cml_answer_all(session, names, (const char *[]){"y", "y", NULL}, 3),
                     CML_FAILED);
    assert_string_equal(saved_by(arena, session, CML_JSON), before);
    assert_int_equal(cml_answer_all(session, names, (const char *[]){"y", "y", "1"}, 3), CML_DONE);
    assert_string_equal(cml_symbol_value(session, "BOTH"), "y");
    assert_int_equal(cml_undo(session), CML_DONE);
    assert_string_equal(saved_by(arena, session, CML_JSON), before);
}

/* The only other answer of a plan. */
static const char *answer_of_plan(cml_session *session, size_t index)
{
    const cml_reason *plan = cml_reason_beneath(cml_report(session), index);
    assert_string_equal(cml_reason_kind(plan), "plan");
    assert_string_equal(cml_reason_kind(cml_reason_beneath(plan, 0)), "setting");
    assert_string_equal(cml_reason_kind(cml_reason_beneath(plan, 1)), "side-effects");
    return cml_reason_symbol(cml_reason_beneath(plan, 0));
}

UNIT_TEST(any_one_of_the_plans_can_be_applied)
{
    cml_session *session = open_rules(arena, "rules.out", 0);
    const char *names[] = {"BOTH", "LEFT", "RIGHT"};
    const char *values[] = {"y", "n", "n"};
    assert_int_equal(cml_plan(session, names, values, 1, 5), HAVE_SOLVER ? CML_DONE : CML_FAILED);
    if (!HAVE_SOLVER) {
        assert_says(session, "libcadical-dev");
        return;
    }
    const char *first = arena_string(arena, answer_of_plan(session, 0));
    const char *second = arena_string(arena, answer_of_plan(session, 1));
    assert_null(cml_reason_beneath(cml_report(session), 2));
    assert_string_equal(cml_symbol_value(session, "BOTH"), "n");
    assert_int_equal(cml_apply_plan(session, 1), CML_DONE);
    assert_string_equal(cml_symbol_value(session, "BOTH"), "y");
    assert_string_equal(cml_symbol_value(session, second), "y");
    assert_string_equal(cml_symbol_value(session, first), "n");
    assert_int_equal(cml_apply_plan(session, 0), CML_FAILED);
    assert_int_equal(cml_undo(session), CML_DONE);
    assert_string_equal(cml_symbol_value(session, second), "n");
    assert_int_equal(cml_plan(session, names, values, 3, 1), CML_REFUSED);
    assert_says(session, "require BOTH implies LEFT or RIGHT");
}

UNIT_TEST(files_are_loaded_and_saved_with_care)
{
    cml_session *session = open_rules(arena, "rules.out", CML_QUOTE_FOR_MAKE);
    assert_int_equal(cml_load(session, "saved.config"), CML_DONE);
    assert_says(session, "saved.config:3: warning:");
    assert_true(cml_symbol_flags(session, "TLS") & CML_NEW);
    assert_false(cml_symbol_flags(session, "PORT") & CML_NEW);
    assert_int_equal(cml_answer(session, "NAME", "$(TOP)"), CML_DONE);
    assert_non_null(strstr(saved_by(arena, session, CML_CONFIGURATION), "NAME=\"$(TOP)\"\n"));
    assert_int_equal(cml_load(session, "-"), CML_FAILED);
    assert_int_equal(cml_save(session, CML_CONFIGURATION, "-"), CML_FAILED);
    assert_int_equal(cml_save(session, CML_CONFIGURATION, "rules.out"), CML_FAILED);
    assert_int_equal(cml_save(session, CML_MACROS, "saved.config"), CML_FAILED);
    assert_int_equal(cml_save(session, (cml_output)(CML_MENUS + 1), "unwritten"), CML_FAILED);
}

UNIT_TEST(requests_take_old_names)
{
    cml_session *session = open_rules(arena, "rules.out", 0);
    assert_int_equal(cml_answer(session, "CONFIG_CIPHERS", "y"), CML_DONE);
    assert_says(session, "CIPHERS is now CRYPTO");
    assert_string_equal(cml_symbol_value(session, "CRYPTO"), "y");
    assert_int_equal(cml_answer(session, "OFFLINE", "Yes"), CML_DONE);
    assert_says(session, "OFFLINE is now the opposite of NET");
    assert_string_equal(cml_symbol_value(session, "NET"), "n");
    assert_int_equal(cml_why(session, "OFFLINE"), CML_DONE);
    assert_string_equal(cml_reason_symbol(cml_reason_beneath(cml_report(session), 0)), "NET");
    assert_int_equal(cml_answer(session, "OFFLINE", "perhaps"), CML_REFUSED);
    assert_int_equal(cml_reset(session, "OFFLINE"), CML_DONE);
    assert_string_equal(cml_symbol_value(session, "NET"), "y");
}

static void use_c_locale(void *unused)
{
    (void)unused;
    setlocale(LC_ALL, "C");
}

UNIT_TEST(a_decimal_comma_in_the_callers_locale_changes_nothing)
{
    static const char rules[] = "mainmenu \"Espressif IoT Development Framework\"\n"
                                "config GAIN\n float \"Gain\"\n default 1.5\n";
    const Buffer file =
        support_compile_to_file(arena, kconfig_compile, support_file(arena, rules, strlen(rules)),
                                &(Buffer){.arena = arena});
    const char *rulebase = support_file(arena, file.items, file.count);
    const char *folder = support_folder(arena);
    const char *const make[] = {"localedef", "-i",         "de_DE",
                                "-f",        "ISO-8859-1", string_format(arena, "%s/comma", folder),
                                NULL};
    if (process_run(arena, (ProcessSetup){make, .errors = REDIRECT_NULL}, NULL, NULL, NULL))
        skip();
    setenv("LOCPATH", folder, 1);
    assert_non_null(setlocale(LC_NUMERIC, "comma"));
    arena_defer(arena, use_c_locale, NULL);
    cml_session *session = open_rules(arena, rulebase, 0);
    assert_int_equal(cml_answer(session, "GAIN", "2.25"), CML_DONE);
    assert_non_null(strstr(saved_by(arena, session, CML_VALUES), "\"GAIN\": 2.25\n"));
    assert_string_equal(string_format(arena, "%.1f", 0.5), "0,5");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_session_that_does_not_open_says_why_and_does_nothing),
        cmocka_unit_test(a_rulebase_in_memory_is_copied),
        cmocka_unit_test(requests_take_old_names),
        cmocka_unit_test(symbols_can_be_read),
        cmocka_unit_test(menus_can_be_walked),
        cmocka_unit_test(side_effects_are_records_and_can_be_undone),
        cmocka_unit_test(several_answers_hold_together_or_not_at_all),
        cmocka_unit_test(any_one_of_the_plans_can_be_applied),
        cmocka_unit_test(files_are_loaded_and_saved_with_care),
        cmocka_unit_test(a_decimal_comma_in_the_callers_locale_changes_nothing),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
