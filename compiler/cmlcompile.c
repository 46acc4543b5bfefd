/* cmlcompile: picks the front end for the rules' language, and writes what it builds. */
#include "common/kconfig/dialect.h"
#include "common/model/rulebase_file.h"
#include "common/output.h"
#include "common/program.h"
#include "compiler/depfile.h"
#include "compiler/dump.h"
#include "compiler/language.h"
#include "compiler/probes.h"
#include "compiler/renames.h"

#include <string.h>
#include <unistd.h>

enum {
    OUTPUT = 1,
    LANGUAGE,
    STRICT,
    DEPFILE,
    IF_STALE,
    JOBS,
    NO_SHELL,
    TARGET,
    TEMPLATE,
    SAVEFILE,
    DEBUG,
    DIALECT,
    FUNCTIONS,
    RENAMES,
    CACHE,
    CACHE_LABEL,
    FATAL_RECURSIVE,
    NO_COMPRESSION,
};

static const Option options[] = {
    {OUTPUT, "o", NULL, "FILE", "write the rulebase there, not to rules.out"},
    {LANGUAGE, "", "language", "NAME", "cml2, kconfig or cdl; by default, judged by file name"},
    {RENAMES, "", "renames", "FILE", "old names and their new ones; may be repeated"},
    {STRICT, "", "strict", NULL, "treat warnings as errors"},
    {DEPFILE, "", "depfile", "FILE", "write make dependencies on every file read"},
    {IF_STALE, "", "if-stale", NULL, "do nothing if no input has changed"},
    {NO_COMPRESSION, "", "no-compression", NULL, "write a larger rulebase, sooner"},
    {DIALECT, "", "dialect", "NAME", "Kconfig: whose it is; by default, judged by the rules"},
    {FUNCTIONS, "", "functions", "FILE", "Kconfig: a Python module of macro functions"},
    {FATAL_RECURSIVE, "", "fatalrecursive", NULL, "Kconfig: a cycle is an error in every dialect"},
    {JOBS, "j", NULL, "N", "Kconfig: run $(shell) commands N at a time"},
    {CACHE, "", "cache", "FILE", "Kconfig: keep their answers there, until a tool changes"},
    {CACHE_LABEL, "", "cache-label", "TEXT", "Kconfig: a note to keep with them"},
    {NO_SHELL, "", "no-shell", NULL, "Kconfig: refuse to run commands"},
    {TARGET, "", "target", "NAME", "CDL: load the packages of this eCos target"},
    {TEMPLATE, "", "template", "NAME", "CDL: and those of this template"},
    {SAVEFILE, "", "savefile", "FILE", "CDL: and those that this savefile names"},
    {DEBUG, "dv", NULL, NULL, "describe the rulebase, and warn of more; repeat for more"},
};

static const Usage usage = {"[options] [FILE...]",
                            "Compiles rule files, or standard input, into a rulebase.", options,
                            COUNT_OF(options)};

typedef struct {
    Job job;
    const LanguageEntry *language;
    const char *output;
    const char *depfile;
    const char *cache;
    const char *cache_label;
    bool if_stale;
    Compression compression;
    Strings renames;
    Buffer summary; /* of the format, and the arguments that affect the rulebase */
} Request;

/* Takes an option that says only how the work is done or where it goes. */
static bool take_neutral_option(Request *request, const Argument *argument)
{
    enum { MOST_JOBS = 256 };
    uint64_t jobs;
    switch (argument->id) {
    case OUTPUT:
        request->output = argument->value;
        return true;
    case DEPFILE:
        request->depfile = argument->value;
        return true;
    case CACHE:
        request->cache = argument->value;
        return true;
    case CACHE_LABEL:
        request->cache_label = argument->value;
        return true;
    case IF_STALE:
        request->if_stale = true;
        return true;
    case DEBUG:
        request->job.debug++;
        return true;
    case JOBS:
        if (options_number("-j", argument->value, 1, MOST_JOBS, &jobs, request->job.diagnostics))
            request->job.parallel_commands = (unsigned)jobs;
        return true;
    default:
        return false;
    }
}

/* Takes an argument that can change the result. */
static void take_significant_option(Request *request, const Argument *argument)
{
    Job *job = &request->job;
    const char *value = argument->value ? argument->value : "";
    buffer_format(&request->summary, "%d=%s\n", argument->id, value);
    switch (argument->id) {
    case LANGUAGE:
        request->language = language_named(value, job->diagnostics);
        break;
    case DIALECT:
        job->dialect = dialect_named(value, job->diagnostics);
        break;
    case FUNCTIONS:
        job->functions = value;
        break;
    case RENAMES:
        array_push(job->arena, &request->renames, value);
        break;
    case NO_COMPRESSION:
        request->compression = COMPRESSION_NONE;
        break;
    case STRICT:
        job->diagnostics->strict = true;
        break;
    case NO_SHELL:
        job->no_shell = true;
        break;
    case FATAL_RECURSIVE:
        job->cycles_fail = true;
        break;
    case TARGET:
        job->target = value;
        break;
    case TEMPLATE:
        job->template_name = value;
        break;
    case SAVEFILE:
        job->savefile = value;
        break;
    default:
        array_push(job->arena, &job->files, value);
    }
}

static void add_rulebase(const Request *request, const Rulebase *rulebase, Outputs *outputs)
{
    const Job *job = &request->job;
    Buffer *file = output_add(outputs, request->output);
    rulebase_encode(rulebase, &job->inputs->record, request->compression, file);
    if (!request->cache)
        return;
    Cache cache = {request->cache_label, cache_identify(job->arena, file->items, file->count),
                   .inputs = job->inputs->for_cache};
    probes_store(job->probes, &cache);
    cache_encode(&cache, output_add(outputs, request->cache));
}

/* This spares thousands of files a second look. Where standard output leads is left to that. */
static bool may_overwrite_input(const Request *request)
{
    const char *const paths[] = {request->output, request->depfile, request->cache};
    for (size_t at = 0; at < COUNT_OF(paths); at++)
        if (paths[at] &&
            (strcmp(paths[at], "-") == 0 || inputs_may_include(request->job.inputs, paths[at])))
            return true;
    return false;
}

static Status write_outputs(const Request *request, const Rulebase *rulebase, Reader record)
{
    const Job *job = &request->job;
    Outputs outputs = {.arena = job->arena};
    const Strings files = inputs_files(job->arena, record);
    if (!rulebase || may_overwrite_input(request))
        array_each (const char *const, file, &files)
            output_protect(&outputs, *file);
    if (rulebase)
        add_rulebase(request, rulebase, &outputs);
    if (request->depfile)
        depfile_write(&files, request->output, output_add(&outputs, request->depfile),
                      job->diagnostics);
    if (job->diagnostics->errors > 0)
        return STATUS_FAILED;
    return output_commit(&outputs, job->diagnostics) ? STATUS_DONE : STATUS_FAILED;
}

/* Whether the cache is that of the rulebase, and no tool has changed since. */
static bool has_good_answers(const Request *request)
{
    Arena *arena = request->job.arena;
    const Cache *cache = cache_read(arena, request->cache);
    Buffer rulebase = {.arena = arena};
    return cache && source_read_bytes(request->output, &rulebase) == 0 &&
           strcmp(cache->rulebase, cache_identify(arena, rulebase.items, rulebase.count)) == 0 &&
           cache_inputs_hold(arena, &cache->tools);
}

/* Whether the output is already what compiling would give. If so, sets its record of inputs. */
static bool is_up_to_date(Request *request, Reader *record)
{
    Arena *arena = request->job.arena;
    Buffer ignored = {.arena = arena};
    Diagnostics quiet = diagnostics_into(&ignored);
    const Rulebase *old =
        strcmp(request->output, "-") == 0 ? NULL : rulebase_load(arena, request->output, &quiet);
    if (!old || (request->cache && !has_good_answers(request)))
        return false;
    *record = rulebase_section(old->arena, old, SECTION_INPUTS);
    return inputs_are_fresh(arena, *record, buffer_text(&request->summary));
}

static bool would_destroy_rules(const Request *request)
{
    const Job *job = &request->job;
    array_each (const char *const, file, &job->files) {
        if (strcmp(*file, "-") != 0 && output_same_file(job->arena, *file, request->output)) {
            diagnostics_error(job->diagnostics, NOWHERE, "the rulebase would overwrite %s", *file);
            return true;
        }
    }
    return false;
}

/* The options that only Kconfig has say that the rules are Kconfig. */
static bool choose_language(Request *request)
{
    const Job *job = &request->job;
    const LanguageEntry *implied =
        job->dialect || job->functions ? language_named("kconfig", job->diagnostics) : NULL;
    if (!request->language)
        request->language = implied ? implied : language_of_file(job->files.items[0]);
    if (implied && request->language != implied)
        diagnostics_error(job->diagnostics, NOWHERE,
                          "--dialect and --functions are for Kconfig, not for %s",
                          request->language->title);
    return job->diagnostics->errors == 0;
}

static Status compile(Request *request)
{
    Job *job = &request->job;
    job->inputs = inputs_create(job->arena, buffer_text(&request->summary));
    if (request->cache)
        job->probes = probes_create(job->arena, cache_read(job->arena, request->cache));
    Rulebase *rulebase = request->language->compile(job);
    if (!rulebase || job->diagnostics->errors > 0) {
        language_suggest_another(request->language, job->inputs->first, job->diagnostics);
        return STATUS_FAILED;
    }
    if (!renames_add(job, &request->renames, rulebase))
        return STATUS_FAILED;
    if (job->debug > 0 && strcmp(request->output, "-") != 0) {
        Buffer text = {.arena = job->arena};
        dump_rulebase(rulebase, job->debug, &text);
        program_print(job->arena, buffer_text(&text));
    }
    return write_outputs(request, rulebase, inputs_record(job->inputs));
}

static Status run(Arena *arena, const Arguments *arguments, Diagnostics *diagnostics)
{
    Request request = {.job = {.arena = arena, .diagnostics = diagnostics},
                       .output = "rules.out",
                       .cache_label = "",
                       .compression = COMPRESSION_FAST,
                       .summary.arena = arena};
    buffer_format(&request.summary, "format %d\n", RULEBASE_FORMAT);
    array_each (const Argument, argument, arguments)
        if (!take_neutral_option(&request, argument))
            take_significant_option(&request, argument);
    if (diagnostics->errors > 0 || would_destroy_rules(&request))
        return STATUS_USAGE;
    if (request.job.files.count == 0 && isatty(STDIN_FILENO))
        diagnostics_note(diagnostics, NOWHERE, "reading rules from the terminal; Ctrl-D ends them");
    if (request.job.files.count == 0)
        array_push(arena, &request.job.files, "-");
    if (!choose_language(&request))
        return STATUS_USAGE;

    Reader record;
    if (request.if_stale && is_up_to_date(&request, &record))
        return write_outputs(&request, NULL, record);
    return compile(&request);
}

int main(int argc, char **argv)
{
    static const Program program = {"cmlcompile", &usage, run};
    return program_main(&program, argc, argv);
}
