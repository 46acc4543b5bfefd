/*
 * Splits text into commands and words by the rules of Tcl, but runs nothing: `$` and `[` are
 * mistakes. That is all that savefiles need, so reading them takes no Tcl.
 *
 * Unlike Tcl, it takes the no-break spaces and invisible marks of pasted text for white space.
 * Where one would cut a word in two unseen, it is a problem. A word has the file's own bytes.
 */
#ifndef COMMON_ECOS_WORDS_H
#define COMMON_ECOS_WORDS_H

#include "common/source.h"

typedef struct {
    const char *text;
    Position position;
    uint32_t end; /* the offset after it */
} Word;

typedef ARRAY(Word) Words;

typedef struct {
    Arena *arena;
    Position at;
    uint32_t end;
    const char *problem; /* with the latest command, or NULL */
} Splitter;

Splitter words_of_source(Arena *arena, const Source *source);

/* Splits what stands between a word's braces. */
Splitter words_of_body(Arena *arena, const Word *body);

/* Replaces `words` with the next command, which has at least one. Returns false at the end. */
bool words_next_command(Splitter *splitter, Words *words);

/* Appends text as one word that both this reader and Tcl take literally, even within braces. */
void words_quote(Buffer *out, const char *text);

/* Appends what the backslash sequence at `text` stands for, and returns what follows it. */
const char *words_unescape(Buffer *out, const char *text);

#endif
