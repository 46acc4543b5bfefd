/*
 * Terms: the value of a formula, as literals of a circuit.
 *
 * A trit is two literals, and exact. Anything else is a list of candidates, each with a literal
 * that says when the term is that one. Operators are computed on the candidates' samples, so the
 * circuit does what the evaluator would. Where a sample cannot speak for its candidate, the input
 * `relaxed` lets the result be anything. So a model in which `exact` holds is a real one, and where
 * there is no model at all, there is no real one.
 */
#ifndef INTERPRETER_SOLVER_ENCODER_TERM_H
#define INTERPRETER_SOLVER_ENCODER_TERM_H

#include "interpreter/solver/encoder/candidates.h"
#include "interpreter/solver/sat/circuit.h"

typedef struct {
    Literal when;
    Candidate candidate;
    uint32_t distance; /* how many symbols it has passed through, where inheritance.h counts that */
} Case;

typedef ARRAY(Case) Cases;

/* In one term. Where there would be more, some become "anything". */
enum { MOST_CASES = 1 << 16 };

typedef struct {
    Literal on;        /* it is m or y */
    Literal full;      /* it is y */
    const Case *items; /* exactly one holds. A trit has none */
    uint32_t count;
    bool shows_exclusion; /* see term_show_exclusion() */
    bool is_ordered;      /* see ordering.h */
} Term;

/* Where terms are made. */
typedef struct {
    Arena *arena;
    Circuit *circuit;
    Values *values;
    Landmarks *landmarks;
    Literal relaxed;
    Literal exact; /* `relaxed` is off, and no term is a case that had to go without its sample */
    bool learns_from_variables; /* landmarks come not only from constants, but from any operand */
    uint64_t sum_combinations;  /* how many combinations of cases sums have tried */
    uint64_t work;              /* how many cases have been copied, and combinations tried */
} Terms;

Terms terms_create(Circuit *circuit, Values *values, Landmarks *landmarks);

static inline Term term_of_trit(Literal on, Literal full)
{
    return (Term){.on = on, .full = full};
}

static inline Term term_of_truth(Literal truth)
{
    return term_of_trit(truth, truth);
}

Term term_of_value(Terms *terms, Value value);

/* Adds the cases of a term, each only while `condition` holds. */
void term_add_cases(Terms *terms, Cases *cases, Literal condition, Term term);

/* Adds "anything" in place of cases like `dropped`. No model in which it holds is exact. */
void term_add_unknown(Terms *terms, Cases *cases, Literal when, const Case *dropped);

/* The cases become the term's own. */
Term term_of_cases(Terms *terms, Cases *cases);

/* The same term, so built that a solver sees at once that one case rules out the others. */
Term term_show_exclusion(const Terms *terms, Term term);

Term term_if(Terms *terms, Literal condition, Term then, Term otherwise);

/* What operator_apply() gives. */
Term term_apply(Terms *terms, Operator op, Term a, Term b, Term c);

/* Takes the faults out of a term, and returns the literal that says it is none of them. */
Literal term_exclude_faults(Terms *terms, Term *term);

Value term_read(const Term *term, const Lanes *model);

#endif
