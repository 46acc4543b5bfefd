/*
 * The parser: recursive descent, with statements in parse_statement.c and expressions in
 * parse_expression.c. A function that meets a mistake reports it and returns NULL or false, and
 * the block around it goes on with its next statement.
 */
#ifndef COMPILER_CF2_PARSER_H
#define COMPILER_CF2_PARSER_H

#include "common/table.h"
#include "compiler/cf2/scanner.h"
#include "compiler/cf2/syntax.h"

/* The block that a file holds, or NULL if there are mistakes in it. */
const Node *cf2_parse(const Source *source, Dictionary *names, Diagnostics *diagnostics);

/* The rest is shared by the parser's two halves. */

/* What the file has done so far with the name of a function. */
typedef struct {
    const Macro *macro;
    Position first_call;
} Callee;

typedef struct {
    Arena *arena;
    Diagnostics *diagnostics;
    Dictionary *names;
    Scanner scanner;
    uint32_t depth;
    bool gave_up;       /* nothing more can be made of the file */
    const Macro *macro; /* whose body is being read */
    Dictionary callee_names;
    ARRAY(Callee) callees;
} Parser;

Node *cf2_parse_node(Parser *parser, NodeKind kind);
bool cf2_parse_symbol(Parser *parser, const char *symbol);
bool cf2_parse_name(Parser *parser, Name *name);

/* Warns if the word that is next holds a character that only looks like a space or a quote. */
void cf2_parse_check_word(Parser *parser, size_t length);

/* Goes one level deeper, if the limit allows. */
bool cf2_parse_descend(Parser *parser);

/* Reads the name of a function, which is folded to lower case. */
bool cf2_parse_function_name(Parser *parser, Name *name);

/* The record of such a name, valid until the next call. */
Callee *cf2_parse_callee(Parser *parser, Name name);

Node *cf2_parse_block(Parser *parser);
Node *cf2_parse_value(Parser *parser);
Node *cf2_parse_expression(Parser *parser);

/* Whether what is next starts a declaration. This is how a keyword can also be a name. */
bool cf2_parse_sees_declaration(Scanner scanner);

#endif
