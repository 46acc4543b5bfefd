#include "compiler/cf2/kdbx/kdbx.h"

#include "compiler/cf2/kdbx/crypto.h"

#include <string.h>

enum {
    FIELD_END = 0,
    FIELD_CIPHER = 2,
    FIELD_COMPRESSION = 3,
    FIELD_MASTER_SEED = 4,
    FIELD_TRANSFORM_SEED = 5,
    FIELD_TRANSFORM_ROUNDS = 6,
    FIELD_IV = 7,
    FIELD_STREAM_KEY = 8,
    FIELD_START_BYTES = 9,
    FIELD_STREAM_KIND = 10,
    FIELD_KDF = 11,
};

enum { UUID_SIZE = 16, ARGON2_VERSION = 0x13 };

const char kdbx_wrong_password[] = "the password is wrong, or it needs a --key-file too";

static const struct {
    const char *uuid;
    Cipher cipher;
} ciphers[] = {
    {"\x31\xc1\xf2\xe6\xbf\x71\x43\x50\xbe\x58\x05\x21\x6a\xfc\x5a\xff",
     {GCRY_CIPHER_AES256, GCRY_CIPHER_MODE_CBC, 16}},
    {"\xad\x68\xf2\x9f\x57\x6f\x4b\xb9\xa3\x6a\xd4\x7a\xf9\x65\x34\x6c",
     {GCRY_CIPHER_TWOFISH, GCRY_CIPHER_MODE_CBC, 16}},
    {"\xd6\x03\x8a\x2b\x8b\x6f\x4c\xb5\xa5\x24\x33\x9a\x31\xdb\xb5\x9a",
     {GCRY_CIPHER_CHACHA20, GCRY_CIPHER_MODE_STREAM, 12}},
};

static const struct {
    const char *uuid;
    KdfKind kind;
} kdfs[] = {
    {"\xc9\xd9\xf3\x9a\x62\x8a\x44\x60\xbf\x74\x0d\x08\xc1\x8a\x4f\xea", KDF_AES},
    {"\x7c\x02\xbb\x82\x79\xa7\x4a\xc0\x92\x7d\x11\x4a\x00\x64\x82\x38", KDF_AES},
    {"\xef\x63\x6d\xdf\x8c\x29\x44\x4b\x91\xf7\xa9\xa4\x03\xe3\x0a\x0c", KDF_ARGON2D},
    {"\x9e\x29\x8b\x19\x56\xdb\x47\x73\xb2\x3d\xfc\x3e\xc6\xf0\xa1\xe6", KDF_ARGON2ID},
};

bool kdbx_fail(Kdbx *kdbx, const char *problem)
{
    kdbx->problem = problem;
    return false;
}

bool kdbx_damaged(Kdbx *kdbx)
{
    return kdbx_fail(kdbx, "it is damaged");
}

bool kdbx_take(Span *rest, uint64_t size, Span *taken)
{
    if (size > rest->size)
        return false;
    *taken = (Span){rest->bytes, (size_t)size};
    *rest = (Span){rest->bytes + size, rest->size - (size_t)size};
    return true;
}

bool kdbx_take_number(Span *rest, size_t size, uint64_t *number)
{
    Span bytes;
    if (size > sizeof *number || !kdbx_take(rest, size, &bytes))
        return false;
    for (*number = 0; size-- > 0;)
        *number = *number << 8 | bytes.bytes[size];
    return true;
}

bool kdbx_take_sized(Span *rest, size_t size_of_size, Span *taken)
{
    uint64_t size;
    return kdbx_take_number(rest, size_of_size, &size) && kdbx_take(rest, size, taken);
}

bool kdbx_same(Span a, const void *bytes, size_t size)
{
    return a.size == size && memcmp(a.bytes, bytes, size) == 0;
}

static bool read_number(Kdbx *kdbx, Span data, uint64_t *number)
{
    return kdbx_take_number(&data, data.size, number) || kdbx_damaged(kdbx);
}

static bool choose_cipher(Kdbx *kdbx, Span uuid)
{
    for (size_t at = 0; at < COUNT_OF(ciphers); at++) {
        if (kdbx_same(uuid, ciphers[at].uuid, UUID_SIZE)) {
            kdbx->cipher = &ciphers[at].cipher;
            return true;
        }
    }
    return kdbx_fail(kdbx, "its cipher is none of AES, ChaCha20 and Twofish");
}

static bool choose_kdf(Kdbx *kdbx, Span uuid)
{
    for (size_t at = 0; at < COUNT_OF(kdfs); at++) {
        if (kdbx_same(uuid, kdfs[at].uuid, UUID_SIZE)) {
            kdbx->kdf.kind = kdfs[at].kind;
            return true;
        }
    }
    return kdbx_fail(kdbx, "its key derivation is neither AES-KDF nor Argon2");
}

static bool read_kdf_parameter(Kdbx *kdbx, Span name, Span data)
{
    Kdf *kdf = &kdbx->kdf;
    uint64_t number = 0;
    if (kdbx_same(name, "$UUID", strlen("$UUID")))
        return choose_kdf(kdbx, data);
    switch (name.size == 1 ? *name.bytes : 0) {
    case 'S':
        kdf->salt = data;
        return true;
    case 'R':
    case 'I':
        return read_number(kdbx, data, &kdf->rounds);
    case 'M':
        return read_number(kdbx, data, &kdf->memory);
    case 'P':
        return read_number(kdbx, data, &kdf->lanes);
    case 'V':
        return (read_number(kdbx, data, &number) && number == ARGON2_VERSION) ||
               kdbx_fail(kdbx, "its version of Argon2 is not 1.3");
    default:
        return true;
    }
}

/* A version, then a type, a name and a value for each parameter, until the type is zero. */
static bool read_kdf(Kdbx *kdbx, Span rest)
{
    uint64_t version;
    if (!kdbx_take_number(&rest, 2, &version) || version >> 8 != 1)
        return kdbx_damaged(kdbx);
    for (uint64_t type; kdbx_take_number(&rest, 1, &type) && type != 0;) {
        Span name;
        Span data;
        if (!kdbx_take_sized(&rest, 4, &name) || !kdbx_take_sized(&rest, 4, &data))
            return kdbx_damaged(kdbx);
        if (!read_kdf_parameter(kdbx, name, data))
            return false;
    }
    return true;
}

static bool read_field(Kdbx *kdbx, uint64_t field, Span data)
{
    Span *const spans[] = {[FIELD_MASTER_SEED] = &kdbx->master_seed,
                           [FIELD_TRANSFORM_SEED] = &kdbx->kdf.salt,
                           [FIELD_IV] = &kdbx->iv,
                           [FIELD_STREAM_KEY] = &kdbx->stream_key,
                           [FIELD_START_BYTES] = &kdbx->start_bytes};
    switch (field) {
    case FIELD_CIPHER:
        return choose_cipher(kdbx, data);
    case FIELD_COMPRESSION:
        return read_number(kdbx, data, &kdbx->compression);
    case FIELD_TRANSFORM_ROUNDS:
        return read_number(kdbx, data, &kdbx->kdf.rounds);
    case FIELD_STREAM_KIND:
        return read_number(kdbx, data, &kdbx->stream_kind);
    case FIELD_KDF:
        return read_kdf(kdbx, data);
    default:
        if (field < COUNT_OF(spans) && spans[field])
            *spans[field] = data;
        return true;
    }
}

static bool is_affordable(const Kdbx *kdbx)
{
    enum { EFFORT_FOR_A_KIB = 16, MOST_LANES = 1024 };
    const Kdf *kdf = &kdbx->kdf;
    if (kdf->kind == KDF_AES || kdf->rounds > kdbx->most_effort)
        return kdf->rounds <= kdbx->most_effort;
    const uint64_t kib = kdf->memory / 1024;
    return kib <= KDBX_LIMIT_MEMORY_KIB && kdf->lanes <= MOST_LANES &&
           kib * kdf->rounds * EFFORT_FOR_A_KIB <= kdbx->most_effort;
}

static bool is_sound(const Kdbx *kdbx)
{
    enum { SHORTEST_SALT = 8, LEAST_MEMORY_FOR_A_LANE = 8 * 1024 };
    const Kdf *kdf = &kdbx->kdf;
    if (!kdbx->cipher || kdbx->iv.size != kdbx->cipher->iv_size || kdbx->compression > 1 ||
        kdbx->master_seed.size != KEY_SIZE ||
        (!kdbx->is_version_4 && kdbx->start_bytes.size != KEY_SIZE))
        return false;
    if (kdf->kind == KDF_AES)
        return kdf->salt.size == KEY_SIZE;
    return kdf->salt.size >= SHORTEST_SALT && kdf->rounds > 0 && kdf->lanes > 0 &&
           kdf->lanes <= kdf->memory / LEAST_MEMORY_FOR_A_LANE;
}

static bool read_fields(Kdbx *kdbx, Span *rest)
{
    for (;;) {
        uint64_t field;
        Span data;
        if (!kdbx_take_number(rest, 1, &field) ||
            !kdbx_take_sized(rest, kdbx->is_version_4 ? 4 : 2, &data))
            return kdbx_damaged(kdbx);
        if (field == FIELD_END)
            return true;
        if (!read_field(kdbx, field, data))
            return false;
    }
}

bool kdbx_open(Kdbx *kdbx, const void *bytes, size_t size)
{
    static const char signature[] = "\x03\xd9\xa2\x9a\x67\xfb\x4b\xb5";
    Span rest = {bytes, size};
    Span taken;
    uint64_t version;
    if (!kdbx_take(&rest, strlen(signature), &taken) ||
        !kdbx_same(taken, signature, strlen(signature)) || !kdbx_take_number(&rest, 4, &version))
        return kdbx_fail(kdbx, "it is not a KeePass database in KDBX format");
    if (version >> 16 != 3 && version >> 16 != 4)
        return kdbx_fail(kdbx, "its format is neither KDBX 3 nor KDBX 4");
    kdbx->is_version_4 = version >> 16 == 4;
    if (!read_fields(kdbx, &rest))
        return false;
    kdbx->header = (Span){bytes, size - rest.size};

    const Digest checksum = kdbx_sha256(kdbx->header, (Span){0});
    if (!is_sound(kdbx) || (kdbx->is_version_4 && (!kdbx_take(&rest, KEY_SIZE, &taken) ||
                                                   !kdbx_same(taken, checksum.bytes, KEY_SIZE))))
        return kdbx_damaged(kdbx);
    kdbx->body = rest;
    return is_affordable(kdbx) ||
           kdbx_fail(kdbx, "deriving its key would take more time or memory than the limit");
}
