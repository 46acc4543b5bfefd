#include "interpreter/check/paths.h"

#include <limits.h>
#include <string.h>
#include <unistd.h>

static bool starts_with_names(const char *path, const char *prefix)
{
    const size_t length = strlen(prefix);
    return length == 0 ||
           (strncmp(path, prefix, length) == 0 && (path[length] == '/' || path[length] == '\0'));
}

static const char *from_here(const Paths *paths, const char *path)
{
    if (paths->folder && starts_with_names(path, paths->folder)) {
        path += strlen(paths->folder);
        path += strspn(path, "/");
    }
    while (starts_with_names(path, "."))
        path += 1 + strspn(path + 1, "/");
    return path;
}

void paths_add(Arena *arena, Paths *paths, const char *prefix)
{
    char folder[PATH_MAX];
    if (!paths->folder && getcwd(folder, sizeof folder))
        paths->folder = arena_string(arena, folder);
    prefix = from_here(paths, prefix);
    size_t length = strlen(prefix);
    while (length > 0 && prefix[length - 1] == '/')
        length--;
    array_push(arena, &paths->prefixes, arena_copy(arena, prefix, length));
}

/* Rules may name a file from the root, where the user thinks from the top of their tree. */
static bool matches(const Paths *paths, const char *prefix, const char *file)
{
    file = from_here(paths, file);
    bool found = starts_with_names(file, prefix);
    for (const char *at = *file == '/' ? file : NULL; at && !found; at = strchr(at + 1, '/'))
        found = starts_with_names(at + 1, prefix);
    return found;
}

bool paths_cover(const Paths *paths, Position position)
{
    array_each (const char *const, prefix, &paths->prefixes)
        if (position.source && matches(paths, *prefix, position.source->name))
            return true;
    return paths->prefixes.count == 0;
}

bool paths_is_used(const Paths *paths, uint32_t which, const Rulebase *rulebase)
{
    const Details *details = rulebase_details(rulebase);
    const char *prefix = paths->prefixes.items[which];
    array_each (const Caption, caption, &details->captions)
        if (matches(paths, prefix, rulebase_prose(rulebase, caption->place.file)))
            return true;
    array_each (const Clause, clause, &details->clauses)
        if (matches(paths, prefix, rulebase_prose(rulebase, clause->place.file)))
            return true;
    array_each (const Constraint, constraint, &rulebase->constraints)
        if (matches(paths, prefix, rulebase_prose(rulebase, constraint->place.file)))
            return true;
    return false;
}
