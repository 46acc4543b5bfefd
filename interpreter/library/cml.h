/*
 * libcml: configures from a rulebase that cmlcompile has made. libcml(3) has the details.
 *
 * The library owns all that it returns, and the caller frees nothing but a session. It keeps none
 * of the caller's pointers. A session belongs to one thread at a time, and shares nothing.
 */
#ifndef CML_H
#define CML_H

#include <stddef.h>

#ifdef __cplusplus
extern "C" {
#endif

typedef struct cml_session cml_session;
typedef struct cml_reason cml_reason;

/* These are the exit statuses of the programs too. A call that is not done changes nothing. */
typedef enum {
    CML_DONE = 0,
    CML_FAILED = 1, /* bad input, or a failure to read, write or allocate */
    CML_REFUSED = 3 /* by the rules */
} cml_status;

/* Stands for no entry. */
#define CML_NONE ((size_t)-1)

const char *cml_version(void);

/* Sessions. Even one that fails to open has a message, and must be closed. */

enum { CML_QUOTE_FOR_MAKE = 1 }; /* as cmlconfigure --quoting make */

cml_status cml_open(const char *path, unsigned flags, cml_session **session);
cml_status cml_open_memory(const void *bytes, size_t size, unsigned flags, cml_session **session);
void cml_close(cml_session *session);

/* Symbols, by name. These strings last as long as the session. NULL or 0 says there is none. */

enum { CML_QUESTION = 1, CML_VISIBLE = 2, CML_SAVED = 4, CML_FROZEN = 8, CML_NEW = 16 };

const char *cml_symbol_at(cml_session *session, size_t index);
const char *cml_symbol_type(cml_session *session, const char *name);
const char *cml_symbol_value(cml_session *session, const char *name);
unsigned cml_symbol_flags(cml_session *session, const char *name);
int cml_symbol_range(cml_session *session, const char *name, size_t index, const char **low,
                     const char **high);
size_t cml_symbol_entry(cml_session *session, const char *name);

/* The entries of the menu tree, numbered depth first from the top menu, which is 0. */

const char *cml_entry_kind(cml_session *session, size_t entry);
size_t cml_entry_parent(cml_session *session, size_t entry);
const char *cml_entry_symbol(cml_session *session, size_t entry);
const char *cml_entry_prompt(cml_session *session, size_t entry);
const char *cml_entry_help(cml_session *session, size_t entry);
int cml_entry_is_visible(cml_session *session, size_t entry);

/* Requests. Each leaves a report, in place of the last. */

typedef enum {
    CML_CONFIGURATION = 0,
    CML_MACROS = 1,
    CML_MINIMAL = 2,
    CML_JSON = 3,
    CML_CMAKE = 4,
    CML_VALUES = 5,
    CML_MENUS = 6
} cml_output;

cml_status cml_load(cml_session *session, const char *path);
cml_status cml_answer(cml_session *session, const char *name, const char *value);
cml_status cml_answer_all(cml_session *session, const char *const *names, const char *const *values,
                          size_t count);
cml_status cml_reset(cml_session *session, const char *name);
cml_status cml_undo(cml_session *session);
cml_status cml_why(cml_session *session, const char *name);
cml_status cml_plan(cml_session *session, const char *const *names, const char *const *values,
                    size_t count, size_t most);
cml_status cml_apply_plan(cml_session *session, size_t index);
cml_status cml_save(cml_session *session, cml_output output, const char *path);

/* The report, as text and as a tree of reasons. All of it lasts until the next request ends. */

const char *cml_message(cml_session *session);
const cml_reason *cml_report(cml_session *session);

const cml_reason *cml_reason_beneath(const cml_reason *reason, size_t index);
const char *cml_reason_kind(const cml_reason *reason);
const char *cml_reason_severity(const cml_reason *reason);
const char *cml_reason_symbol(const cml_reason *reason);
const char *cml_reason_value(const cml_reason *reason);
const char *cml_reason_text(const cml_reason *reason);
const char *cml_reason_rule(const cml_reason *reason);
const char *cml_reason_file(const cml_reason *reason);
unsigned cml_reason_line(const cml_reason *reason);

#ifdef __cplusplus
}
#endif

#endif
