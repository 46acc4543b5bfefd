/*
 * Kconfig's macro language: variables, functions and the environment.
 *
 * Expanded text may be pending: it holds placeholders for what commands and functions have yet to
 * give. An error here ends the whole parse, as $(error-if) is meant to: `failed` is set, and
 * nothing more is expanded.
 */
#ifndef COMPILER_KCONFIG_MACRO_H
#define COMPILER_KCONFIG_MACRO_H

#include "compiler/job.h"
#include "compiler/kconfig/functions.h"
#include "compiler/kconfig/remark.h"
#include "compiler/kconfig/shell.h"

typedef struct {
    Buffer value;
    bool is_recursive; /* expanded when it is used, not when it is set */
    bool is_expanding;
    Position defined;
} Variable;

typedef struct {
    Job *job;
    Shell *shell;
    Remarks *remarks;
    Functions functions;
    Dictionary unknown_functions; /* that have been warned of */
    Dictionary names;
    ARRAY(Variable) variables;
    Indices expanding;  /* the variables in the middle of expansion, outermost first */
    Position position;  /* of the reference in the source that is being expanded */
    bool is_whole_word; /* that reference is */
    uint32_t depth;
    size_t cost; /* of all expansion so far, against the limit */
    bool failed;
} Macros;

/* Starts and ends the module of --functions, if the job has one. */
void macro_start_functions(Macros *macros);
void macro_finish_functions(Macros *macros);

/* Appends the expansion. Only a reference that is a whole word can leave a function pending. */
void macro_expand(Macros *macros, const char *text, bool is_whole_word, Position at, Buffer *out);

bool macro_is_pending(const char *text);

/* Waits for the real text. It is `text` itself if that is not pending. */
const char *macro_resolve(Macros *macros, const char *text);

/* Call it before looking for a file. It waits for whatever may be writing one. */
void macro_settle(Macros *macros);

/* Whether the reference at `text` names a variable or a built-in function. */
bool macro_is_defined(const Macros *macros, const char *text);

/* `sign` is the first character of `=`, `:=` or `+=`. */
void macro_assign(Macros *macros, const char *name, char sign, const char *value, Position at);

/* An environment variable as text on one line, or NULL. */
const char *macro_environment(const Macros *macros, const char *name);

#endif
