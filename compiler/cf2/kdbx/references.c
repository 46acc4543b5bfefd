/*
 * Placeholders that stand for a field: {REF:P@I:...} for one of another entry, and {USERNAME} or
 * {S:name} for one of the same entry. The search is exact, as in KeePassXC. A reference to nothing
 * is a fault, where that program gives empty text.
 */
#include "compiler/cf2/kdbx/kdbx.h"

#include "common/text.h"

#include <string.h>
#include <strings.h>

typedef struct {
    Kdbx *kdbx;
    size_t room; /* for text that placeholders bring in */
    uint32_t depth;
} Resolver;

/* What a placeholder stands for. With no text, field or fault, it is ordinary text. */
typedef struct {
    KdbxItem *entry;
    KdbxItem *field;
    const char *text;
    const char *fault;
    bool is_ambiguous;
} Referent;

static const char *field_with_letter(char letter)
{
    for (size_t at = 0; at < KDBX_USUAL_FIELDS; at++)
        if (strncasecmp(&letter, &kdbx_usual_fields[at].letter, 1) == 0)
            return kdbx_usual_fields[at].name;
    return NULL;
}

static const char *usual_field_called(const char *name)
{
    for (size_t at = 0; at < KDBX_USUAL_FIELDS; at++)
        if (strcasecmp(name, kdbx_usual_fields[at].name) == 0)
            return kdbx_usual_fields[at].name;
    return NULL;
}

/* A search is in a usual field, by UUID (I), or in the other fields (O), as they are stored. */
static bool matches(const KdbxItem *entry, char letter, const char *wanted)
{
    if (letter == 'I' || letter == 'i')
        return strcasecmp(entry->uuid, wanted) == 0;
    const char *name = field_with_letter(letter);
    array_each (KdbxItem *const, field, &entry->members)
        if (strcmp((*field)->stored, wanted) == 0 &&
            (name ? strcmp((*field)->name, name) == 0 : !usual_field_called((*field)->name)))
            return true;
    return false;
}

/* reference = letter "@" letter ":" text */
static Referent find_reference(const Kdbx *kdbx, const char *reference)
{
    if (strlen(reference) < strlen("P@I:x") || !strchr("TUPANItupani", reference[0]) ||
        reference[1] != '@' || !strchr("TUPANIOtupanio", reference[2]) || reference[3] != ':')
        return (Referent){.fault = "has a reference that is not of the form {REF:P@I:text}"};
    const char *wanted = field_with_letter(reference[0]);
    Referent first = {.fault = "refers to an entry that is not there"};
    array_each (KdbxItem *const, entry, &kdbx->entries) {
        if (!matches(*entry, reference[2], reference + 4))
            continue;
        if (first.entry) {
            first.is_ambiguous = true;
            break;
        }
        first = wanted ? (Referent){*entry, .field = kdbx_field(*entry, wanted)}
                       : (Referent){*entry, .text = (*entry)->uuid};
    }
    return first;
}

static Referent find_referent(const Kdbx *kdbx, KdbxItem *entry, const char *placeholder)
{
    if (strncasecmp(placeholder, "REF:", strlen("REF:")) == 0)
        return find_reference(kdbx, placeholder + strlen("REF:"));
    const char *name = strncasecmp(placeholder, "S:", strlen("S:")) == 0
                           ? placeholder + strlen("S:")
                           : usual_field_called(placeholder);
    return (Referent){entry, .field = name ? kdbx_field(entry, name) : NULL};
}

static void resolve(Resolver *resolver, KdbxItem *entry, KdbxItem *field);

/* The text that a placeholder in `user` stands for. NULL if it is none, or `user` has a fault. */
static const char *expand(Resolver *resolver, KdbxItem *entry, KdbxItem *user,
                          const char *placeholder)
{
    Referent referent = find_referent(resolver->kdbx, entry, placeholder);
    if (referent.field && referent.field->is_being_resolved) {
        referent.fault = "has references that go round in a circle";
    } else if (referent.field && resolver->depth == LIMIT_NESTING) {
        referent.fault = "has references that are nested more deeply than the limit";
    } else if (referent.field) {
        resolve(resolver, referent.entry, referent.field);
        referent.text = referent.field->text;
        referent.fault = referent.field->fault;
        referent.is_ambiguous |= referent.field->is_ambiguous;
    }
    const size_t length = referent.text ? strlen(referent.text) : 0;
    if (length > resolver->room)
        referent.fault = "has references that come to more than the limit of 256 MiB";
    user->fault = referent.fault;
    user->is_ambiguous |= referent.is_ambiguous;
    resolver->room -= referent.fault ? 0 : length;
    return referent.fault ? NULL : referent.text;
}

static void resolve(Resolver *resolver, KdbxItem *entry, KdbxItem *field)
{
    if (field->text)
        return;
    Buffer text = {.arena = resolver->kdbx->arena};
    field->is_being_resolved = true;
    resolver->depth++;
    for (const char *at = field->stored; *at && !field->fault;) {
        const size_t length = strcspn(at, *at == '{' ? "}" : "{");
        const char *expansion =
            *at == '{' && at[length] == '}'
                ? expand(resolver, entry, field, arena_copy(text.arena, at + 1, length - 1))
                : NULL;
        buffer_append(&text, expansion ? expansion : at, expansion ? strlen(expansion) : length);
        at += length + (expansion != NULL);
    }
    resolver->depth--;
    field->is_being_resolved = false;
    field->text = field->fault ? field->stored : buffer_text(&text);
}

void kdbx_resolve_references(Kdbx *kdbx)
{
    Resolver resolver = {kdbx, .room = LIMIT_FILE_SIZE};
    array_each (KdbxItem *const, entry, &kdbx->entries) {
        array_each (KdbxItem *const, field, &(*entry)->members)
            resolve(&resolver, *entry, *field);
        (*entry)->name = kdbx_field(*entry, "Title")->text;
    }
}
