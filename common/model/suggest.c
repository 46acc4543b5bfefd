/*
 * The symbol that an unknown name likely means. In this order: the one that had the name; the one
 * that differs only in letter case; the only one with a word more or less, as a renaming leaves
 * them; and one that differs by a slip of the hand.
 */
#include "common/model/rulebase.h"
#include "common/speller.h"
#include "common/text.h"

#include <string.h>
#include <strings.h>

enum {
    LONGEST_NAME = 200,                     /* that is taken apart into words */
    SMALLEST_FAMILY = 3,                    /* of names that differ in one word, as drivers do */
    SCANS_WORTH_A_SORT = 16,                /* more than one loaded file asks for */
    MOST_NAMES_SEARCHED = 20 * 1000 * 1000, /* for relatives, over all the suggestions of a run */
};

/* The symbols that have a word more or less than the name. */
typedef struct {
    SymbolId symbol; /* the latest, or NONE */
    bool is_ambiguous;
} Relatives;

static void add_relative(Relatives *relatives, SymbolId symbol)
{
    relatives->is_ambiguous |= relatives->symbol != NONE && relatives->symbol != symbol;
    relatives->symbol = symbol;
}

/* One word of a name, by its offsets. */
typedef struct {
    const char *name;
    size_t start;
    size_t end;
} NameWord;

static NameWord word_at(const char *name, size_t start)
{
    return (NameWord){name, start, start + strcspn(name + start, "_")};
}

static bool has_one_word_more(const char *longer, const char *name, size_t length)
{
    const size_t longer_length = strlen(longer);
    if (longer_length < length + 2)
        return false;
    const size_t extra = longer_length - length; /* the word, and one `_` */
    const bool begins_with_name = longer[length] == '_' && memcmp(longer, name, length) == 0;
    if (begins_with_name && !strchr(longer + length + 1, '_'))
        return true;
    for (size_t at = 0; at < length && (at == 0 || longer[at - 1] == name[at - 1]); at++) {
        const bool starts_word = at == 0 || name[at - 1] == '_';
        if (starts_word && word_at(longer, at).end + 1 == at + extra &&
            strcmp(longer + at + extra, name + at) == 0)
            return true;
    }
    return false;
}

static bool differs_only_in(NameWord word, const char *other)
{
    return strncmp(other, word.name, word.start) == 0 &&
           strcmp(other + word_at(other, word.start).end, word.name + word.end) == 0;
}

static SymbolId find_without(const Rulebase *rulebase, NameWord word)
{
    char shorter[LONGEST_NAME];
    const size_t tail = strlen(word.name + word.end);
    if (tail == 0)
        return word.start > 1 ? rulebase_find(rulebase, word.name, word.start - 1) : NONE;
    memcpy(shorter, word.name, word.start);
    memcpy(shorter + word.start, word.name + word.end + 1, tail - 1);
    return rulebase_find(rulebase, shorter, word.start + tail - 1);
}

/* USB_STORAG is a slip, and USB_ZIP a driver that is gone. Neither has been renamed to USB. */
static bool is_telling_word(const Rulebase *rulebase, NameWord word, const char *lookalike)
{
    if (lookalike && differs_only_in(word, lookalike))
        return true;
    uint32_t family = 0;
    array_each (const Symbol, symbol, &rulebase->symbols)
        family += differs_only_in(word, rulebase_name(rulebase, symbol->name));
    return family >= SMALLEST_FAMILY;
}

static SymbolId only_relative(const Rulebase *rulebase, const char *name, const char *lookalike)
{
    const size_t length = strlen(name);
    Relatives relatives = {.symbol = NONE};
    if (length == 0 || length > LONGEST_NAME)
        return NONE;
    for (SymbolId id = 0; id < rulebase->symbols.count; id++)
        if (!(rulebase_symbol(rulebase, id)->flags & SYMBOL_ANONYMOUS) &&
            has_one_word_more(rulebase_symbol_name(rulebase, id), name, length))
            add_relative(&relatives, id);
    for (size_t start = 0; start < length; start = word_at(name, start).end + 1) {
        const SymbolId shorter = find_without(rulebase, word_at(name, start));
        if (shorter != NONE && !is_telling_word(rulebase, word_at(name, start), lookalike))
            add_relative(&relatives, shorter);
    }
    return relatives.is_ambiguous ? NONE : relatives.symbol;
}

static const char *scan_names(const Rulebase *rulebase, const char *wanted)
{
    Suggestion suggestion = {.wanted = wanted};
    array_each (const Symbol, symbol, &rulebase->symbols)
        if (!(symbol->flags & SYMBOL_ANONYMOUS))
            suggestion_offer(&suggestion, rulebase_name(rulebase, symbol->name));
    return suggestion.best;
}

static const Speller *speller_of(const Rulebase *rulebase)
{
    OnDemand *parts = rulebase->on_demand;
    if (parts->speller)
        return parts->speller;
    Strings names = {0};
    array_each (const Symbol, symbol, &rulebase->symbols)
        if (!(symbol->flags & SYMBOL_ANONYMOUS))
            array_push(rulebase->arena, &names, rulebase_name(rulebase, symbol->name));
    return parts->speller = speller_create(rulebase->arena, &names);
}

SymbolId rulebase_suggest(const Rulebase *rulebase, const char *name)
{
    const Rename *rename = rulebase_find_rename(rulebase, name, strlen(name));
    if (rename)
        return rename->symbol;
    const char *wanted = rulebase_without_prefix(rulebase, name);
    const uint64_t earlier = rulebase->on_demand->suggestions++;
    const char *lookalike = earlier < SCANS_WORTH_A_SORT
                                ? scan_names(rulebase, wanted)
                                : speller_suggest(speller_of(rulebase), wanted);
    const bool seeks_relatives = earlier * rulebase->symbols.count < MOST_NAMES_SEARCHED &&
                                 !(lookalike && strcasecmp(lookalike, wanted) == 0);
    const SymbolId relative = seeks_relatives ? only_relative(rulebase, wanted, lookalike) : NONE;
    if (relative != NONE || !lookalike)
        return relative;
    return rulebase_find(rulebase, lookalike, strlen(lookalike));
}
