/* What the parts of the reader of assignments.h share. Nothing else includes this. */
#ifndef INTERPRETER_FILES_ASSIGNMENTS_SCANNER_H
#define INTERPRETER_FILES_ASSIGNMENTS_SCANNER_H

#include "common/text.h"
#include "interpreter/files/assignments.h"

/* The reading of a file and all that it includes. */
typedef struct {
    Items items;
    uint32_t files_included;
    size_t bytes_included;
} Reading;

/* The reading of one file. */
typedef struct Scanner {
    Arena *arena;
    const Rulebase *rulebase;
    AssignmentSyntax syntax;
    Reading *reading;
    const struct Scanner *includer; /* or NULL */
    const Source *source;
    const char *at;
    uint32_t line;
    Buffer value;      /* of the assignment in hand, without its quotes */
    SymbolId expected; /* the one after the last that was set */
    bool is_quoted;
    bool is_default; /* the default mark has been read, and the setting that it is for has not */
} Scanner;

/* A name as the file spells it, and the symbol that it stands for or NONE. */
typedef struct {
    const char *start;
    const char *end;
    SymbolId symbol;
    const Rename *rename; /* if it is an old name; else NULL */
} ScannedName;

/* assignments.c */
void scanner_run(Scanner *scanner);
ScannedName scanner_name(const Scanner *scanner, const char *at);
void scanner_add(Scanner *scanner, Item item, const char *at);
void scanner_report(Scanner *scanner, ItemKind kind, const char *at, const char *format, ...)
    PRINTF_LIKE(4, 5);

/* Adds the setting of a name, known or not, to the text of a value. */
void scanner_add_setting(Scanner *scanner, ScannedName name, const char *text);

/* Whether nothing but a semicolon or a comment is left of the line. */
bool scanner_ends_line(const char *at);

/* Where the rest of the line has a setting that was glued to the text before it, or NULL. */
const char *scanner_find_glued_setting(const Scanner *scanner, const char *at);

/* assignments_value.c: fills `value`. Returns where the value ends, or reports and gives NULL. */
const char *scanner_read_value(Scanner *scanner, const char *after_sign, Type type);

/* assignments_comment.c: reads the comment at the cursor, which may be more than a comment. */
void scanner_read_comment(Scanner *scanner);

/* assignments_include.c: reads the file that `<name>` or `"name"` at `at` stands for. */
void scanner_include(Scanner *scanner, const char *at);

/* Drops the settings that a later line of another file replaces, which is what including is for. */
void scanner_drop_overridden(const Scanner *scanner);

#endif
