/* The project whose rules are being configured, and where its build has its files. */
#ifndef INTERPRETER_CONF_PROJECT_H
#define INTERPRETER_CONF_PROJECT_H

#include "common/kconfig/project.h"
#include "interpreter/session/build.h"

/* Never NULL. */
const Project *project_of(const Rulebase *rulebase);

/* The name of the configuration, as far as the environment decides that. */
const char *project_configuration(const Project *project);

/* Where the project's build has its files, as far as the environment decides that. */
BuildPaths project_paths(Arena *arena, const Project *project);

/* The place of auto.conf, which is needed before the project is known. */
const char *project_auto_conf(void);

#endif
