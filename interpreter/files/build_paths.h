/* Where the files of build_files.h go, and what make must watch for them. */
#ifndef INTERPRETER_FILES_BUILD_PATHS_H
#define INTERPRETER_FILES_BUILD_PATHS_H

#include "common/array.h"

typedef struct {
    const char *for_make; /* auto.conf. The stamps go beside it */
    const char *for_c;
    const char *for_rust;
    Strings rule_files;
    Strings variables; /* of the environment, that the rules have read and that are set */
} BuildPaths;

#endif
