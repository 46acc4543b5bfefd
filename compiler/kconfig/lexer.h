/*
 * Reads a Kconfig file a statement at a time. It expands macros within tokens, and carries out
 * assignments itself, so the parser never sees either.
 */
#ifndef COMPILER_KCONFIG_LEXER_H
#define COMPILER_KCONFIG_LEXER_H

#include "common/kconfig/dialect.h"
#include "compiler/kconfig/macro.h"

#include <string.h>

typedef enum { TOKEN_END, TOKEN_WORD, TOKEN_STRING, TOKEN_OPERATOR } TokenKind;

typedef struct {
    TokenKind kind;
    const char *text; /* expanded, and without quotes; a word's may be empty or pending */
    bool is_expanded; /* so it cannot be a keyword */
    Position position;
    uint32_t end; /* in the source */
} Token;

typedef struct {
    Macros *macros;
    const Dialect *dialect;
    const Source *source;
    const char *at;
    uint32_t line;

    Buffer *scratch;     /* for text whose size is not known yet; all files share it */
    ARRAY(Token) tokens; /* of one statement, ending with TOKEN_END */
    Indices commands;    /* that went into them, as shell_trace() lists them */
    uint32_t next;
    bool failed; /* an error has been reported for this statement */
} Lexer;

/* Reads the next statement. Returns false at the end of the file, or after a macro's error. */
bool lexer_next_statement(Lexer *lexer);

/* The next token, once its commands have given its text. Words that have expanded to nothing are
 * skipped. */
const Token *lexer_peek(Lexer *lexer);
Token lexer_take(Lexer *lexer);

/* Whether a token is that keyword or operator. */
static inline bool lexer_token_is(const Token *token, const char *spelling)
{
    return *token->text == *spelling && token->kind != TOKEN_STRING && !token->is_expanded &&
           strcmp(token->text, spelling) == 0;
}

/* Takes the next token if it is that. */
bool lexer_accept(Lexer *lexer, const char *spelling);

/* Reports that the next token is not the `expected` thing, once for each statement. */
void lexer_fail(Lexer *lexer, const char *expected);

/* The source from a token of this statement to the last one taken, on one line. */
const char *lexer_text_since(const Lexer *lexer, uint32_t token);

/* Reads the indented text after a `help` statement. */
const char *lexer_read_help(Lexer *lexer);

#endif
