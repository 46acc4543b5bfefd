/*
 * The framing of an OpenPGP cleartext signature (RFC 4880, section 7). Nothing here checks a
 * signature: it lets a signed file be imported where none is demanded, and it keeps line numbers.
 */
#ifndef COMPILER_CF2_CLEARSIGNED_H
#define COMPILER_CF2_CLEARSIGNED_H

#include "common/buffer.h"

typedef struct {
    const char *message; /* the first signed message in the file, frame and all */
    const char *text;    /* what it claims to sign, in canonical form; NULL if there is none */
    uint32_t lines_before;
    bool opens_the_file;
} Clearsigned;

Clearsigned cf2_clearsigned_find(Buffer *bytes);

/* Whether `verified`, which is what gpg found to be signed, is that same text. */
bool cf2_clearsigned_is(Arena *arena, const Clearsigned *clearsigned, const char *verified);

#endif
