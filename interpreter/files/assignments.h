/*
 * Files of NAME=VALUE lines, which is how both CML2 and Kconfig save. The reader takes them as
 * people edit them: indented, with `export`, with spaces around `=`, in either kind of quotes.
 *
 * A line that looks like a setting gives an item: the setting, or the reason why it is none. A
 * string has the bytes that the file has, whatever their encoding.
 */
#ifndef INTERPRETER_FILES_ASSIGNMENTS_H
#define INTERPRETER_FILES_ASSIGNMENTS_H

#include "interpreter/files/format.h"

typedef struct {
    const Format *format;
    bool like_shell;     /* strings may span lines, and a backslash escapes only what sh says */
    bool not_set_is_n;   /* `# NAME is not set` is an answer */
    bool skips_derived;  /* settings of symbols that are not questions are ITEM_DERIVED */
    bool has_heading;    /* see assignments_have_heading() */
    bool forgives_tails; /* stray text after y, m, n or a closing quote earns only a warning */

    /*
     * A string that is not wholly in quotes is read as make reads it: to the end of the line or to
     * a `#`, with `\#` for that character, and with every other character standing for itself.
     */
    bool like_make;

    /* NULL, or the start of the comments that hold a setting, such as "# private ". */
    const char *mark;

    /* The rest are for the dialects of Kconfig. */
    bool not_set_has_tails;   /* "is not set" counts whatever follows it */
    bool not_set_needs_blank; /* after its `#` */
    bool verbatim_strings;    /* a string is all that stands between the outermost quotes */
    bool empty_numbers;       /* `NAME=` says that a number has no value */
    bool empty_is_n;          /* and that a switch is off */
    const char *default_mark; /* NULL, or a line that makes the next setting ITEM_INFERRED */
    const char *skip_from;    /* NULL, or a line from which all is passed over, up to the next */
    const char *skip_to;

    /* NULL, or a function that may say why a file cannot have a value that a user could type. */
    const char *(*vet)(const Rulebase *rulebase, SymbolId symbol, const char *text, bool is_quoted);
} AssignmentSyntax;

/* Whether the comments before the first setting say that the file was generated. */
bool assignments_have_heading(const Source *source);

/* Follows `#include`, so the items may be from several files. */
Items assignments_read(Arena *arena, const Rulebase *rulebase, const Source *source,
                       AssignmentSyntax syntax);

/* A Format's parse_value(). With `keep_spelling`, a number is saved as it was typed. */
const char *assignments_parse_value(const Rulebase *rulebase, SymbolId symbol, const char *text,
                                    bool keep_spelling, Value *value);

/* Appends a symbol's name with the prefix. */
void assignments_add_name(Buffer *out, const Rulebase *rulebase, SymbolId symbol);

#endif
