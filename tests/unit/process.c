#include "common/process.h"
#include "tests/unit/unit.h"

#include <errno.h>
#include <signal.h>
#include <unistd.h>

#define SHELL(command)                                                                             \
    .words = (const char *const[])                                                                 \
    {                                                                                              \
        "sh", "-c", (command), NULL                                                                \
    }

static const char *failure_of(Arena *arena, ProcessSetup setup)
{
    return process_run(arena, setup, NULL, NULL, NULL);
}

UNIT_TEST(each_way_of_failing_is_told)
{
    assert_null(failure_of(arena, (ProcessSetup){SHELL("exit 0")}));
    assert_string_equal(failure_of(arena, (ProcessSetup){SHELL("exit 3")}), "failed with status 3");
    assert_string_equal(failure_of(arena, (ProcessSetup){SHELL("kill -9 $$")}),
                        "was ended by signal 9");
    assert_string_equal(failure_of(arena, (ProcessSetup){SHELL("exec sleep 600"), .seconds = 1}),
                        "took longer than the limit of 1 seconds");
    assert_string_equal(
        failure_of(arena, (ProcessSetup){.words = (const char *const[]){"/no/such", NULL}}),
        "cannot be run: No such file or directory");
}

UNIT_TEST(an_ignored_sigchld_hides_no_status)
{
    signal(SIGCHLD, SIG_IGN);
    assert_string_equal(failure_of(arena, (ProcessSetup){SHELL("exit 3")}), "failed with status 3");
    signal(SIGCHLD, SIG_IGN);
    assert_null(failure_of(arena, (ProcessSetup){SHELL("exit 0")}));
}

UNIT_TEST(more_than_a_pipe_holds_goes_both_ways)
{
    Buffer input = {.arena = arena};
    Buffer output = {.arena = arena};
    Buffer errors = {.arena = arena};
    buffer_repeat(&input, 'x', 1 << 20);
    const ProcessSetup setup = {SHELL("cat; echo $ONLY >&2"),
                                .environment = (const char *const[]){"ONLY=this", NULL}};
    assert_null(process_run(arena, setup, buffer_text(&input), &output, &errors));
    assert_string_equal(buffer_text(&output), buffer_text(&input));
    assert_string_equal(buffer_text(&errors), "this\n");
}

UNIT_TEST(a_helper_answers_one_request_after_another)
{
    Process *helper =
        process_start(arena, &(ProcessSetup){SHELL("while read -r word; do echo \"<$word>\"; done"),
                                             .input = REDIRECT_PIPE, .output = REDIRECT_PIPE});
    Buffer answers = {.arena = arena};
    assert_true(process_write(helper, "one\n", NULL) &&
                process_read(helper, STDOUT_FILENO, &answers));
    assert_true(process_write(helper, "two\n", NULL) &&
                process_read(helper, STDOUT_FILENO, &answers));
    assert_string_equal(buffer_text(&answers), "<one>\n<two>\n");
    assert_true(process_wait(helper));
    assert_false(process_write(helper, "three\n", NULL));
}

UNIT_TEST(a_helper_is_read_from_while_it_is_written_to)
{
    Process *helper = process_start(
        arena, &(ProcessSetup){SHELL("exec cat"), .input = REDIRECT_PIPE, .output = REDIRECT_PIPE});
    Buffer input = {.arena = arena};
    Buffer output = {.arena = arena};
    buffer_repeat(&input, 'x', 1 << 20);
    assert_true(process_write(helper, buffer_text(&input), &output));
    while (output.count < input.count)
        assert_true(process_read(helper, STDOUT_FILENO, &output));
    assert_string_equal(buffer_text(&output), buffer_text(&input));
}

UNIT_TEST(a_program_ends_with_its_arena)
{
    Arena *scope = arena_child(arena);
    const pid_t id = process_start(scope, &(ProcessSetup){SHELL("exec sleep 600")})->id;
    assert_int_equal(kill(id, 0), 0);
    arena_free(scope);
    assert_true(kill(id, 0) != 0 && errno == ESRCH);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(each_way_of_failing_is_told),
        cmocka_unit_test(an_ignored_sigchld_hides_no_status),
        cmocka_unit_test(more_than_a_pipe_holds_goes_both_ways),
        cmocka_unit_test(a_helper_answers_one_request_after_another),
        cmocka_unit_test(a_helper_is_read_from_while_it_is_written_to),
        cmocka_unit_test(a_program_ends_with_its_arena),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
