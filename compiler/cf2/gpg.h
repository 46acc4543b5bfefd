/*
 * OpenPGP signatures, through GPGME. It works offline: the keys are those in the keyring.
 */
#ifndef COMPILER_CF2_GPG_H
#define COMPILER_CF2_GPG_H

#include "compiler/cf2/clearsigned.h"
#include "compiler/cf2/compilation.h"

typedef struct {
    Strings identifiers; /* the user ids, addresses and fingerprints of the good signatures */
    const char *problem; /* why there are none */
} Signers;

/* Finds who has signed exactly `clearsigned->text`, with a key that is good today. */
void cf2_gpg_verify(Arena *arena, const GpgSettings *settings, const Clearsigned *clearsigned,
                    Signers *signers);

/* Replaces the text with a cleartext signed message. Returns NULL, or why it cannot. */
const char *cf2_gpg_sign(const GpgSettings *settings, Buffer *text);

#endif
