#define _GNU_SOURCE /* for dladdr() */

#include "common/module.h"

#include "common/source.h"

#include <dlfcn.h>
#include <limits.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

const char *module_beside_program(Arena *arena, const char *path)
{
    char program[PATH_MAX];
    const ssize_t length = readlink("/proc/self/exe", program, sizeof program);
    return length > 0 ? source_path_beside(arena, arena_copy(arena, program, (size_t)length), path)
                      : NULL;
}

/* `path` as seen from the folder of libcml.so; NULL if this code is not running as part of that. */
static const char *beside_library(Arena *arena, const char *path)
{
    static const char landmark = 0;
    Dl_info object;
    const char *name = dladdr(&landmark, &object) ? strrchr(object.dli_fname, '/') : NULL;
    char real[PATH_MAX];
    return name && text_starts_with(name, "/libcml.so") && realpath(object.dli_fname, real)
               ? source_path_beside(arena, real, path)
               : NULL;
}

/*
 * The relative places come first, so that a whole installation can be moved, and so that a build
 * never borrows from one. The others serve a program that has been copied elsewhere by itself.
 */
static const char *find_folder(Arena *arena)
{
    const char *const folders[] = {beside_library(arena, "cml"),
                                   module_beside_program(arena, CML_MODULES_FROM_PROGRAM),
                                   module_beside_program(arena, "../lib/cml"), /* as built */
                                   CML_INSTALLED_MODULES, CML_PACKAGED_MODULES};
    for (size_t at = 0; at < COUNT_OF(folders); at++)
        if (folders[at] && access(folders[at], F_OK) == 0)
            return folders[at];
    return NULL;
}

static const void *open_module(Arena *arena, const char *path, const char *name,
                               const char **problem)
{
    void *handle = dlopen(path, RTLD_LAZY | RTLD_LOCAL);
    const char *version = handle ? dlsym(handle, "module_version") : NULL;
    if (handle && (!version || strcmp(version, CML_VERSION) != 0)) {
        *problem = string_format(arena, "%s does not belong to version " CML_VERSION, path);
        return NULL;
    }
    const void *exported = handle ? dlsym(handle, string_format(arena, "%s_module", name)) : NULL;
    if (!exported) {
        const char *cause = dlerror();
        *problem = arena_string(arena, cause ? cause : "its module cannot be loaded");
    }
    return exported;
}

const void *module_load(Arena *arena, const char *name, const char *packages, const char **problem)
{
    const char *folder = find_folder(arena);
    if (!folder) {
        *problem = "the modules are neither beside the program nor in " CML_INSTALLED_MODULES;
        return NULL;
    }
    const char *path = string_format(arena, "%s/%s.so", folder, name);
    if (access(path, F_OK) == 0)
        return open_module(arena, path, name, problem);
    *problem = string_format(arena, "it is not built; install %s and build again", packages);
    return NULL;
}
