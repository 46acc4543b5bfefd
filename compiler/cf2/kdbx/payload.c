/*
 * From the body of a file to its XML. Version 3 decrypts and then checks hashed blocks; version 4
 * checks authenticated blocks and then decrypts, and has a second header inside.
 */
#include "compiler/cf2/kdbx/kdbx.h"

#include "common/model/compression.h"
#include "compiler/cf2/kdbx/crypto.h"

#include <errno.h>

static bool decrypt(Kdbx *kdbx, const Digest *derived, Span secret, Span *plain)
{
    const Digest key = kdbx_sha256(kdbx->master_seed, kdbx_span(derived));
    gcry_cipher_hd_t cipher = kdbx_cipher(kdbx->arena, kdbx->cipher, key.bytes, kdbx->iv.bytes);
    unsigned char *bytes = arena_new(kdbx->arena, unsigned char, secret.size);
    *plain = (Span){bytes, secret.size};
    return (cipher && secret.size > 0 &&
            !gcry_cipher_decrypt(cipher, bytes, secret.size, secret.bytes, secret.size)) ||
           kdbx_damaged(kdbx);
}

static bool remove_padding(Kdbx *kdbx, Span *plain)
{
    if (kdbx->cipher->mode != GCRY_CIPHER_MODE_CBC)
        return true;
    const size_t padding = plain->bytes[plain->size - 1];
    if (padding == 0 || padding > kdbx->cipher->iv_size)
        return kdbx_damaged(kdbx);
    plain->size -= padding;
    return true;
}

/* Each block is an index, a hash and sized data. An empty one is the last. */
static bool open_version_3(Kdbx *kdbx, const Digest *derived, Span *payload)
{
    Span rest;
    Span start;
    if (!decrypt(kdbx, derived, kdbx->body, &rest) || !kdbx_take(&rest, KEY_SIZE, &start))
        return kdbx_damaged(kdbx);
    if (!kdbx_same(start, kdbx->start_bytes.bytes, KEY_SIZE))
        return kdbx_fail(kdbx, kdbx_wrong_password);

    Buffer joined = {.arena = kdbx->arena};
    for (uint64_t expected = 0;; expected++) {
        uint64_t index;
        Span hash;
        Span data;
        if (!kdbx_take_number(&rest, 4, &index) || index != expected ||
            !kdbx_take(&rest, KEY_SIZE, &hash) || !kdbx_take_sized(&rest, 4, &data))
            return kdbx_damaged(kdbx);
        if (data.size == 0)
            break;
        const Digest actual = kdbx_sha256(data, (Span){0});
        if (!kdbx_same(hash, actual.bytes, KEY_SIZE))
            return kdbx_damaged(kdbx);
        buffer_append(&joined, data.bytes, data.size);
    }
    *payload = kdbx_span_of(&joined);
    return true;
}

/* Each block has its own key. The header counts as block -1, but its index is not hashed. */
static bool is_authentic(const Digest *base_key, uint64_t index, Span data, Span code)
{
    unsigned char bytes[sizeof index];
    for (size_t at = 0; at < sizeof bytes; at++)
        bytes[at] = (unsigned char)(index >> 8 * at);
    const Span number = {bytes, sizeof bytes};
    const Digest key = kdbx_sha512(number, kdbx_span(base_key));
    const Digest actual = kdbx_hmac_sha256(&key, index == UINT64_MAX ? (Span){0} : number, data);
    return kdbx_same(code, actual.bytes, KEY_SIZE);
}

/* Each block is a code and sized data. An empty one is the last. */
static bool open_version_4(Kdbx *kdbx, const Digest *derived, Span *payload)
{
    Digest marked = *derived;
    marked.bytes[marked.size++] = 1;
    const Digest base_key = kdbx_sha512(kdbx->master_seed, kdbx_span(&marked));
    Span rest = kdbx->body;
    Span code;
    if (!kdbx_take(&rest, KEY_SIZE, &code))
        return kdbx_damaged(kdbx);
    if (!is_authentic(&base_key, UINT64_MAX, kdbx->header, code))
        return kdbx_fail(kdbx, kdbx_wrong_password);

    Buffer joined = {.arena = kdbx->arena};
    for (uint64_t index = 0;; index++) {
        Span data;
        if (!kdbx_take(&rest, KEY_SIZE, &code) || !kdbx_take_sized(&rest, 4, &data) ||
            !is_authentic(&base_key, index, (Span){data.bytes - 4, data.size + 4}, code))
            return kdbx_damaged(kdbx);
        if (data.size == 0)
            break;
        buffer_append(&joined, data.bytes, data.size);
    }
    return decrypt(kdbx, derived, kdbx_span_of(&joined), payload) && remove_padding(kdbx, payload);
}

static bool decompress(Kdbx *kdbx, Span *payload)
{
    Buffer plain = {.arena = kdbx->arena};
    size_t used;
    const int error =
        compression_gunzip(payload->bytes, payload->size, LIMIT_FILE_SIZE, &plain, &used);
    if (error == EFBIG)
        return kdbx_fail(kdbx, "it inflates to more than the limit of 256 MiB");
    *payload = kdbx_span_of(&plain);
    return !error || kdbx_damaged(kdbx);
}

static bool take_inner_header(Kdbx *kdbx, Span *rest)
{
    enum { FIELD_END, FIELD_STREAM_KIND, FIELD_STREAM_KEY };
    for (;;) {
        uint64_t field;
        Span data;
        if (!kdbx_take_number(rest, 1, &field) || !kdbx_take_sized(rest, 4, &data) ||
            (field == FIELD_STREAM_KIND && !kdbx_take_number(&data, 4, &kdbx->stream_kind)))
            return kdbx_damaged(kdbx);
        if (field == FIELD_STREAM_KEY)
            kdbx->stream_key = data;
        if (field == FIELD_END)
            return true;
    }
}

bool kdbx_unlock(Kdbx *kdbx, Credentials credentials)
{
    Digest derived;
    Span payload = {0};
    kdbx->problem = NULL;
    return kdbx_derive_key(kdbx, credentials, &derived) &&
           (kdbx->is_version_4 ? open_version_4 : open_version_3)(kdbx, &derived, &payload) &&
           (!kdbx->compression || decompress(kdbx, &payload)) &&
           (!kdbx->is_version_4 || take_inner_header(kdbx, &payload)) &&
           kdbx_read_document(kdbx, payload);
}
