/* ecos.db: the packages and targets of a repository. */
#ifndef COMPILER_CDL_DATABASE_H
#define COMPILER_CDL_DATABASE_H

#include "common/ecos/words.h"
#include "compiler/job.h"

/* What a target's enable, disable or set_value does, with the value as a user would type it. */
typedef struct {
    Word name;
    const char *value;
} TargetSetting;

/* A package or a target. */
typedef struct {
    Word name;
    Strings aliases; /* the first is a title */
    const char *directory;
    const char *script;
    bool is_hardware;
    Words packages;
    ARRAY(TargetSetting) settings;
} DatabaseEntry;

typedef ARRAY(DatabaseEntry) DatabaseEntries;

typedef struct {
    const char *path;
    DatabaseEntries packages;
    DatabaseEntries targets;
} Database;

Database database_read(Job *job, const Source *source);

/* Whether that is its name or one of its aliases. */
bool database_is_called(const DatabaseEntry *entry, const char *name);

/* Looks a name or an alias up. Reports an unknown one, calling it a `what`, and returns NULL. */
const DatabaseEntry *database_find(const DatabaseEntries *entries, const char *what, Word name,
                                   Diagnostics *diagnostics);

#endif
