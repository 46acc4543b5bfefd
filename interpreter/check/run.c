#include "interpreter/check/run.h"

#include "common/process.h"
#include "interpreter/check/remarks.h"
#include "interpreter/check/workers.h"

/* Each thread has a circuit of its own, so more would cost much memory and gain little. */
enum { USUAL_THREADS = 2, FEWEST_NODES_FOR_THREADS = 10000 };

typedef struct {
    const RunOptions *options;
    Ledger *ledger;
    const char *path; /* of the rulebase in hand, if there are several */
    bool has_checked_remarks;
    bool is_void;
    double progress_due; /* when its line is next drawn */
    bool shows_progress_now;
} Run;

static void clear_progress(Run *run)
{
    if (run->shows_progress_now)
        fprintf(stderr, "\r%40s\r", "");
    run->shows_progress_now = false;
}

static void check_remarks(Run *run)
{
    if (run->has_checked_remarks || run->is_void)
        return;
    run->has_checked_remarks = true;
    clear_progress(run);
    if (run->options->wanted[FINDING_UNDEFINED])
        remarks_check_names(run->ledger);
    if (run->options->wanted[FINDING_IGNORED])
        remarks_check_ignored(run->ledger);
}

/* The remarks come after the unmet selects, which any of several rulebases may add to. */
static void reach_kind(Run *run, FindingKind kind)
{
    if (kind > FINDING_IGNORED && run->ledger->rulebases->count == 1)
        check_remarks(run);
}

static bool is_wanted(void *context, Arena *arena, const Finding *finding)
{
    const Run *run = context;
    return ledger_wants(run->ledger, arena, finding);
}

static void advance(void *context, CheckProgress progress)
{
    Run *run = context;
    reach_kind(run, progress.kind);
    if (!run->options->shows_progress || process_clock() < run->progress_due)
        return;
    fprintf(stderr, "\rchecking %-7s %u of %u", finding_traits[progress.kind].name, progress.done,
            progress.total);
    run->progress_due = process_clock() + 0.1;
    run->shows_progress_now = true;
}

static void report(void *context, const Finding *finding)
{
    Run *run = context;
    reach_kind(run, finding->kind);
    if (finding->standing != STANDING_CLEARED)
        clear_progress(run);
    run->is_void |= finding->kind == FINDING_VOID;
    Finding placed = *finding;
    placed.rulebase = run->path;
    ledger_add(run->ledger, &placed);
}

static uint32_t count_threads(const RunOptions *options, const Rulebase *rulebase)
{
    if (options->threads > 0)
        return options->threads;
    return rulebase->nodes.count < FEWEST_NODES_FOR_THREADS ? 1 : USUAL_THREADS;
}

static void check_one(Run *run, const SatLibrary *library, uint32_t which)
{
    const RunOptions *options = run->options;
    const Ledger *ledger = run->ledger;
    const Rulebase *rulebase = ledger->rulebases->items[which];
    run->path = ledger->rulebases->count > 1 ? ledger->rulebases->paths[which] : NULL;
    const bool is_narrowed = ledger->paths.prefixes.count > 0 || ledger->known.words.count > 0 ||
                             ledger->settled.words.count > 0;
    CheckOptions check = {.patience.seconds = options->seconds,
                          .saves_witnesses = ledger->witness_folder != NULL,
                          .reports_cleared = ledger->rulebases->count > 1,
                          .is_wanted = is_narrowed ? is_wanted : NULL,
                          .advance = advance,
                          .report = report,
                          .context = run};
    for (FindingKind kind = 0; kind < FINDING_KIND_COUNT; kind++)
        check.scope.wanted[kind] = options->wanted[kind];
    check.scope.shares = count_threads(options, rulebase);
    workers_check(ledger->arena, library, rulebase, &check, options->stop_flag);
    clear_progress(run);
    ledger_settle(run->ledger);
}

static bool needs_solver(const RunOptions *options)
{
    bool needs = false;
    for (FindingKind kind = 0; kind < FINDING_KIND_COUNT; kind++)
        needs |= options->wanted[kind] && kind != FINDING_UNDEFINED && kind != FINDING_IGNORED;
    return needs;
}

bool run_checks(const RunOptions *options, Ledger *ledger)
{
    Run run = {options, ledger, .progress_due = process_clock() + 0.5};
    if (needs_solver(options)) {
        const char *problem;
        const SatLibrary *library = sat_load_library(ledger->arena, &problem);
        if (!library) {
            diagnostics_error(ledger->diagnostics, NOWHERE, "the checks need the solver, but %s",
                              problem);
            return false;
        }
        for (uint32_t at = 0; at < ledger->rulebases->count && !*options->stop_flag; at++)
            check_one(&run, library, at);
    }
    if (*options->stop_flag)
        return true;
    ledger_release(ledger, FINDING_VOID, FINDING_UNMET);
    check_remarks(&run);
    /* A void rulebase could clear nothing, so what the others hold against a rule proves little. */
    if (!run.is_void)
        ledger_release(ledger, FINDING_DEAD, FINDING_DEFAULT);
    return true;
}
