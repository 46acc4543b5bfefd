/* cmlconf: the command line, environment and files of the kernel's conf, on top of a session. */
#include "common/output.h"
#include "interpreter/conf/project.h"
#include "interpreter/conf/questions.h"
#include "interpreter/conf/start.h"
#include "interpreter/conf/store.h"
#include "interpreter/ui/batch.h"

#include <errno.h>
#include <inttypes.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

typedef struct {
    Arena *arena;
    Diagnostics *diagnostics;
    ConfRequest request;
    Store *store;
    const Project *project;
    CommandLine flags;
    Beginning beginning;
    Session *session;
    const Report *loading;
    bool warnings_fail; /* KCONFIG_WERROR */
} Run;

static void announce(const Run *run, const char *what, const char *path)
{
    if (!run->request.is_silent)
        program_print(run->arena, string_format(run->arena, "#\n# %s %s\n#\n", what, path));
}

/* The output is named last, so that it combines with the flags as it would for cmlconfigure. */
static bool read_flags(Run *run)
{
    const bool is_minimal = run->request.mode->ending == END_MINIMAL;
    Strings output = {0};
    array_push(run->arena, &output, is_minimal ? "--minimal" : "-s");
    array_push(run->arena, &output,
               is_minimal ? run->request.mode_file : run->beginning.configuration);
    Arguments flags = {0};
    array_each (const Argument, flag, &run->request.flags)
        array_push(run->arena, &flags, *flag);
    run->flags = (CommandLine){0};
    return options_parse(&command_line_usage, &output, &flags, run->diagnostics) &&
           command_line_read(&run->flags, run->store->rulebase, &flags, run->diagnostics);
}

static bool prepare(Run *run)
{
    run->project = project_of(run->store->rulebase);
    if (run->project->is_early)
        conf_request_take_as_early(&run->request);
    return start_find(&run->beginning, &run->request, run->project, run->diagnostics) &&
           read_flags(run) &&
           start_plan(&run->beginning, &run->request, &run->flags, run->diagnostics);
}

static void load(Run *run)
{
    SessionOptions options = run->flags.options;
    options.rulebase_path = run->store->rulebase_path;
    options.keeps_old |= !conf_variable("KCONFIG_OVERWRITECONFIG", NULL);
    options.expects_unknown = run->warnings_fail && !getenv("KCONFIG_WARN_UNKNOWN_SYMBOLS");
    run->diagnostics->unlimited = options.verbose;
    run->session = session_open(run->arena, run->store->rulebase, options);
    run->loading = settings_apply(run->session, &run->beginning.settings);
}

/* A pipe would be empty the second time, and all its lines lost without a word. */
static bool can_load_again(const Settings *settings)
{
    struct stat status;
    array_each (const Setting, setting, settings)
        if (setting_is_file(setting) &&
            (strcmp(setting->text, "-") == 0 ||
             (stat(setting->text, &status) == 0 && !S_ISREG(status.st_mode))))
            return false;
    return true;
}

/*
 * Loading shows nothing yet, so it can go on while the files of the rules are checked. Returns
 * whether it has; if anything is amiss, that is left for the next attempt to report.
 */
static bool load_early(Run *run)
{
    Messages held = {0};
    Diagnostics recorder = diagnostics_recording(run->arena, &held);
    Run early = *run;
    early.diagnostics = &recorder;
    if (!prepare(&early) || held.count > 0 || !can_load_again(&early.beginning.settings))
        return false;
    early.diagnostics = run->diagnostics;
    *run = early;
    load(run);
    return true;
}

static bool open_session(Run *run, bool reprobes)
{
    if (!store_begin_update(run->store, reprobes))
        return false;
    const ConfRequest request = run->request;
    const Rulebase *loaded = load_early(run) ? run->store->rulebase : NULL;
    if (!store_end_update(run->store))
        return false;
    if (loaded == run->store->rulebase)
        return true;
    run->request = request;
    if (!prepare(run))
        return false;
    load(run);
    return true;
}

static bool rests_on_probe(const Session *session, SymbolId symbol)
{
    Arena *arena = arena_child(session->arena);
    const Reason explanation = session_explain(session, arena, symbol);
    const bool rests = array_last(&explanation.beneath).kind == REASON_PROBES;
    arena_free(arena);
    return rests;
}

/* The cache cannot know all that a command depends on, so no line is lost on its word alone. */
static bool doubts_probes(const Run *run)
{
    if (run->store->has_probed || run->store->cache->probes.count == 0 ||
        !can_load_again(&run->beginning.settings))
        return false;
    array_each (const SymbolId, symbol, build_unmet_lines(run->session))
        if (rests_on_probe(run->session, *symbol))
            return true;
    return false;
}

/* A value that the rules do not allow just now is no fault of the file, and conf lets it pass. */
static bool has_faulty_lines(const Run *run)
{
    array_each (const Event, event, &run->loading->events) {
        const WarningKind kind = event->reason.warning;
        if (event->severity != SEVERITY_WARNING || !warning_kind_is_of_reading(kind))
            continue;
        if (kind != WARNING_SET_TWICE || !run->project->allows_repeats)
            return true;
    }
    return false;
}

static bool report_loading(const Run *run)
{
    if (run->beginning.is_random)
        printf("KCONFIG_SEED=0x%" PRIX64 "\n", run->beginning.seed);
    if (run->beginning.is_fallback)
        announce(run, "using defaults found in", run->beginning.loaded);
    fflush(stdout);
    if (batch_print(run->session, run->loading, run->diagnostics) != STATUS_DONE)
        return false;
    if (!run->warnings_fail || !has_faulty_lines(run))
        return true;
    diagnostics_error(run->diagnostics, NOWHERE, "KCONFIG_WERROR makes those warnings fatal");
    return false;
}

/* Returns only if it cannot. */
static bool hand_over(const Run *run)
{
    Arena *arena = run->arena;
    Strings words = store_program(arena, "CMLCONFIGURE", "cmlconfigure");
    array_push(arena, &words, run->request.mode->front_end);
    if (run->session->options.keeps_old)
        array_push(arena, &words, "--keep-old");
    if (run->beginning.loaded)
        array_push(arena, &words, string_format(arena, "-i%s", run->beginning.loaded));
    array_each (const char *const, word, &run->request.flag_words)
        array_push(arena, &words, *word);
    array_push(arena, &words, string_format(arena, "-s%s", run->beginning.configuration));
    array_push(arena, &words, run->store->rulebase_path);
    char **copies = arena_new(arena, char *, words.count + 1);
    for (uint32_t at = 0; at < words.count; at++)
        copies[at] = arena_string(arena, words.items[at]);
    fflush(stdout);
    execvp(words.items[0], copies);
    diagnostics_error(run->diagnostics, NOWHERE, "cannot run %s: %s", words.items[0],
                      strerror(errno));
    return false;
}

static bool succeeds(const Run *run, const Report *report)
{
    return batch_print(run->session, report, run->diagnostics) == STATUS_DONE;
}

/* A file is written by putting a new one in its place. */
static ino_t identity_of(const char *path)
{
    struct stat status;
    return stat(path, &status) == 0 ? status.st_ino : 0;
}

static bool save_configuration(const Run *run, bool *has_changed)
{
    const char *path = run->beginning.configuration;
    Outputs folder = {.arena = run->arena};
    output_add_folder(&folder, source_path_beside(run->arena, path, "."));
    const ino_t before = identity_of(path);
    if (!output_commit(&folder, run->diagnostics) ||
        !succeeds(run, session_save(run->session, NULL, SAVE_AND_END)))
        return false;
    *has_changed = identity_of(path) != before;
    announce(run, *has_changed ? "configuration written to" : "No change to", path);
    return true;
}

/* What -w writes is not the configuration that the build reads. */
static Syncing syncing_of(const Run *run)
{
    return run->store->has_build && !run->request.output ? run->project->syncing : SYNCS_NEVER;
}

static bool sync_build(const Run *run)
{
    const bool saves = run->request.mode->ending != END_SYNC || run->request.output ||
                       !conf_variable("KCONFIG_NOSILENTUPDATE", NULL);
    bool has_changed;
    if (syncing_of(run) == SYNCS_NEVER)
        return !saves || save_configuration(run, &has_changed);
    const BuildPaths paths = store_build_paths(run->store);
    return succeeds(run, build_outdate(run->session, &paths)) &&
           (!saves || save_configuration(run, &has_changed)) &&
           succeeds(run, build_update(run->session, &paths));
}

static bool save(const Run *run)
{
    const Syncing syncing = syncing_of(run);
    if (syncing == SYNCS_ALWAYS)
        return sync_build(run);
    bool has_changed;
    if (!save_configuration(run, &has_changed))
        return false;
    if (syncing == SYNCS_UNKNOWN || syncing == SYNCS_NEVER)
        return true;
    const BuildPaths paths = store_build_paths(run->store);
    if (access(paths.for_make, F_OK) != 0)
        return syncing != SYNCS_IF_MISSING || succeeds(run, build_update(run->session, &paths));
    /* Times alone could make the two look alike, after two runs within one tick of the clock. */
    return !has_changed || succeeds(run, build_outdate(run->session, &paths));
}

static bool may_sync(const Run *run)
{
    const Rulebase *rulebase = run->session->rulebase;
    if (syncing_of(run) == SYNCS_UNKNOWN) {
        diagnostics_error(
            run->diagnostics, NOWHERE,
            "--syncconfig cannot write the files that a build of the dialect %s reads",
            rulebase_name(rulebase, rulebase->heading.dialect));
        return false;
    }
    if (!conf_variable("KCONFIG_NOSILENTUPDATE", NULL) ||
        (build_loaded_exactly(run->session) && !run->beginning.is_fallback &&
         !session_has_unsaved_changes(run->session)))
        return true;
    diagnostics_error(run->diagnostics, NOWHERE,
                      "%s needs an update, which KCONFIG_NOSILENTUPDATE leaves to oldconfig",
                      run->beginning.configuration);
    return false;
}

static bool configure(Run *run)
{
    const ConfMode *mode = run->request.mode;
    const CommandLine *flags = &run->flags;
    const bool has_loaded = run->beginning.loaded != NULL;
    if (mode->ending == END_HAND_OVER)
        return hand_over(run);
    if (!report_loading(run) || (mode->ending == END_SYNC && !may_sync(run)))
        return false;
    if (mode->asking != ASK_NOTHING &&
        !questions_ask(run->session, mode->asking == ASK_ALL, has_loaded, run->diagnostics))
        return false;
    if ((flags->list || flags->why.count > 0) &&
        batch_inquire(run->session, flags->list, &flags->why, run->diagnostics) != STATUS_DONE)
        return false;
    /* All that saving warns of is an unmet dependency. */
    run->session->options.strict |= run->warnings_fail;
    switch (mode->ending) {
    case END_SAVE:
        return save(run);
    case END_SYNC:
        return sync_build(run);
    case END_MINIMAL:
        return succeeds(run, session_save(run->session, NULL, SAVE_AND_END));
    default:
        questions_list_new(run->session, mode->ending == END_EXPLAIN_NEW, has_loaded, run->arena);
        return true;
    }
}

static Status run_conf(Arena *arena, const Arguments *arguments, Diagnostics *diagnostics)
{
    Run run = {arena, diagnostics, .warnings_fail = getenv("KCONFIG_WERROR") != NULL};
    if (!conf_request_read(&run.request, arguments, diagnostics))
        return STATUS_USAGE;
    run.store = store_open(&run.request, diagnostics);
    if (!run.store)
        return STATUS_FAILED;
    if (run.request.mode->ending == END_COMPILED)
        return store_update(run.store, run.request.reprobes) ? STATUS_DONE : STATUS_FAILED;
    if (!open_session(&run, run.request.reprobes) ||
        (doubts_probes(&run) && !open_session(&run, true)))
        return STATUS_FAILED;
    return configure(&run) ? STATUS_DONE : STATUS_FAILED;
}

/* conf has one status for every failure. */
int main(int argc, char **argv)
{
    static const Program program = {"cmlconf", &conf_usage, run_conf};
    return program_main(&program, argc, argv) == STATUS_DONE ? STATUS_DONE : STATUS_FAILED;
}
