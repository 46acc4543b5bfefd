#include "interpreter/solver/encoder/candidates.h"

#include "common/model/untyped.h"
#include "interpreter/files/format.h"

#include <stdlib.h>

enum {
    MOST_LANDMARKS = 500, /* of one symbol; comparisons with further constants stay in doubt */
    NARROW_SPAN = 32,     /* so few numbers are tried one by one where comparing is not enough */
};

/* Values as the symbol's answers spell them, in the order in which they were added. */
typedef struct {
    Indices values;
    uint32_t settled;
} Marks;

struct Landmarks {
    Arena *arena;
    const Rulebase *rulebase;
    const Evaluator *present;
    Marks *marks; /* by symbol */
};

static const Number ONE = {1, false};

static Type type_of(const Landmarks *landmarks, SymbolId symbol)
{
    return rulebase_symbol(landmarks->rulebase, symbol)->type;
}

/* What the symbol gets if a user types the text, or NONE. */
static Value answer_of_text(const Landmarks *landmarks, SymbolId symbol, const char *text)
{
    const Rulebase *rulebase = landmarks->rulebase;
    Value value;
    return format_of(rulebase)->parse_value(rulebase, symbol, text, &value) ? NONE : value;
}

static Value answer_of_number(const Landmarks *landmarks, SymbolId symbol, Number number)
{
    Buffer text = {.arena = landmarks->arena};
    number_format(&text, number, type_of(landmarks, symbol) == TYPE_HEX);
    return answer_of_text(landmarks, symbol, buffer_text(&text));
}

/* Whether a value is a whole number to a symbol of that type, and which. */
static bool read_whole(Values *values, Type type, Value value, Number *number)
{
    if (type == TYPE_DATA) {
        const Reading reading = untyped_read(values, value);
        *number = value_datum(values, untyped_of_integer(values, reading.integer, 10)).number;
        return reading.is_integer && value != VALUE_EMPTY;
    }
    const Datum datum = value_datum(values, value);
    *number = datum.number;
    return type != TYPE_STRING && (datum.kind == DATUM_NUMBER || datum.kind == DATUM_TRIT);
}

/* The answer that equals a value, or NONE. */
static Value as_answer(const Landmarks *landmarks, SymbolId symbol, Value value)
{
    Values *values = landmarks->rulebase->values;
    const Type type = type_of(landmarks, symbol);
    Number number;
    if (value_is_fault(value) || type_is_logical(type))
        return NONE;
    if (read_whole(values, type, value, &number))
        return answer_of_number(landmarks, symbol, number);
    if (type_is_numeric(type))
        return NONE;
    return answer_of_text(landmarks, symbol, value_spelling(values, value, type));
}

static uint32_t find_mark(const Marks *marks, Value answer)
{
    for (uint32_t at = 0; at < marks->values.count; at++)
        if (marks->values.items[at] == answer)
            return at;
    return NONE;
}

static void add_mark(Landmarks *landmarks, SymbolId symbol, Value answer)
{
    Marks *marks = &landmarks->marks[symbol];
    if (answer != NONE && marks->values.count < MOST_LANDMARKS && find_mark(marks, answer) == NONE)
        array_push(landmarks->arena, &marks->values, answer);
}

static void add_landmark(Landmarks *landmarks, SymbolId symbol, Value value)
{
    if (symbol != NONE)
        add_mark(landmarks, symbol, as_answer(landmarks, symbol, value));
}

/* The false values are landmarks from the start, so that every other candidate is true. */
Landmarks *landmarks_create(Arena *arena, const Evaluator *present)
{
    const Rulebase *rulebase = present->rulebase;
    Landmarks *landmarks = arena_new(arena, Landmarks, 1);
    *landmarks =
        (Landmarks){arena, rulebase, present, arena_new(arena, Marks, rulebase->symbols.count)};
    for (SymbolId id = 0; id < rulebase->symbols.count; id++) {
        const Symbol *symbol = rulebase_symbol(rulebase, id);
        add_landmark(landmarks, id, evaluator_symbol(present, id));
        add_landmark(landmarks, id, present->values[symbol->fallback]);
        add_landmark(landmarks, id, type_zero(symbol->type));
        if (symbol->type == TYPE_DATA) {
            add_landmark(landmarks, id, VALUE_EMPTY);
            add_landmark(landmarks, id, value_of_text(rulebase->values, "false"));
        }
    }
    return landmarks;
}

bool landmarks_settle(Landmarks *landmarks)
{
    bool grew = false;
    for (SymbolId symbol = 0; symbol < landmarks->rulebase->symbols.count; symbol++) {
        Marks *marks = &landmarks->marks[symbol];
        grew |= marks->settled < marks->values.count;
        marks->settled = marks->values.count;
    }
    return grew;
}

typedef ARRAY(Number) Numbers;

/* Lists one symbol's candidates. */
typedef struct {
    const Landmarks *landmarks;
    Arena *arena;
    SymbolId symbol;
    Candidates candidates;
} Listing;

/* Adds the numbers from `near` to `far`, in either direction. */
static void list_span(Listing *listing, Number near, Number far)
{
    const Value first = answer_of_number(listing->landmarks, listing->symbol, near);
    const Value last = answer_of_number(listing->landmarks, listing->symbol, far);
    Candidate span = {first, BREADTH_SPAN, listing->symbol, first, last};
    if (number_compare(near, far) > 0)
        span = (Candidate){first, BREADTH_SPAN, listing->symbol, last, first};
    if (first != NONE && last != NONE)
        array_push(listing->arena, &listing->candidates,
                   first == last ? candidate_of(first) : span);
}

/* Adds every number beyond `from` as far as `end`, split at the sorted landmarks. */
static void list_side(Listing *listing, const Numbers *marks, Number from, Number end)
{
    const Number step = {1, end.negative};
    Number next;
    for (uint32_t at = 0; at < marks->count; at++) {
        const Number mark = marks->items[step.negative ? marks->count - 1 - at : at];
        const int order = number_compare(mark, from);
        if (step.negative ? order >= 0 : order <= 0)
            continue;
        Number before;
        number_add(from, step, &next);
        number_subtract(mark, step, &before);
        if (number_compare(next, mark) != 0)
            list_span(listing, next, before);
        list_span(listing, mark, mark);
        from = mark;
    }
    if (number_compare(from, end) != 0 && number_add(from, step, &next))
        list_span(listing, next, end);
}

static int compare_numbers(const void *a, const void *b)
{
    return number_compare(*(const Number *)a, *(const Number *)b);
}

static void list_numbers(Listing *listing, Numbers *marks)
{
    const Value present = evaluator_symbol(listing->landmarks->present, listing->symbol);
    const Type type = type_of(listing->landmarks, listing->symbol);
    Number start;
    if (!read_whole(listing->landmarks->rulebase->values, type, present, &start))
        start = (Number){0};
    qsort(marks->items, marks->count, sizeof *marks->items, compare_numbers);
    list_span(listing, start, start);
    list_side(listing, marks, start, (Number){type == TYPE_DATA ? INT64_MAX : UINT64_MAX, false});
    list_side(listing, marks, start, (Number){(uint64_t)INT64_MAX + 1, true});
}

static void list_other_text(Listing *listing, const Marks *marks)
{
    Buffer text = {.arena = listing->arena};
    Value sample;
    do {
        buffer_put(&text, type_of(listing->landmarks, listing->symbol) == TYPE_REAL ? '1' : 'x');
        sample = answer_of_text(listing->landmarks, listing->symbol, buffer_text(&text));
    } while (find_mark(marks, sample) != NONE);
    if (sample != NONE)
        array_push(listing->arena, &listing->candidates,
                   (Candidate){sample, BREADTH_OTHER, listing->symbol, sample, sample});
}

Candidates candidates_for(const Landmarks *landmarks, Arena *arena, SymbolId symbol)
{
    Values *values = landmarks->rulebase->values;
    const Marks *marks = &landmarks->marks[symbol];
    const Type type = type_of(landmarks, symbol);
    Listing listing = {landmarks, arena, .symbol = symbol};
    Numbers numbers = {0};
    Indices texts = {0};
    for (uint32_t at = 0; at < marks->settled; at++) {
        Number number;
        if (read_whole(values, type, marks->values.items[at], &number))
            array_push(arena, &numbers, number);
        else
            array_push(arena, &texts, marks->values.items[at]);
    }
    if (numbers.count > 0)
        list_numbers(&listing, &numbers);
    if (rulebase_symbol(landmarks->rulebase, symbol)->flags & SYMBOL_OPTIONAL)
        array_push(arena, &texts, untyped_switched(values, VALUE_ZERO, true));
    array_each (const Value, text, &texts)
        array_push(arena, &listing.candidates, candidate_of(*text));
    if (!type_is_numeric(type))
        list_other_text(&listing, marks);
    return listing.candidates;
}

static bool tests_equality(Operator op)
{
    return op == OP_EQUAL || op == OP_UNEQUAL || op == OP_UNTYPED_EQUAL;
}

/* Whether an operator looks only at how its operands are ordered, or at their truth. */
static bool only_compares(Operator op)
{
    return operator_is_comparison(op) || (op >= OP_TRUTH && op <= OP_WITHIN);
}

static bool span_is_apart(Values *values, Operator op, const Candidate *span, const Candidate *from)
{
    const bool is_typed = operator_is_comparison(op);
    const Operator less = is_typed ? OP_LESS : OP_UNTYPED_LESS;
    const bool is_number = is_typed ? value_datum(values, from->sample).kind != DATUM_TEXT
                                    : untyped_read(values, from->sample).is_number;
    if (!is_number)
        return tests_equality(op) || !is_typed;
    return operator_apply(values, less, span->high, from->low, VALUE_N) == VALUE_Y ||
           operator_apply(values, less, from->high, span->low, VALUE_N) == VALUE_Y;
}

static bool other_is_apart(const Landmarks *landmarks, Operator op, SymbolId symbol, Value from)
{
    Values *values = landmarks->rulebase->values;
    const Marks *marks = &landmarks->marks[symbol];
    Number number;
    if (read_whole(values, type_of(landmarks, symbol), from, &number))
        return tests_equality(op) || op == OP_WITHIN;
    /* Many texts spell one number, so only a landmark that is no number rules them all out. */
    return tests_equality(op) && value_datum(values, from).kind == DATUM_TEXT &&
           find_mark(marks, from) < marks->settled;
}

/* Whether all that `a` stands for compares in the same way with all that `b` stands for. */
static bool is_apart(const Landmarks *landmarks, Operator op, const Candidate *a,
                     const Candidate *b)
{
    if (a->breadth == BREADTH_SPAN)
        return b->breadth <= BREADTH_SPAN && span_is_apart(landmarks->rulebase->values, op, a, b);
    return a->breadth == BREADTH_OTHER && b->breadth == BREADTH_ONE &&
           other_is_apart(landmarks, op, a->source, b->sample);
}

static void mark_all_if_narrow(Landmarks *landmarks, const Candidate *span)
{
    Values *values = landmarks->rulebase->values;
    if (span->breadth != BREADTH_SPAN)
        return;
    const Type type = type_of(landmarks, span->source);
    Number number;
    Number last;
    Number width;
    if (!read_whole(values, type, span->low, &number) ||
        !read_whole(values, type, span->high, &last) || !number_subtract(last, number, &width) ||
        width.magnitude >= NARROW_SPAN)
        return;
    for (uint64_t at = 0; at <= width.magnitude; at++, number_add(number, ONE, &number))
        add_mark(landmarks, span->source, answer_of_number(landmarks, span->source, number));
}

/* A text that is to contain another is best made by adding that to what it is now. */
static void learn(Landmarks *landmarks, Operator op, SymbolId symbol, Value constant)
{
    if (symbol != NONE && (op == OP_CONTAINS || op == OP_CONTAINS_WORDS))
        constant = operator_apply(landmarks->rulebase->values, OP_CONCATENATE,
                                  evaluator_symbol(landmarks->present, symbol), constant, VALUE_N);
    add_landmark(landmarks, symbol, constant);
}

static bool is_settled_against(const Landmarks *landmarks, Operator op, const Candidate *vague,
                               const Candidate *other)
{
    return only_compares(op) && is_apart(landmarks, op, vague, other);
}

/* Whether the sample of one vague operand speaks for it all. */
static bool is_typical(const Landmarks *landmarks, Operator op, const Candidate *operands,
                       uint32_t which)
{
    const Candidate *vague = &operands[which];
    if (!only_compares(op) || vague->breadth == BREADTH_ANY)
        return false;
    /* As a bound, "any other text" may spell any number. */
    if (op == OP_WITHIN && which > 0 && vague->breadth == BREADTH_OTHER)
        return false;
    for (uint32_t at = 0; at < operator_shapes[op].arity; at++)
        if (at != which && !is_apart(landmarks, op, vague, &operands[at]))
            return false;
    return true;
}

/* Adds the landmarks that would split an operand which is not typical. */
static void split_operand(Landmarks *landmarks, Operator op, const Candidate *operands,
                          uint32_t which)
{
    const Candidate *vague = &operands[which];
    bool is_enough = false;
    for (uint32_t at = 0; at < operator_shapes[op].arity; at++) {
        const Candidate *other = &operands[at];
        if (other->breadth != BREADTH_ONE || is_settled_against(landmarks, op, vague, other))
            continue;
        learn(landmarks, op, vague->source, other->sample);
        is_enough = only_compares(op);
    }
    if (!is_enough)
        mark_all_if_narrow(landmarks, vague);
}

/* Whether an operator that only converts leaves a candidate worth what it was. */
static bool is_kept(Values *values, Operator op, const Candidate *operands)
{
    if ((op != OP_READ_NUMBER && op != OP_DATA) || operands[1].breadth != BREADTH_ONE)
        return false;
    const Value ends[] = {operands[0].low, operands[0].high};
    for (size_t at = 0; at < COUNT_OF(ends); at++) {
        const Value converted = operator_apply(values, op, ends[at], operands[1].sample, VALUE_N);
        if (value_compare(values, converted, ends[at]) != 0 ||
            value_datum(values, converted).kind != value_datum(values, ends[at]).kind)
            return false;
    }
    return true;
}

Candidate candidates_apply(Landmarks *landmarks, Operator op, const Candidate *operands,
                           bool learns)
{
    Values *values = landmarks->rulebase->values;
    const Value sample =
        operator_apply(values, op, operands[0].sample, operands[1].sample, operands[2].sample);
    if (operands[0].breadth != BREADTH_ONE && is_kept(values, op, operands)) {
        Candidate kept = operands[0];
        kept.sample = sample;
        return kept;
    }
    Candidate result = candidate_of(sample);
    for (uint32_t at = 0; at < operator_shapes[op].arity; at++) {
        if (operands[at].breadth == BREADTH_ONE || is_typical(landmarks, op, operands, at))
            continue;
        if (learns)
            split_operand(landmarks, op, operands, at);
        result = candidate_like(sample, operands[at].source);
    }
    return result;
}
