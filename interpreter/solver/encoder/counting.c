#include "interpreter/solver/encoder/counting.h"

#include <string.h>

/* Rules mostly ask about counts up to this. Worked out apart, those need few of the gates. */
enum { FEW = 4 };

Literal counting_switch_of(const Terms *terms, Term term)
{
    if (!term.is_ordered || term.count > 2)
        return NONE;
    Literal is_one = LITERAL_FALSE;
    array_each (const Case, each, &term) {
        const Number number = value_datum(terms->values, each->candidate.sample).number;
        if (number.negative || number.magnitude > 1)
            return NONE;
        if (number.magnitude == 1)
            is_one = circuit_or(terms->circuit, is_one, each->when);
    }
    return is_one;
}

static void put_in_order(Circuit *circuit, Literal *first, Literal *second)
{
    const Literal either = circuit_or(circuit, *first, *second);
    *second = circuit_and(circuit, *first, *second);
    *first = either;
}

/* That at least `least` of a sorted run hold. */
static Literal reaches(const Literal *run, uint32_t count, uint32_t least)
{
    if (least == 0)
        return LITERAL_TRUE;
    return least <= count ? run[least - 1] : LITERAL_FALSE;
}

/* Batcher's odd-even merge, of a sorted run of `half` with the sorted rest, which is no longer. */
static void merge(Circuit *circuit, Literal *items, uint32_t half, uint32_t count)
{
    Literal lowest[FEW] = {LITERAL_FALSE};
    for (uint32_t total = 1; total <= FEW; total++)
        for (uint32_t part = 0; part <= total; part++)
            lowest[total - 1] =
                circuit_or(circuit, lowest[total - 1],
                           circuit_and(circuit, reaches(items, half, part),
                                       reaches(items + half, count - half, total - part)));
    for (uint32_t gap = half; gap > 0; gap /= 2)
        for (uint32_t start = gap % half; start + gap < count; start += 2 * gap)
            for (uint32_t at = start; at < start + gap && at + gap < count; at++)
                put_in_order(circuit, &items[at], &items[at + gap]);
    memcpy(items, lowest, (count < FEW ? count : FEW) * sizeof *items);
}

static void sort(Circuit *circuit, Literal *items, uint32_t count)
{
    for (uint32_t half = 1; half < count; half *= 2)
        for (uint32_t first = 0; first + half < count; first += 2 * half)
            merge(circuit, items + first, half,
                  count - first < 2 * half ? count - first : 2 * half);
}

Term counting_count(Terms *terms, Literals *switches)
{
    sort(terms->circuit, switches->items, switches->count);
    Cases cases = {0};
    for (uint32_t count = 0; count <= switches->count; count++) {
        const Literal is_reached = reaches(switches->items, switches->count, count);
        const Literal is_passed = reaches(switches->items, switches->count, count + 1);
        term_add_cases(
            terms, &cases, circuit_and(terms->circuit, is_reached, literal_not(is_passed)),
            term_of_value(terms, value_of_number(terms->values, (Number){count, false})));
    }
    return term_of_cases(terms, &cases);
}
