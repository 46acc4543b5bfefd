/* How the conf of each project deals with the project's build. */
#ifndef INTERPRETER_CONF_PROJECT_H
#define INTERPRETER_CONF_PROJECT_H

#include "interpreter/session/build.h"

typedef struct {
    const char *dialect;
    const char *config_variable; /* that names the configuration */
    bool can_sync;               /* the form of its build's files is known */
    bool syncs_unasked;          /* any save writes them, if they are missing */
    BuildForm form;
} Project;

/* Never NULL. */
const Project *project_of(const Rulebase *rulebase);

#endif
