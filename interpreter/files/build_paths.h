/* Where the files of build_files.h go, their form, and what make must watch for them. */
#ifndef INTERPRETER_FILES_BUILD_PATHS_H
#define INTERPRETER_FILES_BUILD_PATHS_H

#include "common/array.h"
#include "common/kconfig/project.h"

typedef struct {
    BuildForm form;
    const char *for_make; /* auto.conf; NULL if the build includes .config itself */
    const char *for_c;
    const char *for_rust;
    const char *dependencies;
    const char *stamp_folder;
    Strings rule_files;
    Strings variables; /* of the environment, that the rules have read and that are set */
} BuildPaths;

#endif
