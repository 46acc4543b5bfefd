/*
 * A few candidates that stand for all the values of a number or a text.
 *
 * The constants that a symbol is compared with are its landmarks. Each is a candidate, and so are
 * the spans of numbers between them and "any other text". Landmarks are learnt by use: whenever a
 * candidate is too vague for an operator, the landmarks that would have settled it are added.
 */
#ifndef INTERPRETER_SOLVER_ENCODER_CANDIDATES_H
#define INTERPRETER_SOLVER_ENCODER_CANDIDATES_H

#include "common/model/evaluator.h"

typedef enum {
    BREADTH_ONE,   /* the sample alone */
    BREADTH_SPAN,  /* the whole numbers from `low` to `high` */
    BREADTH_OTHER, /* all texts but the landmarks of `source` */
    BREADTH_ANY,   /* nothing is known */
} Breadth;

typedef struct {
    Value sample; /* one of the values that it stands for */
    Breadth breadth;
    SymbolId source; /* whose answer makes it vague, or NONE */
    Value low;
    Value high;
} Candidate;

typedef ARRAY(Candidate) Candidates;

static inline Candidate candidate_of(Value value)
{
    return (Candidate){value, BREADTH_ONE, NONE, value, value};
}

/* Anything at all, of which the sample is one. */
static inline Candidate candidate_like(Value sample, SymbolId source)
{
    return (Candidate){sample, BREADTH_ANY, source, sample, sample};
}

typedef struct Landmarks Landmarks;

/* Starts with the values that the symbols and their defaults have at present. */
Landmarks *landmarks_create(Arena *arena, const Evaluator *present);

/* Makes those added since the last call count. Returns whether there were any. */
bool landmarks_settle(Landmarks *landmarks);

/* Candidates that cover every answer to a symbol, the nearest to its present value first. */
Candidates candidates_for(const Landmarks *landmarks, Arena *arena, SymbolId symbol);

/*
 * What operator_apply() gives, for all the values that three operands stand for. If it `learns`, it
 * adds the landmarks that would have made the result less vague.
 */
Candidate candidates_apply(Landmarks *landmarks, Operator op, const Candidate *operands,
                           bool learns);

#endif
