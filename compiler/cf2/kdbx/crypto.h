/*
 * The few things that KDBX needs of libgcrypt.
 */
#ifndef COMPILER_CF2_KDBX_CRYPTO_H
#define COMPILER_CF2_KDBX_CRYPTO_H

#include "compiler/cf2/kdbx/kdbx.h"

#include <gcrypt.h>

enum { KEY_SIZE = 32, LONG_KEY_SIZE = 64 };

/* A hash or a key. */
typedef struct {
    unsigned char bytes[LONG_KEY_SIZE];
    size_t size;
} Digest;

static inline Span kdbx_span(const Digest *digest)
{
    return (Span){digest->bytes, digest->size};
}

/* Each hashes its spans one after the other. */
Digest kdbx_sha256(Span first, Span second);
Digest kdbx_sha512(Span first, Span second);
Digest kdbx_hmac_sha256(const Digest *key, Span first, Span second);

/* A cipher with a key of KEY_SIZE bytes, which lasts as long as the arena. NULL on failure. */
gcry_cipher_hd_t kdbx_cipher(Arena *arena, const Cipher *cipher, const unsigned char *key,
                             const void *iv);

/* The slow step from credentials to a key. */
bool kdbx_derive_key(Kdbx *kdbx, Credentials credentials, Digest *key);

#endif
