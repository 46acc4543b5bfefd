/* How the conf of each project deals with the project's build. */
#ifndef INTERPRETER_CONF_PROJECT_H
#define INTERPRETER_CONF_PROJECT_H

#include "interpreter/session/build.h"

/* When the build's files are written. */
typedef enum {
    SYNCS_UNKNOWN,    /* nobody knows their form, so --syncconfig is an error */
    SYNCS_NEVER,      /* the build reads only the configuration */
    SYNCS_WHEN_ASKED, /* by --syncconfig */
    SYNCS_IF_MISSING, /* and by any save, if they are missing */
    SYNCS_ALWAYS,
} Syncing;

typedef struct {
    const char *dialect;
    const char *config_variable; /* that names the configuration, or NULL */
    const char *stamps_variable; /* that names their folder, or NULL */
    Syncing syncing;
    BuildForm form;
    bool fills_saved;    /* --allyesconfig and its like start from the configuration */
    bool allows_repeats; /* KCONFIG_WERROR lets a file set a symbol twice */

    /*
     * Its conf is that of early Linux 2.6: -s alone means --syncconfig, seed files such as
     * all.config are read unasked, and there is no auto.conf, but a header with a fixed name.
     */
    bool is_early;
} Project;

/* Never NULL. */
const Project *project_of(const Rulebase *rulebase);

/* Where the project's build has its files, as far as the environment decides that. */
BuildPaths project_paths(Arena *arena, const Project *project);

/* The place of auto.conf, which is needed before the project is known. */
const char *project_auto_conf(void);

#endif
