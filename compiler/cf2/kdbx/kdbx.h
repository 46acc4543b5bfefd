/*
 * Reads KeePass databases, KDBX 3.1 and 4, that are locked by a password, a key file or both.
 *
 * A file is a plain header (header.c), then an encrypted, checksummed and compressed XML document
 * (payload.c, document.c), whose fields may refer to one another (references.c). The cryptography
 * (crypto.c) is libgcrypt's. Nothing in a file is trusted, and no message repeats any of its
 * contents.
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
    ARRAY(struct KdbxItem *) members;
    const char *uuid; /* of an entry, in hexadecimal */

    /* Only fields have the rest. */
    const char *stored;
    const char *text;  /* with what its placeholders stand for */
    const char *fault; /* NULL, or why there is no such text, worded to follow its name */
    bool is_ambiguous; /* a reference matches several entries, of which the first was taken */
    bool is_being_resolved;
} KdbxItem;

/* What a database is locked with. */
typedef struct {
    const char *password; /* or NULL, which is not the same as an empty one */
    const Span *key;      /* from a key file, or NULL */
} Credentials;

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
    ARRAY(KdbxItem *) entries; /* all of them, those in the recycle bin too */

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

/* The problem that other credentials might not have. */
extern const char kdbx_wrong_password[];

/* Reads the header, which takes no password. The bytes must outlive the database. */
bool kdbx_open(Kdbx *kdbx, const void *bytes, size_t size);

/* Sets `root`. It leaves out history and the recycle bin, and gives entries the usual fields. */
bool kdbx_unlock(Kdbx *kdbx, Credentials credentials);

/* The last step of that. */
bool kdbx_read_document(Kdbx *kdbx, Span xml);

/* Finds the key in a key file. Returns NULL, or what is wrong with the file. */
const char *kdbx_read_key_file(Arena *arena, Span file, Span *key);

static inline Span kdbx_span_of(Buffer *buffer)
{
    return (Span){(const unsigned char *)buffer_text(buffer), buffer->count};
}

/* The rest is shared by the files of this folder. */

/* The fields that every entry has, each with the letter by which references name it. */
typedef struct {
    const char *name;
    char letter;
} UsualField;

enum { KDBX_USUAL_FIELDS = 5 };
extern const UsualField kdbx_usual_fields[KDBX_USUAL_FIELDS];

/* An entry's field of that name, or NULL. */
KdbxItem *kdbx_field(const KdbxItem *entry, const char *name);

/* Gives every field its text, and every entry its name. */
void kdbx_resolve_references(Kdbx *kdbx);

/* A parser that lasts as long as the arena. */
struct XML_ParserStruct *kdbx_xml_parser(Arena *arena);

void kdbx_decode_base64(Buffer *text);

/* Each sets the problem and returns false. */
bool kdbx_fail(Kdbx *kdbx, const char *problem);
bool kdbx_damaged(Kdbx *kdbx);

/* Each takes from the front of `rest`, unless it is too short. Numbers are little-endian. */
bool kdbx_take(Span *rest, uint64_t size, Span *taken);
bool kdbx_take_number(Span *rest, size_t size, uint64_t *number);
bool kdbx_take_sized(Span *rest, size_t size_of_size, Span *taken);

bool kdbx_same(Span a, const void *bytes, size_t size);

#endif
