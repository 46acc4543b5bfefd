/* Which CDL files to read: those given, or those of a target, a template and a savefile. */
#ifndef COMPILER_CDL_SELECTION_H
#define COMPILER_CDL_SELECTION_H

#include "common/ecos/savefile.h"
#include "compiler/cdl/database.h"

typedef struct {
    const char *path;
    Position named_at;
    const DatabaseEntry *package; /* that it must define; NULL for a file given by itself */
    const char *version;
    PackageOrigin origin;
} CdlFile;

typedef struct {
    ARRAY(CdlFile) files;
    const DatabaseEntry *target; /* or NULL */
    const char *template_name;   /* or NULL */
    Savefile template_file;
    const char *description; /* from the savefile, or NULL */
} Selection;

Selection selection_make(Job *job);

#endif
