#include "interpreter/solver/encoder/inheritance.h"

#include <stdlib.h>

static int compare_keys(uint32_t a, uint32_t b)
{
    if (a == b)
        return 0;
    return a < b ? -1 : 1;
}

/* Zero if two candidates stand for the same values. Only "any other text" depends on whose it is.
 */
static int compare_meanings(const Candidate *a, const Candidate *b)
{
    const uint32_t keys[][2] = {
        {a->sample, b->sample}, {a->breadth, b->breadth}, {a->low, b->low}, {a->high, b->high}};
    for (size_t at = 0; at < COUNT_OF(keys); at++)
        if (keys[at][0] != keys[at][1])
            return compare_keys(keys[at][0], keys[at][1]);
    return a->breadth == BREADTH_OTHER ? compare_keys(a->source, b->source) : 0;
}

static int by_meaning_then_distance(const void *a, const void *b)
{
    const Case *left = a;
    const Case *right = b;
    int order = compare_meanings(&left->candidate, &right->candidate);
    if (order == 0)
        order = compare_keys(left->distance, right->distance);
    return order != 0 ? order : compare_keys(left->candidate.source, right->candidate.source);
}

static int by_distance_then_meaning(const void *a, const void *b)
{
    const Case *left = a;
    const Case *right = b;
    const int order = compare_keys(left->distance, right->distance);
    return order != 0 ? order : compare_meanings(&left->candidate, &right->candidate);
}

/* The same span from several symbols becomes one case, for which only the nearest learns. */
static void merge_across_sources(const Terms *terms, Cases *cases)
{
    qsort(cases->items, cases->count, sizeof *cases->items, by_meaning_then_distance);
    uint32_t kept = 0;
    array_each (const Case, each, cases) {
        Case *last = kept > 0 ? &cases->items[kept - 1] : NULL;
        if (last && compare_meanings(&last->candidate, &each->candidate) == 0)
            last->when = circuit_or(terms->circuit, last->when, each->when);
        else
            cases->items[kept++] = *each;
    }
    cases->count = kept;
}

static bool must_stay(const Case *item)
{
    return item->distance == 0 || literal_holds_at_rest(item->when) ||
           value_is_trit(item->candidate.sample);
}

static void drop_farthest(Terms *terms, Cases *cases, uint32_t most)
{
    qsort(cases->items, cases->count, sizeof *cases->items, by_distance_then_meaning);
    const Case farthest = array_last(cases);
    Literal dropped = LITERAL_FALSE;
    uint32_t kept = 0;
    uint32_t inherited = 0;
    array_each (const Case, each, cases) {
        if (must_stay(each) || ++inherited <= most)
            cases->items[kept++] = *each;
        else
            dropped = circuit_or(terms->circuit, dropped, each->when);
    }
    cases->count = kept;
    term_add_unknown(terms, cases, dropped, &farthest);
}

Term inheritance_limit(Terms *terms, Term formula, uint32_t most)
{
    if (formula.count == 0)
        return formula;
    Cases cases = {0};
    term_add_cases(terms, &cases, LITERAL_TRUE, formula);
    if (cases.count > most) {
        merge_across_sources(terms, &cases);
        drop_farthest(terms, &cases, most);
    }
    array_each (Case, each, &cases)
        each->distance++;
    return term_of_cases(terms, &cases);
}
