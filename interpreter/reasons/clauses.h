/* What the source rules behind a symbol's formula come to in the present configuration. */
#ifndef INTERPRETER_REASONS_CLAUSES_H
#define INTERPRETER_REASONS_CLAUSES_H

#include "interpreter/engine/engine.h"

/* Whether the clause is one by which another symbol raises this one: a select or an imply. */
static inline bool clause_is_pull(const Clause *clause)
{
    return clause->kind == CLAUSE_SELECT || clause->kind == CLAUSE_IMPLY;
}

/* Whether its condition holds. Of several defaults or ranges that apply, only the first counts. */
bool clause_applies(const Engine *engine, const Clause *clause);

/* The first clause of a kind that applies to a symbol, or NULL. */
const Clause *clauses_first(const Engine *engine, SymbolId symbol, ClauseKind kind);
const Clause *clauses_first_in(const Evaluator *evaluator, SymbolId symbol, ClauseKind kind);

/* The value that a default, a formula, a select or an imply asks for, as its symbol can have it. */
Value clause_result(const Engine *engine, const Clause *clause);

/* The least value that its selectors leave a symbol; n if it has none. */
Value clauses_floor(const Engine *engine, SymbolId symbol);

typedef struct {
    Value low;
    Value high;
} Span;

typedef ARRAY(Span) Spans;

/* The runs of values that are legal just now; none if the rules name none. */
Spans clauses_legal_spans(Arena *arena, const Engine *engine, SymbolId symbol);

/* A bit for each trit that an answer could give a symbol without other answers changing. */
unsigned clauses_legal_trits(const Engine *engine, SymbolId symbol);

#endif
