/*
 * Reads KeePass databases, KDBX 3.1 and 4, that are locked by a password alone.
 *
 * A file is a plain header (header.c), then an encrypted, checksummed and compressed XML document
 * (payload.c, document.c). The cryptography (crypto.c) is libgcrypt's. Nothing in a file is
 * trusted, and no message repeats any of its contents.
 */
#ifndef COMPILER_CF2_KDBX_KDBX_H
#define COMPILER_CF2_KDBX_KDBX_H

#include "common/buffer.h"

enum {
    KDBX_LIMIT_EFFORT = 1 << 30,     /* rounds of AES-KDF; Argon2 counts 16 for each KiB it fills */
    KDBX_LIMIT_MEMORY_KIB = 2 << 20, /* for Argon2 */
};

typedef struct {
    const unsigned char *bytes;
    size_t size;
} Span;

/* A group, an entry or a field. */
typedef struct KdbxItem {
    const char *name;
    const char *text; /* of a field; NULL for the others */
    ARRAY(struct KdbxItem *) members;
} KdbxItem;

typedef enum { KDF_AES, KDF_ARGON2D, KDF_ARGON2ID } KdfKind;

/* How a password is made into a key. */
typedef struct {
    KdfKind kind;
    Span salt;
    uint64_t rounds;
    uint64_t memory;
    uint64_t lanes;
} Kdf;

typedef struct {
    int algorithm;
    int mode;
    size_t iv_size;
} Cipher;

/* The caller sets the first two members of a zeroed one. */
typedef struct {
    Arena *arena;
    uint64_t most_effort;
    const char *problem; /* why the last call failed, or NULL */
    const KdbxItem *root;

    bool is_version_4;
    Span header;
    Span body;
    const Cipher *cipher;
    uint64_t compression; /* 1 for gzip */
    Span master_seed;
    Span iv;
    Kdf kdf;
    Span start_bytes; /* version 3: what the right key decrypts first */

    /* The stream cipher of the protected fields. Version 4 keeps these inside the payload. */
    uint64_t stream_kind;
    Span stream_key;
} Kdbx;

/* The problem that another password might not have. */
extern const char kdbx_wrong_password[];

/* Reads the header, which takes no password. The bytes must outlive the database. */
bool kdbx_open(Kdbx *kdbx, const void *bytes, size_t size);

/* Sets `root`. It leaves out history and the recycle bin, and gives entries the usual fields. */
bool kdbx_unlock(Kdbx *kdbx, const char *password);

/* The last step of that. */
bool kdbx_read_document(Kdbx *kdbx, Span xml);

/* The rest is shared by the files of this folder. */

/* Each sets the problem and returns false. */
bool kdbx_fail(Kdbx *kdbx, const char *problem);
bool kdbx_damaged(Kdbx *kdbx);

/* Each takes from the front of `rest`, unless it is too short. Numbers are little-endian. */
bool kdbx_take(Span *rest, uint64_t size, Span *taken);
bool kdbx_take_number(Span *rest, size_t size, uint64_t *number);
bool kdbx_take_sized(Span *rest, size_t size_of_size, Span *taken);

bool kdbx_same(Span a, const void *bytes, size_t size);

#endif
