#include "interpreter/conf/store.h"

#include "common/model/rulebase_file.h"
#include "common/module.h"
#include "common/output.h"
#include "common/process.h"
#include "interpreter/conf/checker.h"
#include "interpreter/conf/project.h"

#include <errno.h>
#include <fcntl.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <unistd.h>

static void release_lock(void *store)
{
    close(((const Store *)store)->lock);
}

/* The system drops this kind of lock with its process, however that ends. */
static bool lock(Store *store, const char *path)
{
    Diagnostics *diagnostics = store->diagnostics;
    store->lock = open(path, O_RDWR | O_CREAT | O_CLOEXEC, 0666);
    if (store->lock >= 0) {
        arena_defer(diagnostics->arena, release_lock, store);
        struct flock whole = {.l_type = F_WRLCK, .l_whence = SEEK_SET};
        if (fcntl(store->lock, F_SETLK, &whole) == 0)
            return true;
        if ((errno == EACCES || errno == EAGAIN) && !store->request->is_silent)
            diagnostics_note(diagnostics, NOWHERE, "waiting for another cmlconf in this build");
        if (fcntl(store->lock, F_SETLKW, &whole) == 0)
            return true;
    }
    diagnostics_error(diagnostics, NOWHERE, "cannot lock %s: %s", path, strerror(errno));
    return false;
}

static bool is_device(const char *path)
{
    struct stat status;
    return stat(path, &status) == 0 && !S_ISREG(status.st_mode) && !S_ISDIR(status.st_mode);
}

Store *store_open(const ConfRequest *request, Diagnostics *diagnostics)
{
    Arena *arena = diagnostics->arena;
    /* Rules without a build, such as barebox's policies, must not oust the build's rulebase. */
    const bool has_build = !is_device(project_auto_conf());
    const char *folder = has_build ? source_path_beside(arena, project_auto_conf(), ".cmlconf")
                                   : "include/config/.cmlconf/aside";
    Store *store = arena_new(arena, Store, 1);
    *store = (Store){request, diagnostics, has_build,
                     request->rulebase ? request->rulebase
                                       : string_format(arena, "%s/rules.out", folder),
                     .cache_path = string_format(arena, "%s/cache", folder)};
    Outputs folders = {.arena = arena};
    output_add_folder(&folders, folder);
    output_add_folder(&folders, source_path_beside(arena, store->rulebase_path, "."));
    return output_commit(&folders, diagnostics) &&
                   lock(store, string_format(arena, "%s/lock", folder))
               ? store
               : NULL;
}

Strings store_program(Arena *arena, const char *variable, const char *name)
{
    Strings words = options_split(arena, conf_variable(variable, ""));
    const char *sibling = module_beside_program(arena, name);
    if (words.count == 0)
        array_push(arena, &words, sibling && access(sibling, X_OK) == 0 ? sibling : name);
    return words;
}

/* The part of the command that decides the result. */
static Strings compiler_words(const Store *store)
{
    Arena *arena = store->diagnostics->arena;
    Strings words = store_program(arena, "CMLCOMPILE", "cmlcompile");
    array_push(arena, &words, "--language=kconfig");
    array_push(arena, &words, "--no-compression");
    array_each (const char *const, word, &store->request->compiler_words)
        array_push(arena, &words, *word);
    const char *rules = store->request->rules;
    array_push(arena, &words, *rules == '-' ? string_format(arena, "./%s", rules) : rules);
    return words;
}

/* A compiler that has been replaced may give another rulebase, so it is part of the label. */
static const char *label_of(Arena *arena, const Strings *words)
{
    Buffer text = {.arena = arena};
    array_each (const char *const, word, words)
        wire_put_string(&text, *word);
    const char *status = freshness_status(arena, words->items[0]);
    return string_format(arena, "%s:%s", freshness_digest(arena, text.items, text.count),
                         status ? status : "");
}

static bool compile(const Store *store, Strings words, const char *label)
{
    Arena *arena = store->diagnostics->arena;
    const char *jobs = store->request->jobs;
    const char *const more[] = {
        "-o", store->rulebase_path, "--cache", store->cache_path, "--cache-label", label};
    for (size_t at = 0; at < COUNT_OF(more); at++)
        array_push(arena, &words, more[at]);
    if (jobs) {
        array_push(arena, &words, "-j");
        array_push(arena, &words, jobs);
    }
    array_push(arena, &words, NULL);
    fflush(stdout);
    Process *process = process_start(arena, &(ProcessSetup){words.items, .input = REDIRECT_NULL});
    if (process_wait(process))
        return true;
    /* A compiler that exits has said why. */
    if (process->state != PROCESS_EXITED)
        diagnostics_error(store->diagnostics, NOWHERE, "%s %s", words.items[0],
                          process_failure(arena, process));
    return false;
}

typedef struct {
    void *bytes; /* NULL if the file cannot be read */
    size_t size;
} Mapping;

static void release_mapping(void *resource)
{
    const Mapping *mapping = resource;
    munmap(mapping->bytes, mapping->size);
}

/* Most of a rulebase is prompts and help, not worth copying. Nobody writes it in place. */
static const Mapping *map_file(Arena *arena, const char *path)
{
    Mapping *mapping = arena_new(arena, Mapping, 1);
    const int file = open(path, O_RDONLY | O_CLOEXEC);
    if (file < 0)
        return mapping;
    struct stat status;
    const size_t size = fstat(file, &status) == 0 ? (size_t)status.st_size : 0;
    void *bytes = mmap(NULL, size, PROT_READ, MAP_PRIVATE, file, 0);
    close(file);
    if (bytes != MAP_FAILED) {
        *mapping = (Mapping){bytes, size};
        arena_defer(arena, release_mapping, mapping);
    }
    return mapping;
}

/* The rulebase, if it is the one that the cache speaks of. */
static const Rulebase *load_matching(const Store *store, const Mapping *file)
{
    Arena *arena = store->diagnostics->arena;
    const char *problem;
    if (!store->cache || !file->bytes ||
        strcmp(store->cache->rulebase, cache_identify(arena, file->bytes, file->size)) != 0)
        return NULL;
    return rulebase_decode_on_trust(arena, file->bytes, file->size, &problem);
}

/* The same, if it was compiled as it would be now. The checker starts to see about the rest. */
static const Rulebase *load_likely(Store *store, const char *label)
{
    Arena *arena = store->diagnostics->arena;
    const Cache *cache = store->cache;
    if (!cache)
        return NULL;
    const Mapping *file = map_file(arena, store->rulebase_path);
    store->checker = checker_start(arena, cache, file->bytes, file->size);
    return strcmp(cache->label, label) == 0 ? load_matching(store, file) : NULL;
}

static bool recompile(Store *store)
{
    Diagnostics *diagnostics = store->diagnostics;
    Arena *arena = diagnostics->arena;
    const Strings words = compiler_words(store);
    if (!compile(store, words, label_of(arena, &words)))
        return false;
    store->cache = cache_read(arena, store->cache_path);
    store->rulebase = load_matching(store, map_file(arena, store->rulebase_path));
    if (!store->rulebase)
        diagnostics_error(diagnostics, NOWHERE,
                          "%s did not leave a rulebase that this cmlconf can use in %s",
                          words.items[0], store->rulebase_path);
    return store->rulebase != NULL;
}

bool store_end_update(Store *store)
{
    if (!store->is_in_doubt)
        return true;
    store->is_in_doubt = false;
    const Staleness staleness = store->cache ? checker_finish(store->checker) : STALE_PROBES;
    store->has_probed = staleness == STALE_PROBES;
    return (store->rulebase && staleness == STALE_NOTHING) || recompile(store);
}

bool store_begin_update(Store *store, bool reprobes)
{
    Diagnostics *diagnostics = store->diagnostics;
    Arena *arena = diagnostics->arena;
    if (reprobes && unlink(store->cache_path) != 0 && errno != ENOENT) {
        diagnostics_error(diagnostics, NOWHERE, "cannot remove %s: %s", store->cache_path,
                          strerror(errno));
        return false;
    }
    struct stat status;
    if (stat(store->rulebase_path, &status) == 0)
        arena_expect(arena, (size_t)status.st_size);
    const Strings words = compiler_words(store);
    store->cache = cache_read(arena, store->cache_path);
    store->is_in_doubt = true;
    store->rulebase = load_likely(store, label_of(arena, &words));
    return store->rulebase || store_end_update(store);
}

bool store_update(Store *store, bool reprobes)
{
    return store_begin_update(store, reprobes) && store_end_update(store);
}

/* make finds a file through VPATH, so it is named as the rules name it. */
static const char *within_tree(const char *path, const char *tree)
{
    const size_t length = strlen(tree);
    return length > 0 && text_starts_with(path, tree) && path[length] == '/' ? path + length + 1
                                                                             : path;
}

BuildPaths store_build_paths(const Store *store)
{
    Arena *arena = store->diagnostics->arena;
    const char *tree = conf_variable("srctree", "");
    BuildPaths paths = project_paths(arena, project_of(store->rulebase));
    array_each (const CachedInput, input, &store->cache->inputs) {
        const char *name = input->key + 1;
        /* The Makefile is read only for its version, and must not be given a rule. */
        if (*input->key == INPUT_FILE && strcmp(within_tree(name, tree), "Makefile") != 0)
            array_push(arena, &paths.rule_files, within_tree(name, tree));
        if (*input->key == INPUT_VARIABLE && *input->found)
            array_push(arena, &paths.variables, name);
    }
    return paths;
}
