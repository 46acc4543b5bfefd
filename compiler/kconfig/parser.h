/* Parses the statements of Kconfig files. After a mistake it goes on with the next line. */
#ifndef COMPILER_KCONFIG_PARSER_H
#define COMPILER_KCONFIG_PARSER_H

#include "common/text.h"
#include "compiler/kconfig/lexer.h"
#include "compiler/kconfig/tree.h"

/* Returns false if the rules could not be read to their end. The tree has its dialect even then. */
bool kconfig_parse(Job *job, Tree *tree);

typedef struct OpenFile {
    Lexer lexer;
    const char *path; /* that it was read from; its source has the name that it was asked for by */
    Position included_at;
    const struct OpenFile *includer; /* or NULL */
    unsigned depth;
} OpenFile;

/* A word in an expression whose text was still to come from a command or a function. */
typedef struct {
    uint32_t node;
    Position position;
} PendingNode;

typedef struct {
    Job *job;
    Tree *tree;
    Macros macros;
    const char *source_tree; /* $srctree, or NULL */
    Buffer scratch;
    OpenFile *file;
    Lexer *lexer;    /* of that file */
    Indices open;    /* the menus, choices and ifs that are not closed yet */
    BlockId current; /* that takes attributes, or NONE */
    ARRAY(PendingNode) pending;
    unsigned depth;     /* of brackets */
    bool is_incomplete; /* a file could not be read */
} Parser;

/* attribute.c: the lines that belong to the block above them. */

/* Parses the statement if it is an attribute, and returns whether it was. */
bool attribute_parse(Parser *parser);
void attribute_suggest(Suggestion *suggestion);
void attribute_parse_depends(Parser *parser);

/* A string or, as older trees have it, a word. */
const char *attribute_parse_text(Parser *parser, const char *expected);

/* The same for text that is shown, which is UTF-8 whatever bytes the file has. */
const char *attribute_parse_title(Parser *parser, const char *expected);

/* expression.c. After a syntax error, the expression is empty. */
Expression expression_parse(Parser *parser);
Expression expression_parse_operand(Parser *parser);
Expression expression_of_text(Parser *parser, const char *text);

/* Once the commands have ended, fills in what they printed, and finds what each word names. */
void expression_resolve_all(Parser *parser);

/* include.c */
typedef struct {
    const char *path;
    const Source *source; /* NULL if it cannot be read, which has been reported */
} FoundFile;

FoundFile include_find_top(Parser *parser, const char *name);
void include_file(Parser *parser, FoundFile found, Position at);
void include_parse(Parser *parser, bool is_relative, bool is_optional);

/* parser.c: parses the statements of the open file. */
void parser_run(Parser *parser);

#endif
