/* The sorted names are walked as a trie, with a row of edit distances for each prefix. */
#include "common/speller.h"

#include "common/text.h"

#include <stdlib.h>
#include <string.h>

typedef struct {
    const char *text;
    uint32_t digits; /* its suggestion_digits() */
    uint32_t order;  /* its place in the list that was given */
} Word;

struct Speller {
    ARRAY(Word) words; /* sorted by their digits, and then by their text in lower case */
};

static unsigned fold(char c)
{
    return text_is_letter(c) ? (unsigned char)c | ('a' ^ 'A') : (unsigned char)c;
}

static int compare_words(const void *a, const void *b)
{
    const Word *left = a;
    const Word *right = b;
    if (left->digits != right->digits)
        return left->digits < right->digits ? -1 : 1;
    size_t at = 0;
    while (left->text[at] && fold(left->text[at]) == fold(right->text[at]))
        at++;
    return (int)fold(left->text[at]) - (int)fold(right->text[at]);
}

Speller *speller_create(Arena *arena, const Strings *names)
{
    Speller *speller = arena_new(arena, Speller, 1);
    array_reserve(arena, &speller->words, names->count);
    for (uint32_t at = 0; at < names->count; at++) {
        const char *name = names->items[at];
        if (strlen(name) <= LONGEST_SUGGESTION)
            array_push(arena, &speller->words, (Word){name, suggestion_digits(name), at});
    }
    qsort(speller->words.items, speller->words.count, sizeof(Word), compare_words);
    return speller;
}

/* The first word from `low` on with more than those digits, or `high`. */
static const Word *skip_digits(const Word *low, const Word *high, int64_t digits)
{
    while (low < high) {
        const Word *middle = low + (high - low) / 2;
        if (middle->digits <= digits)
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}

/* The first word that has another letter than `low` at that place, or `high`. */
static const Word *skip_letter(const Word *low, const Word *high, size_t place)
{
    const unsigned letter = fold(low->text[place]);
    while (low < high) {
        const Word *middle = low + (high - low) / 2;
        if (fold(middle->text[place]) == letter)
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}

typedef struct {
    const char *wanted;
    size_t length;
    unsigned most_edits;
    const Word *best; /* or NULL */

    /* By the length of the prefix in hand, and of one of `wanted`: the edits between the two. */
    uint8_t edits[LONGEST_SUGGESTION + 1][LONGEST_SUGGESTION + 1];
} Search;

static unsigned smaller(unsigned a, unsigned b)
{
    return a < b ? a : b;
}

static bool ends_swapped(const char *a, size_t a_length, const char *b, size_t b_length)
{
    return a_length > 1 && b_length > 1 && fold(a[a_length - 1]) == fold(b[b_length - 2]) &&
           fold(a[a_length - 2]) == fold(b[b_length - 1]);
}

/* Fills in the row for a prefix of the text. Returns whether a word that begins so can be near. */
static bool add_row(Search *search, const char *text, size_t length)
{
    uint8_t *row = search->edits[length];
    const uint8_t *above = search->edits[length - 1];
    unsigned least = row[0] = (uint8_t)length;
    for (size_t at = 1; at <= search->length; at++) {
        const unsigned differs = fold(text[length - 1]) != fold(search->wanted[at - 1]);
        unsigned edits = smaller(smaller(above[at], row[at - 1]) + 1, above[at - 1] + differs);
        if (ends_swapped(text, length, search->wanted, at))
            edits = smaller(edits, search->edits[length - 2][at - 2] + 1U);
        row[at] = (uint8_t)edits;
        least = smaller(least, edits);
    }
    return least <= search->most_edits;
}

static void consider(Search *search, const Word *word)
{
    Suggestion suggestion = {.wanted = search->wanted};
    suggestion_offer(&suggestion, word->text);
    if (suggestion.best && (!search->best || word->order < search->best->order))
        search->best = word;
}

/* Looks among words whose first `length` letters are the same. */
static void walk(Search *search, const Word *word, const Word *end, size_t length)
{
    for (; word < end && !word->text[length]; word++)
        if (search->edits[length][search->length] == search->most_edits)
            consider(search, word);
    while (word < end) {
        const Word *next = skip_letter(word, end, length);
        if (add_row(search, word->text, length + 1))
            walk(search, word, next, length + 1);
        word = next;
    }
}

const char *speller_suggest(const Speller *speller, const char *wanted)
{
    Search search = {wanted, .length = strlen(wanted)};
    if (search.length > LONGEST_SUGGESTION)
        return NULL;
    for (size_t at = 0; at <= search.length; at++)
        search.edits[0][at] = (uint8_t)at;

    const int64_t digits = suggestion_digits(wanted);
    const Word *end = speller->words.items + speller->words.count;
    const Word *first = skip_digits(speller->words.items, end, digits - 1);
    end = skip_digits(first, end, digits);
    for (; search.most_edits <= suggestion_most_edits(search.length); search.most_edits++) {
        walk(&search, first, end, 0);
        if (search.best)
            return search.best->text;
    }
    return NULL;
}
