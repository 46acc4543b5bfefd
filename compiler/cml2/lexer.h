/*
 * Splits CML2 into tokens. It follows `source` and goes from one of the job's files to the next,
 * so the parser sees a single stream. Keywords are plain words here, because the two dialects
 * reserve different ones and only the parser can tell.
 */
#ifndef COMPILER_CML2_LEXER_H
#define COMPILER_CML2_LEXER_H

#include "common/model/number.h"
#include "compiler/job.h"

typedef enum {
    TOKEN_END,
    TOKEN_WORD,
    TOKEN_NUMBER,
    TOKEN_STRING, /* its text includes the quotes */
    TOKEN_PUNCTUATION,
    TOKEN_HELP, /* the lines between `text` and the closing dot */
    TOKEN_ICON, /* the lines of data after `icon` */
} TokenKind;

typedef struct {
    TokenKind kind;
    const char *text; /* not terminated */
    uint32_t length;
    Position position;
    Number number;
    bool follows_space;
    bool starts_line; /* in the very first column */
} Token;

typedef struct {
    const Source *source;
    const char *at;
    uint32_t line;
} Cursor;

typedef struct {
    Job *job;
    uint32_t next_file;
    ARRAY(Cursor) open; /* the innermost file is last */
    Token previous;
    bool is_incomplete; /* a file could not be read */
} Lexer;

Token lexer_next(Lexer *lexer);

/* The path by which a file named in another is found: beside that one, else as it stands. */
const char *lexer_resolve(Lexer *lexer, const Source *from, const char *name);

#endif
