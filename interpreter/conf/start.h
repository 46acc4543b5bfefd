/* What a run of cmlconf starts from, as its mode and the KCONFIG_ variables say. */
#ifndef INTERPRETER_CONF_START_H
#define INTERPRETER_CONF_START_H

#include "interpreter/command_line.h"
#include "interpreter/conf/project.h"
#include "interpreter/conf/request.h"

typedef struct {
    const char *configuration; /* where it is saved */
    const char *loaded;        /* the file to load, or NULL */
    bool is_fallback;          /* that is from KCONFIG_DEFCONFIG_LIST */
    bool is_random;
    uint64_t seed;
    Settings settings;
} Beginning;

/* Finds the files. Reports a missing one, and returns false. */
bool start_find(Beginning *beginning, const ConfRequest *request, const Project *project,
                Diagnostics *diagnostics);

/* Then lists the settings. Reports a bad variable, and returns false. */
bool start_plan(Beginning *beginning, const ConfRequest *request, const CommandLine *flags,
                Diagnostics *diagnostics);

#endif
