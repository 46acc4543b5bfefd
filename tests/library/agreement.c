/*
 * The same random answers, on random rules of each language, give the same files through the
 * library, the server and a batch run. `library-agreement FIRST COUNT` runs other seeds.
 */
#include "common/process.h"
#include "compiler/cdl/cdl.h"
#include "compiler/cml2/cml2.h"
#include "compiler/kconfig/kconfig.h"
#include "interpreter/library/cml.h"
#include "tests/property/random_cdl.h"
#include "tests/property/random_kconfig.h"
#include "tests/property/random_rules.h"
#include "tests/support/support.h"
#include "tests/unit/unit.h"

#include <stdlib.h>

enum { STEPS = 16 };

static const struct {
    cml_output output;
    const char *option;
    const char *lead; /* of the path */
} outputs[] = {{CML_CONFIGURATION, "-s", ""},      {CML_MINIMAL, "--minimal", ""},
               {CML_JSON, "--json", ""},           {CML_CMAKE, "--write", "cmake="},
               {CML_VALUES, "--write", "values="}, {CML_MENUS, "--write", "menus="}};

typedef struct {
    FrontEnd *compile;
    const char *(*make_rules)(Arena *arena, uint64_t *dice, const char *padding);
    uint64_t seed;
    uint64_t count;
    unsigned compared;
    unsigned accepted;
    unsigned refused;
} Run;

/* One rule set, and what the other two are to be given as the library is given its answers. */
typedef struct {
    Arena *arena;
    Run *run;
    uint64_t dice;
    const char *rules;
    const char *rulebase;
    const char *folder;
    cml_session *session;
    Strings questions;
    Buffer requests;
    Buffer verdicts; /* for each request, whether it must be an error: E or - */
    Strings settings;
} Trial;

static void expect(Trial *trial, cml_status status, const char *members)
{
    buffer_format(&trial->requests, "{\"version\": 3, %s}\n", members);
    buffer_put(&trial->verdicts, status == CML_DONE ? '-' : 'E');
    *(status == CML_DONE ? &trial->run->accepted : &trial->run->refused) += 1;
}

/* A batch run cannot undo, so it is never given what the others take back. */
static void keep_or_undo(Trial *trial, cml_status status, const char *setting)
{
    if (status == CML_DONE && support_roll(&trial->dice, 6) == 0)
        expect(trial, cml_undo(trial->session), "\"undo\": true");
    else if (status == CML_DONE)
        array_push(trial->arena, &trial->settings, setting);
}

static void answer(Trial *trial, const char *name)
{
    static const char *const values[][2] = {{"n", "false"}, {"y", "true"}, {"y", "true"},
                                            {"m", "\"m\""}, {"0", "0"},    {"1", "1"},
                                            {"3", "3"},     {"7", "7"}};
    const char *type = cml_symbol_type(trial->session, name);
    const bool is_logical = strcmp(type, "bool") == 0 || strcmp(type, "trit") == 0;
    const char *const *value = values[support_roll(&trial->dice, 4) + (is_logical ? 0 : 4)];
    const cml_status status = cml_answer(trial->session, name, value[0]);
    expect(trial, status, string_format(trial->arena, "\"set\": {\"%s\": %s}", name, value[1]));
    keep_or_undo(trial, status, string_format(trial->arena, "--set=%s=%s", name, value[0]));
}

static void reset(Trial *trial, const char *name)
{
    const cml_status status = cml_reset(trial->session, name);
    expect(trial, status, string_format(trial->arena, "\"reset\": [\"%s\"]", name));
    keep_or_undo(trial, status, string_format(trial->arena, "--reset=%s", name));
}

static const char *path_of(const Trial *trial, const char *who, size_t output)
{
    return string_format(trial->arena, "%s/%s-%zu", trial->folder, who, output);
}

/* Returns what it prints. */
static const char *run_program(const Trial *trial, const char *mode, const Strings *settings,
                               const char *input)
{
    Arena *arena = trial->arena;
    Strings words = {0};
    array_push(arena, &words, CMLCONFIGURE);
    array_push(arena, &words, mode);
    array_push(arena, &words, trial->rulebase);
    for (size_t at = 0; at < COUNT_OF(outputs); at++) {
        array_push(arena, &words, outputs[at].option);
        array_push(arena, &words,
                   string_format(arena, "%s%s", outputs[at].lead, path_of(trial, mode, at)));
    }
    array_each (const char *const, setting, settings)
        array_push(arena, &words, *setting);
    array_push(arena, &words, NULL);
    Buffer printed = {.arena = arena};
    Buffer errors = {.arena = arena};
    if (process_run(arena, (ProcessSetup){.words = words.items}, input, &printed, &errors))
        fail_msg("seed %llu: %s: %s", (unsigned long long)trial->run->seed, mode,
                 buffer_text(&errors));
    return buffer_text(&printed);
}

static const char *verdicts_of(Arena *arena, const char *replies)
{
    Buffer verdicts = {.arena = arena};
    for (const char *end; (replies = strchr(replies, '\n')) && (end = strchr(++replies, '\n'));) {
        const char *error = strstr(replies, "\"error\": [");
        buffer_put(&verdicts, error && error < end ? 'E' : '-');
    }
    return buffer_text(&verdicts);
}

static const char *contents_of(Arena *arena, const char *path)
{
    Buffer bytes = {.arena = arena};
    assert_int_equal(source_read_bytes(path, &bytes), 0);
    return bytes.items;
}

static void require_same(Trial *trial, const char *mode, const char *wanted, const char *got)
{
    if (strcmp(wanted, got) == 0)
        return;
    fprintf(stderr, "%s\n%s\nThe library:\n%s\ncmlconfigure %s:\n%s\n", trial->rules,
            buffer_text(&trial->requests), wanted, mode, got);
    fail_msg("seed %llu", (unsigned long long)trial->run->seed);
}

static void compare(Trial *trial)
{
    Arena *arena = trial->arena;
    static const char *const modes[] = {"--serve", "-b"};
    expect(trial, CML_DONE, "\"save\": null");
    const char *replies =
        run_program(trial, modes[0], &(Strings){0}, buffer_text(&trial->requests));
    run_program(trial, modes[1], &trial->settings, "");
    require_same(trial, modes[0], buffer_text(&trial->verdicts), verdicts_of(arena, replies));
    for (size_t at = 0; at < COUNT_OF(outputs); at++) {
        const char *path = path_of(trial, "library", at);
        assert_int_equal(cml_save(trial->session, outputs[at].output, path), CML_DONE);
        for (size_t mode = 0; mode < COUNT_OF(modes); mode++)
            require_same(trial, modes[mode], contents_of(arena, path),
                         contents_of(arena, path_of(trial, modes[mode], at)));
    }
    trial->run->compared++;
}

static void close_session(void *session)
{
    cml_close(session);
}

static void run_trial(Arena *arena, void *context)
{
    Run *run = context;
    const Buffer empty = {.arena = arena};
    Trial trial = {arena, run, run->seed * 0x9e3779b97f4a7c15U, .requests = empty,
                   .verdicts = empty};
    const char *rules = trial.rules = run->make_rules(arena, &trial.dice, NULL);
    const Buffer file = support_compile_to_file(
        arena, run->compile, support_file(arena, rules, strlen(rules)), &(Buffer){.arena = arena});
    if (file.count == 0)
        return;
    trial.rulebase = support_file(arena, file.items, file.count);
    trial.folder = support_folder(arena);
    assert_int_equal(cml_open(trial.rulebase, 0, &trial.session), CML_DONE);
    arena_defer(arena, close_session, trial.session);
    const char *name;
    for (size_t at = 0; (name = cml_symbol_at(trial.session, at)); at++)
        if (cml_symbol_flags(trial.session, name) & CML_QUESTION)
            array_push(arena, &trial.questions, name);
    for (int step = 0; step < STEPS && trial.questions.count > 0; step++) {
        name = trial.questions.items[support_roll(&trial.dice, trial.questions.count)];
        (support_roll(&trial.dice, 8) == 0 ? reset : answer)(&trial, name);
    }
    /* Some rule sets have no configuration at all. */
    if (cml_save(trial.session, CML_CONFIGURATION, path_of(&trial, "library", 0)) != CML_REFUSED)
        compare(&trial);
}

static void all_three_agree(void **state)
{
    Run *run = *state;
    for (const uint64_t end = run->seed + run->count; run->seed < end; run->seed++)
        assert_null(arena_guard(run_trial, run));
    print_message("%u rule sets, %u requests done, %u refused\n", run->compared, run->accepted,
                  run->refused);
    assert_true(run->compared > run->count / 3 && run->accepted > 4 * run->compared &&
                run->refused > 0);
}

static const char *random_cml2(Arena *arena, uint64_t *dice, const char *padding)
{
    return buffer_text(&random_rules(arena, dice, (RandomStyle){true, padding})->text);
}

int main(int argc, char **argv)
{
    const uint64_t seed = argc > 1 ? strtoull(argv[1], NULL, 10) : 1;
    const uint64_t count = argc > 2 ? strtoull(argv[2], NULL, 10) : 12;
    Run cml2 = {cml2_compile, random_cml2, seed, .count = count};
    Run kconfig = {kconfig_compile, random_kconfig, seed, .count = count};
    Run cdl = {cdl_compile, random_cdl, seed, .count = count};
    const struct CMUnitTest tests[] = {
        {"cml2", all_three_agree, .initial_state = &cml2},
        {"kconfig", all_three_agree, .initial_state = &kconfig},
        {"cdl", all_three_agree, .initial_state = &cdl},
    };
    return _cmocka_run_group_tests("agreement", tests, HAVE_CDL ? 3 : 2, NULL, NULL);
}
