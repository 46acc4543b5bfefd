/* What transcripts cannot reach. This program's own fsync() and rename() watch the module. */
#include "common/output.h"
#include "tests/unit/unit.h"

#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <unistd.h>

static char calls[32]; /* f for flushing a file, d for a folder, r for renaming */
static const char *unrenamable;

static void record(char call)
{
    calls[strnlen(calls, sizeof calls - 2)] = call;
}

/* NOLINTBEGIN(readability-inconsistent-declaration-parameter-name): the library's are reserved */

int fsync(int descriptor)
{
    struct stat status;
    record(fstat(descriptor, &status) == 0 && S_ISDIR(status.st_mode) ? 'd' : 'f');
    return 0;
}

int rename(const char *from, const char *to)
{
    record('r');
    errno = EIO;
    return unrenamable && strcmp(to, unrenamable) == 0 ? -1
                                                       : renameat(AT_FDCWD, from, AT_FDCWD, to);
}

/* NOLINTEND(readability-inconsistent-declaration-parameter-name) */

/* One file for each letter of `names`, all with the same contents. */
static Outputs files_holding(Arena *arena, const char *names, const char *contents)
{
    Outputs outputs = {.arena = arena};
    for (; *names; names++)
        buffer_add(output_add(&outputs, arena_copy(arena, names, 1)), contents);
    return outputs;
}

static const char *commit(Outputs outputs)
{
    Buffer messages = {.arena = outputs.arena};
    Diagnostics diagnostics = diagnostics_into(&messages);
    memset(calls, 0, sizeof calls);
    const bool written = output_commit(&outputs, &diagnostics);
    assert_int_equal(written, messages.count == 0);
    return buffer_text(&messages);
}

static bool would_change(Outputs outputs)
{
    return output_would_change(&outputs);
}

/* Empties the folder, and returns how many names were in it. */
static int remove_all(void)
{
    int count = 0;
    DIR *folder = opendir(".");
    for (const struct dirent *entry; folder && (entry = readdir(folder));)
        count += remove(entry->d_name) == 0;
    if (folder)
        closedir(folder);
    return count;
}

UNIT_TEST(asking_what_would_change_writes_nothing)
{
    assert_true(would_change(files_holding(arena, "a", "")));
    assert_false(would_change(files_holding(arena, "-", "text")));
    assert_string_equal(commit(files_holding(arena, "a", "text")), "");
    assert_true(would_change(files_holding(arena, "a", "test")));
    assert_true(would_change(files_holding(arena, "ab", "text")));
    assert_false(would_change(files_holding(arena, "a-a", "text")));
    assert_int_equal(remove_all(), 1);
}

UNIT_TEST(only_durable_outputs_are_flushed)
{
    Outputs outputs = files_holding(arena, "ab", "old");
    assert_string_equal(commit(outputs), "");
    assert_string_equal(calls, "rr");

    outputs = files_holding(arena, "ab", "new");
    outputs.durable = true;
    output_add_folder(&outputs, "folder");
    assert_string_equal(commit(outputs), "");
    assert_string_equal(calls, "dffrdrd");
    assert_int_equal(remove_all(), 3);
}

UNIT_TEST(a_failed_rename_puts_the_earlier_files_back)
{
    struct stat before;
    struct stat after;
    assert_string_equal(commit(files_holding(arena, "acd", "old")), "");
    assert_int_equal(stat("a", &before), 0);

    Outputs outputs = files_holding(arena, "abcd", "new");
    output_add_folder(&outputs, "new/folder");
    unrenamable = "c";
    assert_non_null(strstr(commit(outputs), "cannot write c: "));
    unrenamable = NULL;
    assert_false(would_change(files_holding(arena, "acd", "old")));
    assert_int_equal(stat("a", &after), 0);
    assert_int_equal(after.st_ino, before.st_ino);
    assert_int_equal(remove_all(), 3);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(asking_what_would_change_writes_nothing),
        cmocka_unit_test(only_durable_outputs_are_flushed),
        cmocka_unit_test(a_failed_rename_puts_the_earlier_files_back),
    };
    char folder[] = "/tmp/cml-output-XXXXXX";
    if (!mkdtemp(folder) || chdir(folder) != 0)
        return EXIT_FAILURE;
    const int failures = cmocka_run_group_tests(tests, NULL, NULL);
    return rmdir(folder) != 0 || failures > 0;
}
