#include "interpreter/solver/encoder/ordering.h"

#include <stdlib.h>

typedef struct {
    Number number;
    Case item;
} NumberedCase;

static Number number_of(const Terms *terms, const Case *item)
{
    return value_datum(terms->values, item->candidate.sample).number;
}

static int compare_numbered(const void *a, const void *b)
{
    const NumberedCase *left = a;
    const NumberedCase *right = b;
    const int order = number_compare(left->number, right->number);
    if (order != 0)
        return order;
    return left->item.when < right->item.when ? -1 : 1;
}

void ordering_sort_samples(const Terms *terms, Cases *cases)
{
    NumberedCase *numbered = arena_new(terms->arena, NumberedCase, cases->count);
    for (uint32_t at = 0; at < cases->count; at++)
        numbered[at] = (NumberedCase){number_of(terms, &cases->items[at]), cases->items[at]};
    qsort(numbered, cases->count, sizeof *numbered, compare_numbered);
    for (uint32_t at = 0; at < cases->count; at++)
        cases->items[at] = numbered[at].item;
}

bool ordering_sort(const Terms *terms, Cases *cases)
{
    bool is_sorted = true;
    array_each (const Case, each, cases) {
        if (each->candidate.breadth != BREADTH_ONE ||
            value_datum(terms->values, each->candidate.sample).kind != DATUM_NUMBER)
            return false;
        is_sorted &= each == cases->items ||
                     number_compare(number_of(terms, each - 1), number_of(terms, each)) <= 0;
    }
    if (is_sorted)
        return cases->count > 0;
    ordering_sort_samples(terms, cases);
    return true;
}

/* How many cases of the term are less than the number. */
static uint32_t count_below(const Terms *terms, Term term, Number number)
{
    uint32_t low = 0;
    for (uint32_t high = term.count; low < high;) {
        const uint32_t middle = low + (high - low) / 2;
        if (number_compare(number_of(terms, &term.items[middle]), number) < 0)
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}

/* One number may have several spellings, and so several cases. */
static Literal are_equal(const Terms *terms, Term shorter, Term longer)
{
    Literal equal = LITERAL_FALSE;
    array_each (const Case, each, &shorter) {
        const Number number = number_of(terms, each);
        for (uint32_t at = count_below(terms, longer, number);
             at < longer.count && number_compare(number_of(terms, &longer.items[at]), number) == 0;
             at++)
            equal = circuit_or(terms->circuit, equal,
                               circuit_and(terms->circuit, each->when, longer.items[at].when));
    }
    return equal;
}

static Literal is_less(const Terms *terms, Term a, Term b)
{
    Literal less = LITERAL_FALSE;
    Literal a_is_below = LITERAL_FALSE;
    uint32_t passed = 0;
    array_each (const Case, each, &b) {
        const uint32_t below = count_below(terms, a, number_of(terms, each));
        if (below == a.count)
            a_is_below = LITERAL_TRUE;
        for (; passed < below && a_is_below != LITERAL_TRUE; passed++)
            a_is_below = circuit_or(terms->circuit, a_is_below, a.items[passed].when);
        less =
            circuit_or(terms->circuit, less, circuit_and(terms->circuit, each->when, a_is_below));
    }
    return less;
}

Literal ordering_compare(const Terms *terms, Operator op, Term a, Term b)
{
    switch (op) {
    case OP_EQUAL:
        return a.count < b.count ? are_equal(terms, a, b) : are_equal(terms, b, a);
    case OP_UNEQUAL:
        return literal_not(ordering_compare(terms, OP_EQUAL, a, b));
    case OP_LESS:
        return is_less(terms, a, b);
    case OP_AT_LEAST:
        return literal_not(is_less(terms, a, b));
    case OP_GREATER:
        return is_less(terms, b, a);
    default:
        return literal_not(is_less(terms, b, a));
    }
}
