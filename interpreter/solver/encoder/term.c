#include "interpreter/solver/encoder/term.h"

#include "interpreter/solver/encoder/ordering.h"

#include <stdlib.h>
#include <string.h>

/*
 * The cases that an operation may add, and the combinations that it may try beyond a few for each
 * case. Where there would be more, some become "anything".
 */
enum { MOST_NEW_CASES = 1024, MOST_COMBINATIONS = 4096, FEW = 4 };

/* A truth has few cases whatever its operands have, so it can try more. */
enum { MOST_COMPARISONS = 1 << 16 };

/*
 * A sum of thousands of numbers would have a case for each total at each step. So once sums have
 * tried this many combinations, each keeps only the cases of its smallest values.
 */
enum { COMBINATIONS_OF_EARLY_SUMS = 10000, CASES_OF_LATE_SUM = 12 };

Terms terms_create(Circuit *circuit, Values *values, Landmarks *landmarks)
{
    const Literal relaxed = circuit_input(circuit);
    return (Terms){circuit->arena,
                   circuit,
                   values,
                   landmarks,
                   relaxed,
                   .exact = literal_not(relaxed),
                   .learns_from_variables = true};
}

/* A literal that the solver may choose, but only in a relaxed model. */
static Literal guess(const Terms *terms, Literal when)
{
    if (when == LITERAL_FALSE)
        return when;
    const Literal allowed = circuit_and(terms->circuit, when, terms->relaxed);
    return circuit_and(terms->circuit, allowed, circuit_input(terms->circuit));
}

static void add_case(const Terms *terms, Cases *cases, Case item)
{
    if (item.when != LITERAL_FALSE)
        array_push(terms->arena, cases, item);
}

void term_add_cases(Terms *terms, Cases *cases, Literal condition, Term term)
{
    Circuit *circuit = terms->circuit;
    terms->work += term.count;
    array_each (const Case, each, &term) {
        Case item = *each;
        item.when = circuit_and(circuit, condition, each->when);
        add_case(terms, cases, item);
    }
    if (term.count > 0)
        return;
    const Literal is[] = {[VALUE_N] = literal_not(term.on),
                          [VALUE_M] = circuit_and(circuit, term.on, literal_not(term.full)),
                          [VALUE_Y] = term.full};
    for (Value trit = VALUE_N; trit <= VALUE_Y; trit++)
        add_case(
            terms, cases,
            (Case){circuit_and(circuit, condition, is[trit]), .candidate = candidate_of(trit)});
}

void term_add_unknown(Terms *terms, Cases *cases, Literal when, const Case *dropped)
{
    add_case(terms, cases,
             (Case){when, candidate_like(dropped->candidate.sample, NONE), dropped->distance});
    terms->exact = circuit_and(terms->circuit, terms->exact, literal_not(when));
}

static int compare_cases(const void *a, const void *b)
{
    const Candidate *left = &((const Case *)a)->candidate;
    const Candidate *right = &((const Case *)b)->candidate;
    const uint32_t keys[][2] = {{left->sample, right->sample},
                                {left->breadth, right->breadth},
                                {left->source, right->source},
                                {((const Case *)a)->when, ((const Case *)b)->when}};
    for (size_t at = 0; at < COUNT_OF(keys); at++)
        if (keys[at][0] != keys[at][1])
            return keys[at][0] < keys[at][1] ? -1 : 1;
    return 0;
}

static void merge_equal_cases(const Terms *terms, Cases *cases)
{
    qsort(cases->items, cases->count, sizeof *cases->items, compare_cases);
    uint32_t kept = 0;
    array_each (const Case, each, cases) {
        Case *last = kept > 0 ? &cases->items[kept - 1] : NULL;
        if (!last || memcmp(&last->candidate, &each->candidate, sizeof each->candidate) != 0) {
            cases->items[kept++] = *each;
            continue;
        }
        last->when = circuit_or(terms->circuit, last->when, each->when);
        if (each->distance < last->distance)
            last->distance = each->distance;
    }
    cases->count = kept;
}

/* Keeps the first cases, and the one that holds at rest. The rest become "anything". */
static void shorten(Terms *terms, Cases *cases, uint32_t most)
{
    if (cases->count <= most)
        return;
    const Case last = array_last(cases);
    Literal rest = LITERAL_FALSE;
    uint32_t kept = 0;
    array_each (const Case, each, cases) {
        /* Room is left for "anything", and for the case that holds at rest. */
        const uint32_t reserved = literal_holds_at_rest(each->when) ? 1 : 2;
        if (kept + reserved < most)
            cases->items[kept++] = *each;
        else
            rest = circuit_or(terms->circuit, rest, each->when);
    }
    cases->count = kept;
    term_add_unknown(terms, cases, rest, &last);
}

static bool is_trit_from(const Case *item, Value least)
{
    return item->candidate.sample >= least && value_is_trit(item->candidate.sample);
}

/* Whether one of the cases holds that are a trit from `least` up; or one of the others. */
static Literal any_from(const Terms *terms, const Cases *cases, Value least, bool of_others)
{
    Literal any = LITERAL_FALSE;
    array_each (const Case, each, cases)
        if (is_trit_from(each, least) != of_others)
            any = circuit_or(terms->circuit, any, each->when);
    return any;
}

/* That a long count is not zero is best said so, and not by listing all else that it may be. */
static Literal is_at_least(const Terms *terms, const Cases *cases, Value least)
{
    enum { LONG = 64 };
    uint32_t reaching = 0;
    array_each (const Case, each, cases)
        reaching += is_trit_from(each, least);
    if (reaching > LONG && reaching > cases->count / 2)
        return literal_not(any_from(terms, cases, least, true));
    return any_from(terms, cases, least, false);
}

static Term term_of_at_most(Terms *terms, Cases *cases, uint32_t most)
{
    const Literal on = is_at_least(terms, cases, VALUE_M);
    const Term term = term_of_trit(on, is_at_least(terms, cases, VALUE_Y));
    bool is_trit = true;
    array_each (const Case, each, cases)
        is_trit &= value_is_trit(each->candidate.sample) && each->candidate.breadth == BREADTH_ONE;
    if (is_trit)
        return term;
    merge_equal_cases(terms, cases);
    if (cases->count > most)
        ordering_sort_samples(terms, cases);
    shorten(terms, cases, most);
    return (Term){term.on, term.full, cases->items, cases->count,
                  .is_ordered = ordering_sort(terms, cases)};
}

Term term_of_cases(Terms *terms, Cases *cases)
{
    return term_of_at_most(terms, cases, MOST_CASES);
}

Term term_of_value(Terms *terms, Value value)
{
    if (value_is_trit(value))
        return term_of_trit(value != VALUE_N ? LITERAL_TRUE : LITERAL_FALSE,
                            value == VALUE_Y ? LITERAL_TRUE : LITERAL_FALSE);
    Case *only = arena_new(terms->arena, Case, 1);
    *only = (Case){LITERAL_TRUE, .candidate = candidate_of(value)};
    return (Term){LITERAL_FALSE, LITERAL_FALSE, only, 1,
                  .is_ordered = ordering_sort(terms, &(Cases){only, 1, 1})};
}

Term term_show_exclusion(const Terms *terms, Term term)
{
    Case *items = arena_new(terms->arena, Case, term.count);
    Literal earlier = LITERAL_FALSE;
    for (uint32_t at = 0; at < term.count; at++) {
        items[at] = term.items[at];
        items[at].when = circuit_and(terms->circuit, items[at].when, literal_not(earlier));
        earlier = circuit_or(terms->circuit, earlier, term.items[at].when);
    }
    term.items = items;
    term.shows_exclusion = true;
    return term;
}

Term term_if(Terms *terms, Literal condition, Term then, Term otherwise)
{
    if (condition <= LITERAL_TRUE)
        return condition == LITERAL_TRUE ? then : otherwise;
    if (then.count == 0 && otherwise.count == 0)
        return term_of_trit(circuit_if(terms->circuit, condition, then.on, otherwise.on),
                            circuit_if(terms->circuit, condition, then.full, otherwise.full));
    Cases cases = {0};
    term_add_cases(terms, &cases, condition, then);
    term_add_cases(terms, &cases, literal_not(condition), otherwise);
    return term_of_cases(terms, &cases);
}

static Term trit_not(Term a)
{
    return term_of_trit(literal_not(a.full), literal_not(a.on));
}

static Term trit_min(Circuit *circuit, Term a, Term b)
{
    const Literal on = circuit_and(circuit, a.on, b.on);
    return term_of_trit(on, circuit_and(circuit, a.full, b.full));
}

static Term trit_max(Circuit *circuit, Term a, Term b)
{
    return trit_not(trit_min(circuit, trit_not(a), trit_not(b)));
}

static Term trit_at_most(Circuit *circuit, Term a, Term b)
{
    const Literal on = circuit_implies(circuit, a.on, b.on);
    return term_of_truth(circuit_and(circuit, on, circuit_implies(circuit, a.full, b.full)));
}

/* Nearly all of a rulebase is these operators on trits. Returns false for any other. */
static bool apply_to_trits(Circuit *circuit, Operator op, Term a, Term b, Term *result)
{
    switch (op) {
    case OP_NOT:
        *result = trit_not(a);
        return true;
    case OP_MIN:
        *result = trit_min(circuit, a, b);
        return true;
    case OP_MAX:
        *result = trit_max(circuit, a, b);
        return true;
    case OP_IMPLIES:
        *result = trit_max(circuit, trit_not(a), b);
        return true;
    case OP_RAISE:
        *result = term_of_trit(a.on, circuit_if(circuit, b.on, a.full, a.on));
        return true;
    case OP_AT_MOST:
        *result = trit_at_most(circuit, a, b);
        return true;
    default:
        return false;
    }
}

static Cases *longest_of(Cases *operands)
{
    Cases *longest = operands[0].count > operands[1].count ? &operands[0] : &operands[1];
    return operands[2].count > longest->count ? &operands[2] : longest;
}

static uint64_t count_combinations(const Cases *operands)
{
    return (uint64_t)operands[0].count * operands[1].count * operands[2].count;
}

/* Shortens the longest operand until all their combinations can be tried. */
static void limit_combinations(Terms *terms, Cases *operands, uint32_t most)
{
    while (count_combinations(operands) > most + FEW * longest_of(operands)->count)
        shorten(terms, longest_of(operands), longest_of(operands)->count / 2);
}

static bool gives_truth(Operator op)
{
    return operator_is_comparison(op) || (op >= OP_TRUTH && op <= OP_CONTAINS_WORDS);
}

/* Lets a truth that is in doubt be y, n or a fault. */
static Term relax(Terms *terms, Term truth, Literal in_doubt)
{
    const Literal is_guessed = guess(terms, in_doubt);
    const Term either = term_of_truth(guess(terms, is_guessed));
    const Term any =
        term_if(terms, guess(terms, is_guessed), term_of_value(terms, VALUE_WRONG_TYPE), either);
    return term_if(terms, is_guessed, any, truth);
}

/* An operator, and what it has given for the combinations of its operands' cases so far. */
typedef struct {
    Operator op;
    bool has_several_variables; /* more than one operand has more than one case */
    Cases results;
    Literal in_doubt; /* the result is a truth for which the samples cannot speak */
    bool omits_n;     /* some combinations that give n are not among the results */
} Application;

static uint32_t larger(uint32_t a, uint32_t b)
{
    return a > b ? a : b;
}

static void combine(Terms *terms, Application *application, const Case *a, const Case *b,
                    const Case *c)
{
    Circuit *circuit = terms->circuit;
    const Operator op = application->op;
    const Candidate operands[] = {a->candidate, b->candidate, c->candidate};
    const bool learns = terms->learns_from_variables || !application->has_several_variables;
    Candidate result = candidates_apply(terms->landmarks, op, operands, learns);
    const bool is_sure = result.breadth == BREADTH_ONE;
    /* Most pairs of values are unequal, and gates for those would be most of the circuit. */
    if (gives_truth(op) && application->has_several_variables && is_sure &&
        result.sample == VALUE_N) {
        application->omits_n = true;
        return;
    }
    const Literal when = circuit_and(circuit, circuit_and(circuit, a->when, b->when), c->when);
    if (gives_truth(op) && !is_sure) {
        application->in_doubt = circuit_or(circuit, application->in_doubt, when);
        result = candidate_of(result.sample);
    }
    add_case(terms, &application->results,
             (Case){when, result, larger(larger(a->distance, b->distance), c->distance)});
}

static void add_n_as_remainder(const Terms *terms, Cases *cases)
{
    Literal any = LITERAL_FALSE;
    array_each (const Case, each, cases)
        any = circuit_or(terms->circuit, any, each->when);
    add_case(terms, cases, (Case){literal_not(any), .candidate = candidate_of(VALUE_N)});
}

/* How many cases the result of an operator may have, if it has more than any operand. */
static uint32_t allow_new_cases(Terms *terms, Operator op, uint32_t wanted)
{
    if (op != OP_ADD)
        return MOST_NEW_CASES;
    const bool is_late = terms->sum_combinations > COMBINATIONS_OF_EARLY_SUMS;
    terms->sum_combinations += wanted;
    return is_late ? CASES_OF_LATE_SUM : MOST_NEW_CASES;
}

static Term apply_to_cases(Terms *terms, Operator op, Cases *operands)
{
    const uint64_t combinations = count_combinations(operands);
    const uint32_t longest = longest_of(operands)->count;
    Application application = {op, .has_several_variables = combinations > longest};
    terms->work += combinations;
    array_each (const Case, a, &operands[0])
        array_each (const Case, b, &operands[1])
            array_each (const Case, c, &operands[2])
                combine(terms, &application, a, b, c);
    Cases *results = &application.results;
    if (application.omits_n)
        add_n_as_remainder(terms, results);
    const uint32_t most =
        results->count > longest ? allow_new_cases(terms, op, results->count) : MOST_CASES;
    return relax(terms, term_of_at_most(terms, results, most), application.in_doubt);
}

/* Whether a term is a trit, and not a fault or other data. */
static Literal is_trit(const Terms *terms, Term term)
{
    Literal other = LITERAL_FALSE;
    array_each (const Case, each, &term)
        if (!value_is_trit(each->candidate.sample))
            other = circuit_or(terms->circuit, other, each->when);
    return literal_not(other);
}

Term term_apply(Terms *terms, Operator op, Term a, Term b, Term c)
{
    Term result;
    if (a.count == 0 && b.count == 0 && apply_to_trits(terms->circuit, op, a, b, &result))
        return result;
    if (operator_is_comparison(op) && a.is_ordered && b.is_ordered)
        return term_of_truth(ordering_compare(terms, op, a, b));
    if (op == OP_IF) {
        result = term_if(terms, a.on, b, c);
        if (a.count == 0)
            return result;
        return term_if(terms, is_trit(terms, a), result, term_of_value(terms, VALUE_WRONG_TYPE));
    }
    const Term given[] = {a, b, c};
    Cases operands[COUNT_OF(given)] = {{0}};
    for (size_t at = 0; at < COUNT_OF(given); at++)
        term_add_cases(terms, &operands[at], LITERAL_TRUE, given[at]);
    limit_combinations(terms, operands, gives_truth(op) ? MOST_COMPARISONS : MOST_COMBINATIONS);
    return apply_to_cases(terms, op, operands);
}

Literal term_exclude_faults(Terms *terms, Term *term)
{
    Literal faulty = LITERAL_FALSE;
    Cases sound = {0};
    array_each (const Case, each, term) {
        const bool is_fault = value_is_fault(each->candidate.sample);
        const bool is_sure = each->candidate.breadth == BREADTH_ONE;
        const Literal counts = is_sure ? LITERAL_TRUE : literal_not(terms->relaxed);
        if (is_fault)
            faulty =
                circuit_or(terms->circuit, faulty, circuit_and(terms->circuit, counts, each->when));
        if (!is_fault || !is_sure)
            array_push(terms->arena, &sound, *each);
    }
    if (sound.count < term->count)
        *term = term_of_cases(terms, &sound);
    return literal_not(faulty);
}

Value term_read(const Term *term, const Lanes *model)
{
    array_each (const Case, each, term)
        if (model_holds(model, each->when))
            return each->candidate.sample;
    if (model_holds(model, term->full))
        return VALUE_Y;
    return model_holds(model, term->on) ? VALUE_M : VALUE_N;
}
