#include "compiler/cf2/search.h"

#include "common/text.h"

#include <string.h>
#include <sys/stat.h>

static const char *const extensions[] = {".cf2", ".kdbx"};

static bool is_folder(const Compilation *cf2, const char *path)
{
    struct stat status;
    return cf2->settings.sandbox.count == 0 && stat(path, &status) == 0 && S_ISDIR(status.st_mode);
}

static bool is_file(const Compilation *cf2, const char *path)
{
    array_each (const Source *const, source, &cf2->settings.sandbox)
        if (strcmp((*source)->name, path) == 0)
            return true;
    struct stat status;
    return cf2->settings.sandbox.count == 0 && stat(path, &status) == 0 && S_ISREG(status.st_mode);
}

/* A project is where --project says, or else beside the current one. */
static const char *project_folder(const Compilation *cf2, const char *name, size_t length)
{
    if (length == 0)
        return cf2->settings.top;
    for (uint32_t at = cf2->settings.projects.count; at-- > 0;) {
        const char *project = cf2->settings.projects.items[at];
        if (strncmp(project, name, length) == 0 && project[length] == '=')
            return project + length + 1;
    }
    return source_path_beside(cf2->arena, cf2->settings.top, arena_copy(cf2->arena, name, length));
}

static const char *in_project(const Compilation *cf2, const char *folder, const char *name)
{
    const char *configuration = string_format(cf2->arena, "%s/config", folder);
    return string_format(cf2->arena, "%s/%s",
                         is_folder(cf2, configuration) ? configuration : folder,
                         *name ? name : "default");
}

static void add_path(Arena *arena, Strings *paths, const char *path)
{
    array_each (const char *const, earlier, paths)
        if (strcmp(*earlier, path) == 0)
            return;
    array_push(arena, paths, path);
}

Strings cf2_search_paths(Compilation *cf2, const char *name, const char *importer)
{
    Arena *arena = cf2->arena;
    Strings paths = {0};
    const size_t length = strcspn(name, ":/");
    if (name[length] == ':') {
        add_path(arena, &paths,
                 in_project(cf2, project_folder(cf2, name, length), name + length + 1));
        return paths;
    }
    add_path(arena, &paths, strcmp(name, "-") == 0 ? "./-" : name);
    if (*name == '/' || text_starts_with(name, "./") || !*name)
        return paths;
    array_each (const char *const, folder, &cf2->settings.import_path)
        add_path(arena, &paths, string_format(arena, "%s/%s", *folder, name));
    if (strchr(importer, '/'))
        add_path(arena, &paths, source_path_beside(arena, importer, name));
    add_path(arena, &paths, in_project(cf2, cf2->settings.top, name));
    return paths;
}

static bool has_extension(const char *path)
{
    const char *dot = strrchr(path, '.');
    return dot && !strchr(dot, '/');
}

const char *cf2_search(Compilation *cf2, const Strings *paths, bool may_add_extension)
{
    array_each (const char *const, path, paths) {
        if ((!may_add_extension || has_extension(*path)) && is_file(cf2, *path))
            return *path;
        for (size_t at = 0; may_add_extension && at < COUNT_OF(extensions); at++) {
            const char *longer = string_format(cf2->arena, "%s%s", *path, extensions[at]);
            if (is_file(cf2, longer))
                return longer;
        }
    }
    return NULL;
}
