/*
 * One run of the compiler: its settings, the state that its modules share, and its limits.
 *
 * Throughout the compiler a NULL or false result means that an error has been reported. The
 * caller passes it on in silence, and whatever does not depend on the failure is still evaluated.
 */
#ifndef COMPILER_CF2_COMPILATION_H
#define COMPILER_CF2_COMPILATION_H

#include "common/diagnostics.h"
#include "common/table.h"
#include "compiler/cf2/syntax.h"

#include <locale.h>

enum {
    CF2_LIMIT_DEPTH = 20000,      /* evaluations that wait for one another */
    CF2_LIMIT_OUTPUT = 512 << 20, /* bytes in one output */
    CF2_LIMIT_SECONDS = 60,       /* for one run of a custom function */
};

/* What a compilation has only so much of. */
typedef enum { BUDGET_STEPS, BUDGET_DECLARATIONS, BUDGET_TEXT, BUDGET_COUNT } Budget;

typedef struct {
    const char *home;
    const char *user;
    const char *passphrase;
} GpgSettings;

typedef struct {
    bool show_private;
    bool warn_of_duplicates;
    bool trace;
    bool ask_password;
    const char *password_command;
    Strings key_files;
    const char *top;  /* the folder of the current project */
    Strings projects; /* each NAME=FOLDER */
    Strings import_path;
    Strings function_path;
    GpgSettings gpg;

    /* If there are any, these are the only files, and nothing outside the process is touched. */
    ARRAY(const Source *) sandbox;
} Settings;

/* Something kept under a text, so that the work to make it is done once. */
typedef struct {
    Dictionary keys;
    ARRAY(void *) items;
} Memo;

typedef struct ThunkStack ThunkStack;

typedef struct {
    Arena *arena;
    Diagnostics *diagnostics;
    Settings settings;
    Dictionary names;
    Block *top; /* the whole configuration, which is what references look in */

    const ThunkStack *running; /* the thunks that are running, innermost first */
    uint32_t depth;
    uintptr_t stack_end; /* the stack is not used beyond this address */
    uint64_t left[BUDGET_COUNT];
    bool halted; /* a limit was reached, so all further work fails at once */

    Strings inputs; /* the path of every file that was read or run */
    Memo files;     /* by device and inode */
    Memo importers; /* the same files, by the names of their sources */
    Memo searches;  /* the same files, by the importer's folder and the name asked for */
    Memo regexes;
    Memo functions;
    Memo answers;      /* of custom functions and of the resolver, by request */
    Strings passwords; /* that -P has read */
    locale_t unicode;

    /* Working space that is used again and again. */
    Buffer key;
    ARRAY(Buffer) loans;
    uint32_t loan_count;
    Indices resource_of_name;
    uint64_t layout_count;
} Compilation;

Compilation cf2_compilation(Diagnostics *diagnostics, Settings settings);

const char *cf2_name(const Compilation *cf2, Name name);

/* What is kept under the key, or NULL. */
void *cf2_recall(const Memo *memo, const char *key);
void cf2_remember(Compilation *cf2, Memo *memo, const char *key, void *item);

/* Reports an error and gives NULL, as in `return cf2_error(...)`. */
#define cf2_error(cf2, ...) (diagnostics_error((cf2)->diagnostics, __VA_ARGS__), NULL)

/* Brackets each step of a recursion. Call cf2_leave() only if cf2_enter() allowed the step. */
bool cf2_enter(Compilation *cf2, Position at);
void cf2_leave(Compilation *cf2);

/* Takes from a budget, or halts the compilation. */
bool cf2_spend(Compilation *cf2, Budget budget, uint64_t amount, Position at);

/* Memory that is not zeroed, for a short while. The latest loan is given back first. */
void *cf2_borrow(Compilation *cf2, size_t size);
void cf2_give_back(Compilation *cf2);

/* One line of -Deval. */
void cf2_trace(Compilation *cf2, Position at, const char *what, const Value *value);

#endif
