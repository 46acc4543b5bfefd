/* The rule languages: which front end compiles each, and how a file shows which it is in. */
#ifndef COMPILER_LANGUAGE_H
#define COMPILER_LANGUAGE_H

#include "compiler/job.h"

typedef struct {
    const char *name;  /* as --language takes it */
    const char *title; /* as messages show it */
    FrontEnd *compile;
    const char *patterns[6];  /* the file names that imply it */
    const char *telltales[4]; /* lines begin with these in this language and in no other */
} LanguageEntry;

/* Reports a name that is no language's, and returns NULL. */
const LanguageEntry *language_named(const char *name, Diagnostics *diagnostics);

/* Goes by the name alone, since compiling Kconfig runs commands. */
const LanguageEntry *language_of_file(const char *path);

/* After errors, adds a note if the file, which may be NULL, looks like another language. */
void language_suggest_another(const LanguageEntry *tried, const Source *file,
                              Diagnostics *diagnostics);

#endif
