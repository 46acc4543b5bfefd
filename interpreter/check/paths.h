/* The files and folders that a check is narrowed to. A prefix matches whole names only. */
#ifndef INTERPRETER_CHECK_PATHS_H
#define INTERPRETER_CHECK_PATHS_H

#include "common/model/rulebase.h"

typedef struct {
    const char *folder; /* the working one, which either side may be spelt with; or NULL */
    Strings prefixes;   /* none means everything */
} Paths;

void paths_add(Arena *arena, Paths *paths, const char *prefix);

bool paths_cover(const Paths *paths, Position position);

/* Whether any rule is in a file that the prefix with that index matches. */
bool paths_is_used(const Paths *paths, uint32_t which, const Rulebase *rulebase);

#endif
