/* Where the files of build_files.h go, their form, and what make must watch for them. */
#ifndef INTERPRETER_FILES_BUILD_PATHS_H
#define INTERPRETER_FILES_BUILD_PATHS_H

#include "common/array.h"

/* The stamp of CONFIG_A_B is A_B, or a/b.h, or there is none. */
typedef enum { STAMPS_FLAT, STAMPS_NESTED, STAMPS_NONE } Stamps;

typedef struct {
    Stamps stamps;
    bool quotes_strings; /* in auto.conf */
    bool has_rust;
} BuildForm;

typedef struct {
    BuildForm form;
    const char *for_make; /* auto.conf. The stamps go beside it */
    const char *for_c;
    const char *for_rust;
    Strings rule_files;
    Strings variables; /* of the environment, that the rules have read and that are set */
} BuildPaths;

#endif
