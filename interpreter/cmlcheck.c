/* cmlcheck: proves a rulebase sound, or reports where it is not. */
#include "common/model/rulebase_file.h"
#include "common/process.h"
#include "interpreter/command_line.h"
#include "interpreter/solver/check.h"
#include "interpreter/solver/dimacs.h"
#include "interpreter/solver/sat.h"

#include <string.h>
#include <unistd.h>

enum { ONLY = 1, WITNESSES, JSON, DIMACS, TIME_LIMIT };
enum { USUAL_SECONDS = 10, MOST_SECONDS = 1000000 };

static const Option options[] = {
    {ONLY, "", "only", "KIND,...", "look only for these: void, dead, forced, unmet, default"},
    {WITNESSES, "", "witnesses", "DIR", "save a configuration that shows each unmet select"},
    {JSON, "", "json", "FILE", "write the findings as JSON too"},
    {DIMACS, "", "dimacs", "FILE", "export the rules as CNF; given alone, check nothing"},
    {TIME_LIMIT, "", "time-limit", "SECONDS", "leave a question undecided after this long (10)"},
};

static const Usage usage = {"[options] [RULEBASE]",
                            "Finds the mistakes in a rulebase (rules.out) with a SAT solver.",
                            options, COUNT_OF(options)};

typedef struct {
    CheckOptions check;
    const char *given[TIME_LIMIT + 1]; /* each option's latest argument, or NULL */
} Job;

static bool want_kind(Job *job, const char *name, Diagnostics *diagnostics)
{
    for (FindingKind kind = 0; kind < FINDING_KIND_COUNT; kind++)
        if (strcmp(name, finding_kind_names[kind]) == 0)
            return job->check.wanted[kind] = true;
    diagnostics_error(diagnostics, NOWHERE,
                      "--only takes void, dead, forced, unmet or default, not '%s'", name);
    return false;
}

static bool want_kinds(Job *job, const char *list, Diagnostics *diagnostics)
{
    for (;; list++) {
        const size_t length = strcspn(list, ",");
        if (!want_kind(job, arena_copy(diagnostics->arena, list, length), diagnostics))
            return false;
        list += length;
        if (!*list)
            return true;
    }
}

static bool read_options(Job *job, const Arguments *arguments, Diagnostics *diagnostics)
{
    uint64_t seconds = USUAL_SECONDS;
    array_each (const Argument, argument, arguments) {
        job->given[argument->id] = argument->value;
        if (argument->id == ONLY && !want_kinds(job, argument->value, diagnostics))
            return false;
        if (argument->id == TIME_LIMIT && !options_number("--time-limit", argument->value, 1,
                                                          MOST_SECONDS, &seconds, diagnostics))
            return false;
    }
    job->check.seconds = (unsigned)seconds;
    for (FindingKind kind = 0; kind < FINDING_KIND_COUNT; kind++)
        job->check.wanted[kind] |= !job->given[ONLY];
    return true;
}

static bool spares_rulebase(const Job *job, const char *path, Diagnostics *diagnostics)
{
    for (int id = JSON; id <= DIMACS; id++) {
        if (job->given[id] && strcmp(path, "-") != 0 &&
            output_same_file(diagnostics->arena, job->given[id], path)) {
            diagnostics_error(diagnostics, NOWHERE, "%s is the rulebase, and would be overwritten",
                              job->given[id]);
            return false;
        }
    }
    return true;
}

typedef struct {
    double due; /* when the line is next drawn */
    bool is_shown;
} Progress;

static void show_progress(void *context, FindingKind kind, uint32_t done, uint32_t total)
{
    Progress *progress = context;
    if (process_clock() < progress->due)
        return;
    fprintf(stderr, "\rchecking %-7s %u of %u", finding_kind_names[kind], done, total);
    *progress = (Progress){process_clock() + 0.1, true};
}

static bool check(Arena *arena, const Rulebase *rulebase, CheckOptions how, Findings *findings,
                  Diagnostics *diagnostics)
{
    const char *problem;
    const SatLibrary *library = sat_load_library(arena, &problem);
    if (!library) {
        diagnostics_error(diagnostics, NOWHERE, "the checks need the solver, but %s", problem);
        return false;
    }
    Progress progress = {.due = process_clock() + 0.5};
    how.progress = isatty(STDERR_FILENO) ? show_progress : NULL;
    how.context = &progress;
    *findings = check_rulebase(arena, library, rulebase, &how);
    if (progress.is_shown)
        fprintf(stderr, "\r%40s\r", "");
    return true;
}

static Status run(Arena *arena, const Arguments *arguments, Diagnostics *diagnostics)
{
    Job job = {0};
    const char *path = command_line_rulebase(arguments, diagnostics);
    if (!path || !read_options(&job, arguments, diagnostics) ||
        !spares_rulebase(&job, path, diagnostics))
        return STATUS_USAGE;
    const Rulebase *rulebase = rulebase_load(arena, path, diagnostics);
    if (!rulebase)
        return STATUS_FAILED;

    const char *const *given = job.given;
    const bool checks = !given[DIMACS] || given[ONLY] || given[JSON] || given[WITNESSES];
    Findings findings = {0};
    if (checks && !check(arena, rulebase, job.check, &findings, diagnostics))
        return STATUS_FAILED;

    Outputs outputs = {.arena = arena};
    if (given[WITNESSES])
        findings_add_witnesses(&findings, rulebase, given[WITNESSES], &outputs);
    if (given[JSON])
        findings_write_json(&findings, rulebase, output_add(&outputs, given[JSON]));
    if (given[DIMACS])
        dimacs_write(rulebase, output_add(&outputs, given[DIMACS]));
    diagnostics->unlimited = true;
    if (checks)
        findings_report(&findings, rulebase, diagnostics);
    if (!output_commit(&outputs, diagnostics))
        return STATUS_FAILED;
    return findings.count > 0 ? STATUS_REFUSED : STATUS_DONE;
}

int main(int argc, char **argv)
{
    static const Program program = {"cmlcheck", &usage, run};
    return program_main(&program, argc, argv);
}
