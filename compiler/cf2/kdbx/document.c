/*
 * The XML inside a database. Protected values are enciphered with one stream, in the order of
 * the document, so each is deciphered even where it is not wanted.
 */
#include "compiler/cf2/kdbx/kdbx.h"

#include "common/text.h"
#include "compiler/cf2/kdbx/crypto.h"

#include <expat.h>
#include <string.h>
#include <strings.h>

typedef enum {
    ELEMENT_OTHER,
    ELEMENT_DOCUMENT,
    ELEMENT_FILE,
    ELEMENT_META,
    ELEMENT_HEADER_HASH,
    ELEMENT_BIN_UUID,
    ELEMENT_ROOT,
    ELEMENT_GROUP,
    ELEMENT_GROUP_UUID,
    ELEMENT_NAME,
    ELEMENT_ENTRY,
    ELEMENT_ENTRY_UUID,
    ELEMENT_FIELD,
    ELEMENT_VALUE,
} ElementKind;

/* The elements that matter. An entry's history is none of them. */
static const struct {
    const char *tag;
    ElementKind parent;
    ElementKind kind;
} schema[] = {
    {"KeePassFile", ELEMENT_DOCUMENT, ELEMENT_FILE},
    {"Meta", ELEMENT_FILE, ELEMENT_META},
    {"HeaderHash", ELEMENT_META, ELEMENT_HEADER_HASH},
    {"RecycleBinUUID", ELEMENT_META, ELEMENT_BIN_UUID},
    {"Root", ELEMENT_FILE, ELEMENT_ROOT},
    {"Group", ELEMENT_ROOT, ELEMENT_GROUP},
    {"Group", ELEMENT_GROUP, ELEMENT_GROUP},
    {"UUID", ELEMENT_GROUP, ELEMENT_GROUP_UUID},
    {"Name", ELEMENT_GROUP, ELEMENT_NAME},
    {"Entry", ELEMENT_GROUP, ELEMENT_ENTRY},
    {"UUID", ELEMENT_ENTRY, ELEMENT_ENTRY_UUID},
    {"String", ELEMENT_ENTRY, ELEMENT_FIELD},
    {"Key", ELEMENT_FIELD, ELEMENT_NAME},
    {"Value", ELEMENT_FIELD, ELEMENT_VALUE},
};

typedef struct {
    ElementKind kind;
    bool is_protected;
    bool is_recycle_bin;
    KdbxItem *item; /* that it makes, or else that it is part of */
} Element;

typedef struct {
    Kdbx *kdbx;
    XML_Parser parser;
    gcry_cipher_hd_t stream;
    ARRAY(Element) open;
    Buffer text;
    const char *bin_uuid;
} Reader;

static void stop(Reader *reader, const char *problem)
{
    kdbx_fail(reader->kdbx, problem);
    XML_StopParser(reader->parser, XML_FALSE);
}

void kdbx_decode_base64(Buffer *text)
{
    static const char alphabet[] =
        "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
    uint32_t length = 0;
    uint32_t bits = 0;
    unsigned held = 0;
    array_each (const char, c, text) {
        const char *digit = memchr(alphabet, *c, sizeof alphabet - 1);
        if (!digit)
            continue;
        bits = (bits & 0xff) << 6 | (uint32_t)(digit - alphabet);
        if ((held += 6) >= 8)
            text->items[length++] = (char)(bits >> (held -= 8));
    }
    text->count = length;
}

static KdbxItem *new_item(Arena *arena, const char *name, const char *stored)
{
    KdbxItem *item = arena_new(arena, KdbxItem, 1);
    *item = (KdbxItem){.name = name, .uuid = "", .stored = stored};
    return item;
}

static void start_element(void *context, const char *tag, const char **attributes)
{
    Reader *reader = context;
    Arena *arena = reader->kdbx->arena;
    const Element *parent = &array_last(&reader->open);
    Element element = {.item = parent->item};
    for (size_t at = 0; at < COUNT_OF(schema); at++)
        if (schema[at].parent == parent->kind && strcmp(schema[at].tag, tag) == 0)
            element.kind = schema[at].kind;
    for (; *attributes; attributes += 2)
        if (strcmp(attributes[0], "Protected") == 0)
            element.is_protected = strcasecmp(attributes[1], "true") == 0;
    if (element.kind == ELEMENT_GROUP || element.kind == ELEMENT_ENTRY)
        element.item = new_item(arena, "", NULL);
    else if (element.kind == ELEMENT_FIELD)
        element.item = new_item(arena, "", "");
    array_push(arena, &reader->open, element);
    reader->text.count = 0;
    if (reader->open.count > LIMIT_NESTING)
        stop(reader, "its groups are nested more deeply than the limit");
}

static void add_text(void *context, const char *text, int length)
{
    Reader *reader = context;
    buffer_append(&reader->text, text, (size_t)length);
}

const UsualField kdbx_usual_fields[KDBX_USUAL_FIELDS] = {
    {"Title", 'T'}, {"UserName", 'U'}, {"Password", 'P'}, {"URL", 'A'}, {"Notes", 'N'}};

KdbxItem *kdbx_field(const KdbxItem *entry, const char *name)
{
    array_each (KdbxItem *const, field, &entry->members)
        if (strcmp((*field)->name, name) == 0)
            return *field;
    return NULL;
}

static void finish_entry(Kdbx *kdbx, KdbxItem *entry)
{
    for (size_t at = 0; at < KDBX_USUAL_FIELDS; at++)
        if (!kdbx_field(entry, kdbx_usual_fields[at].name))
            array_push(kdbx->arena, &entry->members,
                       new_item(kdbx->arena, kdbx_usual_fields[at].name, ""));
    array_push(kdbx->arena, &kdbx->entries, entry);
}

static const char *keep_uuid(Reader *reader)
{
    Buffer digits = {.arena = reader->kdbx->arena};
    kdbx_decode_base64(&reader->text);
    array_each (const char, byte, &reader->text)
        buffer_format(&digits, "%02x", (unsigned char)*byte);
    return buffer_text(&digits);
}

static const char *keep_text(Reader *reader)
{
    Arena *arena = reader->kdbx->arena;
    if (strlen(buffer_text(&reader->text)) != reader->text.count)
        stop(reader, "one of its fields holds binary data");
    return text_as_utf8(arena, arena_string(arena, buffer_text(&reader->text)));
}

/* Nothing else vouches for the header of version 3. */
static void check_header(Reader *reader)
{
    const Digest hash = kdbx_sha256(reader->kdbx->header, (Span){0});
    kdbx_decode_base64(&reader->text);
    if (!reader->kdbx->is_version_4 && reader->text.count > 0 &&
        !kdbx_same(kdbx_span(&hash), reader->text.items, reader->text.count))
        stop(reader, "its header has been altered");
}

static void finish_element(Reader *reader, const Element *element, Element *parent)
{
    Arena *arena = reader->kdbx->arena;
    switch (element->kind) {
    case ELEMENT_HEADER_HASH:
        check_header(reader);
        break;
    case ELEMENT_BIN_UUID:
        reader->bin_uuid = keep_text(reader);
        break;
    case ELEMENT_GROUP_UUID:
        parent->is_recycle_bin = *reader->bin_uuid && !strcmp(keep_text(reader), reader->bin_uuid);
        break;
    case ELEMENT_ENTRY_UUID:
        element->item->uuid = keep_uuid(reader);
        break;
    case ELEMENT_NAME:
        element->item->name = keep_text(reader);
        break;
    case ELEMENT_VALUE:
        element->item->stored = keep_text(reader);
        break;
    case ELEMENT_ENTRY:
    case ELEMENT_FIELD:
    case ELEMENT_GROUP:
        if (element->kind == ELEMENT_ENTRY)
            finish_entry(reader->kdbx, element->item);
        if (parent->kind == ELEMENT_ROOT)
            reader->kdbx->root = element->item;
        else if (!element->is_recycle_bin)
            array_push(arena, &parent->item->members, element->item);
        break;
    default:
        break;
    }
}

static void end_element(void *context, const char *tag)
{
    (void)tag;
    Reader *reader = context;
    const Element element = array_pop(&reader->open);
    if (element.is_protected) {
        kdbx_decode_base64(&reader->text);
        if (reader->text.count > 0)
            gcry_cipher_decrypt(reader->stream, reader->text.items, reader->text.count, NULL, 0);
    }
    finish_element(reader, &element, &array_last(&reader->open));
    reader->text.count = 0;
}

/* No database has a document type, and refusing it rules out entities. */
static void refuse_doctype(void *context, const char *name, const char *system, const char *public,
                           int has_subset)
{
    (void)name;
    (void)system;
    (void)public;
    (void)has_subset;
    stop(context, "its XML has a document type");
}

static gcry_cipher_hd_t open_stream(const Kdbx *kdbx)
{
    enum { STREAM_SALSA20 = 2, STREAM_CHACHA20 = 3 };
    static const Cipher salsa20 = {GCRY_CIPHER_SALSA20, GCRY_CIPHER_MODE_STREAM, 8};
    static const Cipher chacha20 = {GCRY_CIPHER_CHACHA20, GCRY_CIPHER_MODE_STREAM, 12};
    if (kdbx->stream_kind == STREAM_SALSA20) {
        const Digest key = kdbx_sha256(kdbx->stream_key, (Span){0});
        return kdbx_cipher(kdbx->arena, &salsa20, key.bytes, "\xe8\x30\x09\x4b\x97\x20\x5d\x2a");
    }
    if (kdbx->stream_kind == STREAM_CHACHA20) {
        const Digest key = kdbx_sha512(kdbx->stream_key, (Span){0});
        return kdbx_cipher(kdbx->arena, &chacha20, key.bytes, key.bytes + KEY_SIZE);
    }
    return NULL;
}

static void free_parser(void *parser)
{
    XML_ParserFree(parser);
}

XML_Parser kdbx_xml_parser(Arena *arena)
{
    XML_Parser parser = XML_ParserCreate(NULL);
    if (!parser)
        arena_abandon(arena, "out of memory");
    arena_defer(arena, free_parser, parser);
    return parser;
}

bool kdbx_read_document(Kdbx *kdbx, Span xml)
{
    Reader reader = {
        .kdbx = kdbx, .stream = open_stream(kdbx), .text = {.arena = kdbx->arena}, .bin_uuid = ""};
    if (!reader.stream)
        return kdbx_fail(kdbx, "its fields are protected by neither Salsa20 nor ChaCha20");
    reader.parser = kdbx_xml_parser(kdbx->arena);
    array_push(kdbx->arena, &reader.open, (Element){.kind = ELEMENT_DOCUMENT});
    XML_SetUserData(reader.parser, &reader);
    XML_SetElementHandler(reader.parser, start_element, end_element);
    XML_SetCharacterDataHandler(reader.parser, add_text);
    XML_SetStartDoctypeDeclHandler(reader.parser, refuse_doctype);
    const bool parsed =
        XML_Parse(reader.parser, (const char *)xml.bytes, (int)xml.size, XML_TRUE) == XML_STATUS_OK;
    if (kdbx->problem || !parsed || !kdbx->root)
        return !kdbx->problem && kdbx_damaged(kdbx);
    kdbx_resolve_references(kdbx);
    return true;
}
