#include "common/module.h"

#include "common/source.h"

#include <dlfcn.h>
#include <limits.h>
#include <unistd.h>

const char *module_beside_program(Arena *arena, const char *path)
{
    char program[PATH_MAX];
    const ssize_t length = readlink("/proc/self/exe", program, sizeof program);
    return length > 0 ? source_path_beside(arena, arena_copy(arena, program, (size_t)length), path)
                      : NULL;
}

/* Modules lie at a fixed place relative to the program, both as built and as installed. */
static const char *module_path(Arena *arena, const char *name)
{
    const char *path = module_beside_program(arena, string_format(arena, "../lib/cml/%s.so", name));
    return path ? path : string_format(arena, "%s/%s.so", CML_INSTALLED_MODULES, name);
}

const void *module_load(Arena *arena, const char *name, const char *packages, const char **problem)
{
    const char *path = module_path(arena, name);
    if (access(path, F_OK) != 0) {
        *problem = string_format(arena, "it is not built; install %s and build again", packages);
        return NULL;
    }
    void *handle = dlopen(path, RTLD_LAZY | RTLD_LOCAL);
    const void *exported = handle ? dlsym(handle, string_format(arena, "%s_module", name)) : NULL;
    if (!exported) {
        const char *cause = dlerror();
        *problem = arena_string(arena, cause ? cause : "its module cannot be loaded");
    }
    return exported;
}
