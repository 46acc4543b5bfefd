/* cmlcheck: proves rulebases sound, or reports where they are not. */
#include "common/output.h"
#include "common/program.h"
#include "interpreter/check/baseline.h"
#include "interpreter/check/dimacs.h"
#include "interpreter/check/report.h"
#include "interpreter/check/run.h"
#include "interpreter/check/sarif.h"

#include <signal.h>
#include <string.h>
#include <unistd.h>

enum { ONLY = 1, PATH, BASELINE, WITNESSES, JSON, SARIF, DIMACS, TIME_LIMIT, THREADS };
enum { USUAL_SECONDS = 10, MOST_SECONDS = 1000000, MOST_THREADS = 64 };

#define KINDS "void, unmet, undefined, ignored, dead, forced or default"

static const Option options[] = {
    {ONLY, "", "only", "KIND,...", "look only for " KINDS},
    {PATH, "", "path", "PREFIX", "look only at the rules in this file or folder"},
    {BASELINE, "", "baseline", "FILE", "report only what is not in this earlier --json"},
    {WITNESSES, "", "witnesses", "DIR", "save a configuration that shows each unmet select"},
    {JSON, "", "json", "FILE", "write the findings as JSON too"},
    {SARIF, "", "sarif", "FILE", "write them as SARIF too, for code review tools"},
    {DIMACS, "", "dimacs", "FILE", "export the rules as CNF; given alone, check nothing"},
    {TIME_LIMIT, "", "time-limit", "SECONDS", "leave a question undecided after this long (10)"},
    {THREADS, "j", NULL, "N", "use so many threads (2, on large rules)"},
};

static const Usage usage = {
    "[options] [RULEBASE...]",
    "Finds the mistakes in rulebases (rules.out). A symbol is dead only if it is dead in all.",
    options, COUNT_OF(options)};

typedef struct {
    RunOptions run;
    Strings rulebases;
    Strings paths;
    const char *given[THREADS + 1]; /* each option's latest argument, or NULL */
} Job;

static atomic_bool should_stop;
static atomic_int interruption; /* the signal, or zero */

static void on_interruption(int signal_number)
{
    interruption = signal_number;
    should_stop = true;
}

/* The first signal ends the checks, so that their findings are saved. A second ends the program. */
static void catch_interruptions(void)
{
    static const int signals[] = {SIGINT, SIGTERM, SIGHUP};
    const struct sigaction once = {.sa_handler = on_interruption,
                                   .sa_flags = (int)(SA_RESETHAND | SA_RESTART)};
    for (size_t at = 0; at < COUNT_OF(signals); at++) {
        struct sigaction present;
        if (sigaction(signals[at], NULL, &present) == 0 && present.sa_handler != SIG_IGN)
            sigaction(signals[at], &once, NULL);
    }
}

static bool want_kinds(Job *job, const char *list, Diagnostics *diagnostics)
{
    for (;; list++) {
        const char *name = arena_copy(diagnostics->arena, list, strcspn(list, ","));
        if (finding_kind_named(name) == FINDING_KIND_COUNT) {
            diagnostics_error(diagnostics, NOWHERE, "--only takes " KINDS ", not '%s'", name);
            return false;
        }
        job->run.wanted[finding_kind_named(name)] = true;
        list += strlen(name);
        if (!*list)
            return true;
    }
}

static bool read_options(Job *job, const Arguments *arguments, Diagnostics *diagnostics)
{
    uint64_t seconds = USUAL_SECONDS;
    uint64_t threads = 0;
    array_each (const Argument, argument, arguments) {
        const int id = argument->id;
        const char *value = job->given[id] = argument->value;
        if (id == OPTION_OPERAND || id == PATH)
            array_push(diagnostics->arena, id == PATH ? &job->paths : &job->rulebases, value);
        if ((id == ONLY && !want_kinds(job, value, diagnostics)) ||
            (id == TIME_LIMIT &&
             !options_number("--time-limit", value, 1, MOST_SECONDS, &seconds, diagnostics)) ||
            (id == THREADS && !options_number("-j", value, 1, MOST_THREADS, &threads, diagnostics)))
            return false;
    }
    if (job->rulebases.count == 0)
        array_push(diagnostics->arena, &job->rulebases, "rules.out");
    job->run.seconds = (unsigned)seconds;
    job->run.threads = (uint32_t)threads;
    for (FindingKind kind = 0; kind < FINDING_KIND_COUNT; kind++)
        job->run.wanted[kind] |= !job->given[ONLY];
    if (job->given[DIMACS] && job->rulebases.count > 1)
        diagnostics_error(diagnostics, NOWHERE, "--dimacs exports one rulebase at a time");
    return diagnostics->errors == 0;
}

static bool spares(const Job *job, const char *input, const char *role, Diagnostics *diagnostics)
{
    for (int id = JSON; id <= DIMACS && input && strcmp(input, "-") != 0; id++) {
        if (job->given[id] && output_same_file(diagnostics->arena, job->given[id], input)) {
            diagnostics_error(diagnostics, NOWHERE, "%s is the %s, and would be overwritten",
                              job->given[id], role);
            return false;
        }
    }
    return true;
}

static bool spares_inputs(const Job *job, Diagnostics *diagnostics)
{
    array_each (const char *const, path, &job->rulebases)
        if (!spares(job, *path, "rulebase", diagnostics))
            return false;
    return spares(job, job->given[BASELINE], "baseline", diagnostics);
}

static bool load_baseline(const char *path, Ledger *ledger)
{
    int error;
    const Source *source = source_read(ledger->arena, path, &error);
    Findings baseline = {0};
    if (!source)
        diagnostics_error(ledger->diagnostics, NOWHERE, "cannot read the baseline %s: %s", path,
                          source_error_text(error));
    if (!source || !baseline_read(ledger->arena, source, &baseline, ledger->diagnostics))
        return false;
    ledger_add_baseline(ledger, &baseline);
    return true;
}

static bool save(const Job *job, const Ledger *ledger)
{
    const char *const *given = job->given;
    Outputs outputs = {.arena = ledger->arena};
    if (given[WITNESSES])
        output_add_folder(&outputs, given[WITNESSES]);
    array_each (const Finding, finding, &ledger->reported)
        if (finding->witness_path)
            buffer_add(output_add(&outputs, finding->witness_path), finding->witness);
    if (given[JSON])
        report_json(&ledger->reported, should_stop, output_add(&outputs, given[JSON]));
    if (given[SARIF])
        sarif_write(&ledger->reported, should_stop, output_add(&outputs, given[SARIF]));
    if (given[DIMACS] && !should_stop)
        dimacs_write(ledger->rulebases->items[0], output_add(&outputs, given[DIMACS]));
    return output_commit(&outputs, ledger->diagnostics);
}

static bool only_exports(const Job *job)
{
    for (int id = ONLY; id < DIMACS; id++)
        if (job->given[id])
            return false;
    return job->given[DIMACS] != NULL;
}

static bool check(Job *job, Ledger *ledger)
{
    Diagnostics *diagnostics = ledger->diagnostics;
    const char *baseline = job->given[BASELINE];
    if ((baseline && !load_baseline(baseline, ledger)) || !ledger_narrow(ledger, &job->paths))
        return false;
    diagnostics->unlimited = true;
    job->run.shows_progress = isatty(STDERR_FILENO);
    job->run.stop_flag = &should_stop;
    catch_interruptions();
    if (!run_checks(&job->run, ledger))
        return false;
    if (should_stop)
        diagnostics_error(diagnostics, NOWHERE, "interrupted, so there may be more");
    report_summary(&ledger->reported, baseline != NULL, diagnostics);
    return true;
}

static Status run(Arena *arena, const Arguments *arguments, Diagnostics *diagnostics)
{
    Job job = {0};
    if (!read_options(&job, arguments, diagnostics) || !spares_inputs(&job, diagnostics))
        return STATUS_USAGE;
    Rulebases rulebases;
    Ledger ledger = {arena, diagnostics, &rulebases, .witness_folder = job.given[WITNESSES]};
    if (!rulebases_load(arena, &job.rulebases, &rulebases, diagnostics) ||
        !(only_exports(&job) || check(&job, &ledger)) || !save(&job, &ledger) || should_stop)
        return STATUS_FAILED;
    return ledger.reported.count > 0 ? STATUS_REFUSED : STATUS_DONE;
}

int main(int argc, char **argv)
{
    static const Program program = {"cmlcheck", &usage, run};
    const int status = program_main(&program, argc, argv);
    /* A shell or make stops too only if it sees that the signal ended us. */
    if (interruption)
        raise(interruption);
    return status;
}
