/*
 * The parser's view of the input: the next few tokens, which words are keywords where they
 * stand, and the text of what was read, for quoting rules in messages.
 */
#ifndef COMPILER_CML2_TOKENS_H
#define COMPILER_CML2_TOKENS_H

#include "compiler/cml2/lexer.h"
#include "compiler/cml2/ruleset.h"

enum { LOOKAHEAD = 3 };

typedef struct {
    Arena *arena;
    Diagnostics *diagnostics;
    Ruleset *ruleset;
    Lexer lexer;
    Token ahead[LOOKAHEAD]; /* the first is the current token */
    Buffer text;            /* the tokens of this declaration so far */
    Indices operands;       /* a stack for the parser of expressions */
    ARRAY(const Source *) help_files;
    uint32_t depth;
    bool failed; /* this declaration has a syntax error, so it is being abandoned */
} Parser;

Token parser_take(Parser *parser);

/* Whether a token is that word or punctuation. */
bool token_is(const Token *token, const char *spelling);
bool parser_accept(Parser *parser, const char *spelling);
bool parser_expect(Parser *parser, const char *spelling);

/* Takes another language's sign with an error, so that the rest can be checked as it was meant. */
bool parser_accept_foreign(Parser *parser, const char *spelling);

/* Reports that the current token is not the `expected` thing, once per declaration. */
void parser_fail(Parser *parser, const char *expected);

/* Whether the current token is a word that is not acting as a keyword. */
bool parser_at_name(const Parser *parser);

/* Takes a name where nothing else could stand. On failure, the mention's item is NONE. */
Mention parser_take_name(Parser *parser, const char *expected);

static inline Item *parser_item(const Parser *parser, Mention name)
{
    return ruleset_item(parser->ruleset, name.item);
}

/* Takes a string or a bare word, and returns its contents; "" on failure. */
const char *parser_take_text(Parser *parser, const char *expected);

/* Takes a number, which may have a minus sign. */
Number parser_take_number(Parser *parser);

/* Where the next token will stand in the text, and the text from such a place on. */
uint32_t parser_mark(const Parser *parser);
const char *parser_text_since(Parser *parser, uint32_t mark);

#endif
