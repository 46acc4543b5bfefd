/*
 * Works out from the text of shell commands what their answers depend on: the files, programs and
 * variables that they name, those that their scripts name, the folders on PATH, the variables that
 * toolchains read, and the system's lists of packages and libraries.
 *
 * It need not understand the shell. Every word is taken for a name, and one too many costs little.
 */
#ifndef COMPILER_TOOLS_H
#define COMPILER_TOOLS_H

#include "common/cache.h"
#include "common/table.h"

/* `Tools tools = {.arena = arena};` is empty. */
typedef struct {
    Arena *arena;
    CachedInputs inputs;
    Dictionary keys;     /* of those inputs */
    Dictionary programs; /* that have been looked for on PATH */
    Dictionary scripts;  /* that have been read, or wait to be */
    uint32_t scripts_read;
    Strings path;
    bool has_system; /* the folders, lists and variables are noted */
} Tools;

/* Starts from what an earlier run has noted, all of which still holds. */
void tools_inherit(Tools *tools, const CachedInputs *earlier);

/* Call it before the command runs, so that a change meanwhile is noticed next time. */
void tools_add_command(Tools *tools, const char *command);

#endif
