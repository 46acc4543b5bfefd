#include "compiler/cdl/selection.h"

#include "common/model/untyped.h"
#include "common/text.h"

#include <string.h>

typedef struct {
    Job *job;
    Database database;
    Selection selection;
} Selector;

static const char *in_repository(const Selector *selector, const char *path)
{
    return source_path_beside(selector->job->arena, selector->database.path, path);
}

static const char *as_pattern(Arena *arena, const char *path)
{
    Buffer pattern = {.arena = arena};
    for (; *path; path++)
        buffer_format(&pattern, "%s%c", strchr("*?[\\", *path) ? "\\" : "", *path);
    return buffer_text(&pattern);
}

/* Each NAME for which there is a file at `before`, NAME, `after`. */
static Strings names_between(const Job *job, const char *before, const char *after)
{
    Strings paths =
        inputs_glob(job->inputs, string_format(job->arena, "%s*%s", as_pattern(job->arena, before),
                                               as_pattern(job->arena, after)));
    array_each (const char *, path, &paths) {
        const char *end = *path + strlen(*path) - strlen(after);
        const char *start = end;
        while (start > *path && start[-1] != '/')
            start--;
        *path = arena_copy(job->arena, start, (size_t)(end - start));
    }
    return paths;
}

/* Of those names, the version that is wanted, or with NULL the newest. NULL if there is none. */
static const char *find_version(const Job *job, const char *before, const char *after,
                                const char *wanted)
{
    const Strings versions = names_between(job, before, after);
    const char *found = NULL;
    array_each (const char *const, version, &versions)
        if (wanted ? strcmp(*version, wanted) == 0
                   : !found || untyped_compare_versions(*version, found) < 0)
            found = *version;
    return found;
}

/* A package's script lies in the folder of its version, or in `cdl` below that. */
static bool locate(const Selector *selector, CdlFile *file, const char *wanted)
{
    static const char *const subfolders[] = {"/cdl/", "/"};
    const DatabaseEntry *package = file->package;
    Arena *arena = selector->job->arena;
    const char *before = in_repository(selector, string_format(arena, "%s/", package->directory));
    for (size_t at = 0; at < COUNT_OF(subfolders); at++) {
        const char *after = string_format(arena, "%s%s", subfolders[at], package->script);
        file->version = find_version(selector->job, before, after, wanted);
        if (file->version) {
            file->path = string_format(arena, "%s%s%s", before, file->version, after);
            return true;
        }
    }
    return false;
}

static void add_package(Selector *selector, SavedPackage wanted)
{
    Diagnostics *diagnostics = selector->job->diagnostics;
    CdlFile file = {.named_at = wanted.name.position, .origin = wanted.origin};
    file.package = database_find(&selector->database.packages, "package", wanted.name, diagnostics);
    if (!file.package)
        return;
    array_each (const CdlFile, earlier, &selector->selection.files)
        if (earlier->package == file.package)
            return;
    if (!file.package->directory || !file.package->script)
        diagnostics_error(diagnostics, file.package->name.position,
                          "%s needs both a directory and a script", file.package->name.text);
    else if (!locate(selector, &file, wanted.version))
        diagnostics_error(diagnostics, file.named_at,
                          "%s is not installed: there is no %s/%s/cdl/%s", file.package->name.text,
                          in_repository(selector, file.package->directory),
                          wanted.version ? wanted.version : "*", file.package->script);
    else
        array_push(selector->job->arena, &selector->selection.files, file);
}

static Savefile read_savefile(const Job *job, const char *path, Position named_at)
{
    const Source *source = inputs_read(job->inputs, path, named_at, job->diagnostics);
    const Savefile savefile = source ? savefile_read(job->arena, source) : (Savefile){0};
    array_each (const Word, problem, &savefile.problems)
        diagnostics_error(job->diagnostics, problem->position, "%s", problem->text);
    return savefile;
}

static void read_template(Selector *selector, Word name)
{
    const Job *job = selector->job;
    const char *templates = in_repository(selector, "templates/");
    const char *folder = string_format(job->arena, "%s%s/", templates, name.text);
    const char *version = strchr(name.text, '/') ? NULL : find_version(job, folder, ".ect", NULL);
    selector->selection.template_name = name.text;
    if (version) {
        selector->selection.template_file = read_savefile(
            job, string_format(job->arena, "%s%s.ect", folder, version), name.position);
        return;
    }
    const Strings known = names_between(job, templates, "");
    Suggestion suggestion = {.wanted = name.text};
    array_each (const char *const, other, &known)
        suggestion_offer(&suggestion, *other);
    diagnostics_error(job->diagnostics, name.position, "the repository has no template '%s'%s",
                      name.text, suggestion_text(job->arena, &suggestion));
}

static void add_target_packages(Selector *selector)
{
    if (selector->selection.target)
        array_each (const Word, name, &selector->selection.target->packages)
            add_package(selector, (SavedPackage){*name, NULL, ORIGIN_TARGET});
}

static void add_template_packages(Selector *selector)
{
    array_each (const SavedPackage, package, &selector->selection.template_file.packages)
        add_package(selector, (SavedPackage){package->name, package->version, ORIGIN_TEMPLATE});
}

/* As `ecosconfig new`, and then `ecosconfig import`. */
static void start_afresh(Selector *selector, const Savefile *saved)
{
    add_target_packages(selector);
    add_template_packages(selector);
    array_each (const SavedPackage, package, &saved->packages)
        add_package(selector, *package);
}

static bool is_loaded(const Selector *selector, const char *name)
{
    array_each (const CdlFile, file, &selector->selection.files)
        if (database_is_called(file->package, name))
            return true;
    return false;
}

static void note_unloaded(const Selector *selector, const Savefile *saved)
{
    Diagnostics *diagnostics = selector->job->diagnostics;
    array_each (const SavedPackage, package, &saved->packages)
        if (diagnostics->errors == 0 && !is_loaded(selector, package->name.text))
            diagnostics_note(diagnostics, NOWHERE, "%s goes with the old %s", package->name.text,
                             origin_words[package->origin].noun);
}

/* As `ecosconfig target` and `ecosconfig template`, for each of the two that differs. */
static void carry_on_from(Selector *selector, const Savefile *saved)
{
    const Selection *selection = &selector->selection;
    const char *old_target = saved->target.text ? saved->target.text : "";
    const char *old_template = saved->template_name.text ? saved->template_name.text : "";
    const bool is_replaced[ORIGIN_COUNT] = {
        [ORIGIN_TARGET] = selection->target && !database_is_called(selection->target, old_target),
        [ORIGIN_TEMPLATE] =
            selection->template_name && strcmp(selection->template_name, old_template) != 0,
    };
    array_each (const SavedPackage, package, &saved->packages)
        if (!is_replaced[package->origin])
            add_package(selector, *package);
    if (is_replaced[ORIGIN_TARGET])
        add_target_packages(selector);
    if (is_replaced[ORIGIN_TEMPLATE])
        add_template_packages(selector);
    note_unloaded(selector, saved);
}

static void select_from_database(Selector *selector)
{
    const Job *job = selector->job;
    const Savefile saved =
        job->savefile ? read_savefile(job, job->savefile, NOWHERE) : (Savefile){0};
    const Word target = job->target ? (Word){.text = job->target} : saved.target;
    Word template_name =
        job->template_name ? (Word){.text = job->template_name} : saved.template_name;
    /* A whole configuration lists its packages, less any that its user has removed. */
    const bool lists_all =
        saved.is_whole && saved.packages.count > 0 && (saved.target.text || !job->target);
    if (!target.text && !template_name.text && saved.packages.count == 0) {
        if (job->diagnostics->errors == 0)
            diagnostics_error(job->diagnostics, NOWHERE,
                              "say what to load from %s: --target, or a --savefile that names one",
                              selector->database.path);
        return;
    }
    if (target.text)
        selector->selection.target =
            database_find(&selector->database.targets, "target", target, job->diagnostics);
    if (!template_name.text && target.text && !lists_all)
        template_name.text = "default";
    if (template_name.text)
        read_template(selector, template_name);
    (lists_all ? carry_on_from : start_afresh)(selector, &saved);
    selector->selection.description = saved.description.text;
}

Selection selection_make(Job *job)
{
    Selector selector = {.job = job};
    const bool names_packages = job->target || job->template_name || job->savefile;
    array_each (const char *const, path, &job->files) {
        if (!text_ends_with(*path, ".db") || selector.database.path)
            continue;
        const Source *source = inputs_read(job->inputs, *path, NOWHERE, job->diagnostics);
        if (!source)
            return selector.selection;
        selector.database = database_read(job, source);
        if (job->diagnostics->errors == 0)
            select_from_database(&selector);
    }
    if (names_packages && !selector.database.path)
        diagnostics_error(job->diagnostics, NOWHERE,
                          "--target, --template and --savefile choose from an ecos.db; name one");
    array_each (const char *const, path, &job->files)
        if (!selector.database.path || strcmp(*path, selector.database.path) != 0)
            array_push(job->arena, &selector.selection.files,
                       (CdlFile){.path = *path, .version = "current"});
    return selector.selection;
}
