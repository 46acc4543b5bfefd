/*
 * Key files. One is an XML document of version 1 or 2, or 32 bytes, or 64 hexadecimal digits.
 * Any other file is a key too, and stands for its hash.
 */
#include "compiler/cf2/kdbx/kdbx.h"

#include "common/text.h"
#include "compiler/cf2/kdbx/crypto.h"

#include <expat.h>
#include <string.h>

typedef struct {
    Buffer path; /* the open elements, each after a slash */
    bool has_data;
    Buffer version;
    Buffer data;
    Buffer checksum;
} KeyDocument;

static const char version_path[] = "/KeyFile/Meta/Version";
static const char data_path[] = "/KeyFile/Key/Data";

static void start_element(void *context, const char *tag, const char **attributes)
{
    KeyDocument *document = context;
    buffer_format(&document->path, "/%s", tag);
    if (strcmp(buffer_text(&document->path), data_path) != 0)
        return;
    document->has_data = true;
    for (; *attributes; attributes += 2)
        if (strcmp(attributes[0], "Hash") == 0)
            buffer_add(&document->checksum, attributes[1]);
}

static void end_element(void *context, const char *tag)
{
    KeyDocument *document = context;
    document->path.count -= (uint32_t)strlen(tag) + 1;
}

static void add_text(void *context, const char *text, int length)
{
    KeyDocument *document = context;
    const char *path = buffer_text(&document->path);
    Buffer *into = strcmp(path, data_path) == 0      ? &document->data
                   : strcmp(path, version_path) == 0 ? &document->version
                                                     : NULL;
    for (int at = 0; into && at < length; at++)
        if (!text_is_blank(text[at]) && text[at] != '\n')
            buffer_put(into, text[at]);
}

/* Returns whether the file is a key document. */
static bool read_document(Arena *arena, Span file, KeyDocument *document)
{
    XML_Parser parser = kdbx_xml_parser(arena);
    XML_SetUserData(parser, document);
    XML_SetElementHandler(parser, start_element, end_element);
    XML_SetCharacterDataHandler(parser, add_text);
    return XML_Parse(parser, (const char *)file.bytes, (int)file.size, XML_TRUE) == XML_STATUS_OK &&
           document->has_data;
}

/* Decodes in place, unless the text is not wholly pairs of hexadecimal digits. */
static bool decode_hex(Buffer *text)
{
    if (text->count % 2 != 0 || strspn(buffer_text(text), "0123456789abcdefABCDEF") != text->count)
        return false;
    for (uint32_t at = 0; at < text->count; at++) {
        const int digit = (text->items[at] & 0xf) + (text_is_digit(text->items[at]) ? 0 : 9);
        text->items[at / 2] = (char)(at % 2 ? text->items[at / 2] | digit : digit << 4);
    }
    text->count /= 2;
    return true;
}

static const char *decode_document(KeyDocument *document)
{
    enum { CHECKSUM_SIZE = 4 };
    const char *version = buffer_text(&document->version);
    if (text_starts_with(version, "1.")) {
        kdbx_decode_base64(&document->data);
        return NULL;
    }
    if (!text_starts_with(version, "2."))
        return "only versions 1 and 2 of the format are known";
    if (!decode_hex(&document->data))
        return "its key is not hexadecimal";
    const Digest hash = kdbx_sha256(kdbx_span_of(&document->data), (Span){0});
    Buffer *checksum = &document->checksum;
    const bool is_intact =
        checksum->count == 0 ||
        (decode_hex(checksum) && kdbx_same(kdbx_span_of(checksum), hash.bytes, CHECKSUM_SIZE));
    return is_intact ? NULL : "its key does not match its checksum";
}

const char *kdbx_read_key_file(Arena *arena, Span file, Span *key)
{
    const Buffer empty = {.arena = arena};
    KeyDocument document = {empty, false, empty, empty, empty};
    if (read_document(arena, file, &document)) {
        const char *problem = decode_document(&document);
        *key = kdbx_span_of(&document.data);
        return problem;
    }
    Buffer bytes = empty;
    if (file.size == KEY_SIZE || file.size == 2 * (size_t)KEY_SIZE)
        buffer_append(&bytes, file.bytes, file.size);
    if (file.size != KEY_SIZE && (bytes.count == 0 || !decode_hex(&bytes))) {
        const Digest hash = kdbx_sha256(file, (Span){0});
        bytes.count = 0;
        buffer_append(&bytes, hash.bytes, hash.size);
    }
    *key = kdbx_span_of(&bytes);
    return NULL;
}
