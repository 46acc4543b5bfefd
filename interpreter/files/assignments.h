/*
 * Files of NAME=VALUE lines, which is how both CML2 and Kconfig save. The reader takes them as
 * people edit them: indented, with `export`, with spaces around `=`, in either kind of quotes.
 */
#ifndef INTERPRETER_FILES_ASSIGNMENTS_H
#define INTERPRETER_FILES_ASSIGNMENTS_H

#include "interpreter/files/format.h"

typedef struct {
    const Format *format;
    bool like_shell;    /* strings may span lines, and a backslash escapes only what sh says */
    bool not_set_is_n;  /* `# NAME is not set` is an answer */
    bool skips_derived; /* settings of symbols that are not questions are passed over */
} Dialect;

Items assignments_read(Arena *arena, const Rulebase *rulebase, const Source *source,
                       Dialect dialect);

/* A Format's parse_value(). With `keep_spelling`, a number is saved as it was typed. */
const char *assignments_parse_value(const Rulebase *rulebase, SymbolId symbol, const char *text,
                                    bool keep_spelling, Value *value);

/* Appends a symbol's name with the prefix. */
void assignments_add_name(Buffer *out, const Rulebase *rulebase, SymbolId symbol);

#endif
