/*
 * The encoder: a rulebase as a circuit, whatever language it came from.
 *
 * The inputs say which questions get a new answer, and what it is. At rest none does, and the
 * circuit computes the engine's present configuration. Each node of the rulebase becomes a term,
 * and each rule that the engine enforces a literal.
 */
#ifndef INTERPRETER_SOLVER_ENCODER_ENCODING_H
#define INTERPRETER_SOLVER_ENCODER_ENCODING_H

#include "interpreter/engine/engine.h"
#include "interpreter/solver/encoder/term.h"
#include "interpreter/solver/sat/sat.h"

typedef struct {
    Conflict conflict; /* what the engine calls it when it is broken */
    Literal holds;
    bool is_advisory;
} Rule;

typedef struct {
    const Requests *of_interest; /* values that encoding_has_value() must be exact for, or NULL */

    /* Makes each symbol's formula a rule, a CONFLICT_INEFFECTIVE, that can be left out. */
    bool formulas_are_rules;

    /* Otherwise, a number or a text gets no new answer if that could change nothing else. */
    bool asks_everything;

    /* The caller will compare each number with its defaults, so the budget must allow for that. */
    bool compares_defaults;
} EncodingOptions;

typedef struct {
    Arena *arena;
    const Engine *engine;
    const Rulebase *rulebase;
    Terms terms;
    Circuit *circuit;
    Term *nodes;               /* by node */
    Literal *answered;         /* by symbol: it gets a new answer */
    Literal *answered_on;      /* by symbol: the input that makes that m or y; for no trit, false */
    Term *answers;             /* by symbol: the new answer if there is one, else the old */
    uint32_t end_of_answers;   /* the gates before this one make up the answers, symbol by symbol */
    Literals passes_candidate; /* each says that a new number or text is none of its nearer ones */
    bool is_coarse; /* numbers and texts have fewer cases than usual, to keep within the budget */
    ARRAY(Rule) rules;
} Encoding;

Encoding *encoding_create(Arena *arena, const Engine *engine, EncodingOptions options);

static inline Term encoding_symbol(const Encoding *encoding, SymbolId symbol)
{
    return encoding->nodes[rulebase_symbol(encoding->rulebase, symbol)->value];
}

static inline Literal encoding_is_visible(const Encoding *encoding, SymbolId symbol)
{
    return encoding->nodes[rulebase_symbol(encoding->rulebase, symbol)->visible].on;
}

/* Whether a symbol is anything but n, zero or empty. */
Literal encoding_is_on(Encoding *encoding, SymbolId symbol);
Literal encoding_has_value(Encoding *encoding, SymbolId symbol, Value value);
Literal encoding_has_values(Encoding *encoding, const Requests *values);
Literal encoding_compare(Encoding *encoding, Operator op, Term a, Term b);

/* Searches for an exact model in which the goal holds. With only relaxed ones, it is undecided. */
Verdict encoding_solve(const Encoding *encoding, Sat *sat, Literal goal);

#endif
