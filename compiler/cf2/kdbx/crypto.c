#include "compiler/cf2/kdbx/crypto.h"

#include <string.h>

static void start_library(void)
{
    if (gcry_control(GCRYCTL_INITIALIZATION_FINISHED_P))
        return;
    gcry_check_version(NULL);
    gcry_control(GCRYCTL_DISABLE_SECMEM, 0);
    gcry_control(GCRYCTL_INITIALIZATION_FINISHED, 0);
}

/* With GCRY_MD_FLAG_HMAC, the first span is the key. */
static Digest hash(int algorithm, unsigned flags, const Span spans[3])
{
    start_library();
    gcry_buffer_t pieces[3] = {0};
    int count = 0;
    for (int at = 0; at < 3; at++) {
        if (spans[at].size == 0)
            continue;
        pieces[count].len = spans[at].size;
        memcpy(&pieces[count++].data, &spans[at].bytes, sizeof(void *)); /* it is only read */
    }
    Digest digest = {.size = gcry_md_get_algo_dlen(algorithm)};
    gcry_md_hash_buffers(algorithm, flags, digest.bytes, pieces, count);
    return digest;
}

Digest kdbx_sha256(Span first, Span second)
{
    return hash(GCRY_MD_SHA256, 0, (Span[3]){first, second});
}

Digest kdbx_sha512(Span first, Span second)
{
    return hash(GCRY_MD_SHA512, 0, (Span[3]){first, second});
}

Digest kdbx_hmac_sha256(const Digest *key, Span first, Span second)
{
    return hash(GCRY_MD_SHA256, GCRY_MD_FLAG_HMAC, (Span[3]){kdbx_span(key), first, second});
}

static void close_cipher(void *handle)
{
    gcry_cipher_close(handle);
}

gcry_cipher_hd_t kdbx_cipher(Arena *arena, const Cipher *cipher, const unsigned char *key,
                             const void *iv)
{
    start_library();
    gcry_cipher_hd_t handle;
    if (gcry_cipher_open(&handle, cipher->algorithm, cipher->mode, 0))
        return NULL;
    arena_defer(arena, close_cipher, handle);
    if (gcry_cipher_setkey(handle, key, KEY_SIZE) ||
        (iv && gcry_cipher_setiv(handle, iv, cipher->iv_size)))
        return NULL;
    return handle;
}

static bool derive_with_aes(const Kdbx *kdbx, Digest composite, Digest *key)
{
    static const Cipher aes = {GCRY_CIPHER_AES256, GCRY_CIPHER_MODE_ECB, 0};
    gcry_cipher_hd_t cipher = kdbx_cipher(kdbx->arena, &aes, kdbx->kdf.salt.bytes, NULL);
    if (!cipher)
        return false;
    for (uint64_t round = 0; round < kdbx->kdf.rounds; round++)
        if (gcry_cipher_encrypt(cipher, composite.bytes, KEY_SIZE, NULL, 0))
            return false;
    *key = kdbx_sha256(kdbx_span(&composite), (Span){0});
    return true;
}

static bool derive_with_argon2(const Kdf *kdf, const Digest *composite, Digest *key)
{
#if GCRYPT_VERSION_NUMBER < 0x010a00 /* Argon2 came with 1.10 */
    (void)kdf, (void)composite, (void)key;
    return false;
#else
    const unsigned long parameters[] = {KEY_SIZE, kdf->rounds, kdf->memory / 1024, kdf->lanes};
    gcry_kdf_hd_t handle;
    if (gcry_kdf_open(&handle, GCRY_KDF_ARGON2,
                      kdf->kind == KDF_ARGON2D ? GCRY_KDF_ARGON2D : GCRY_KDF_ARGON2ID, parameters,
                      COUNT_OF(parameters), composite->bytes, KEY_SIZE, kdf->salt.bytes,
                      kdf->salt.size, NULL, 0, NULL, 0))
        return false;
    key->size = KEY_SIZE;
    const bool done =
        !gcry_kdf_compute(handle, NULL) && !gcry_kdf_final(handle, KEY_SIZE, key->bytes);
    gcry_kdf_close(handle);
    return done;
#endif
}

bool kdbx_derive_key(Kdbx *kdbx, Credentials credentials, Digest *key)
{
    const char *password = credentials.password;
    const Digest hashed =
        password ? kdbx_sha256((Span){(const unsigned char *)password, strlen(password)}, (Span){0})
                 : (Digest){0};
    const Digest composite =
        kdbx_sha256(kdbx_span(&hashed), credentials.key ? *credentials.key : (Span){0});
    const bool derived = kdbx->kdf.kind == KDF_AES
                             ? derive_with_aes(kdbx, composite, key)
                             : derive_with_argon2(&kdbx->kdf, &composite, key);
    return derived ||
           kdbx_fail(kdbx, "libgcrypt cannot derive its key (Argon2 needs version 1.10)");
}
