/*
 * Keeps the value of every node up to date as answers change, recomputing only what a change
 * reaches. It knows nothing of constraints: it is the spreadsheet that deduction stands on.
 */
#ifndef COMMON_MODEL_EVALUATOR_H
#define COMMON_MODEL_EVALUATOR_H

#include "common/index.h"
#include "common/model/rulebase.h"

/*
 * How hard a value is to change. A formula is as firm as the answers that settle it: `A and B`
 * is frozen at n when A alone is. This is the paper's "simplifying out" of known symbols.
 */
typedef enum {
    FIRMNESS_FREE,     /* a default, or a deduction of an earlier transaction */
    FIRMNESS_ANSWERED, /* an answer of an earlier transaction */
    FIRMNESS_OFFERED,  /* an answer of this transaction that may give way */
    FIRMNESS_CHILLED,  /* settled for the rest of this transaction */
    FIRMNESS_FROZEN,   /* settled for good, like a constant */
} Firmness;

typedef struct {
    Value value;   /* or NONE */
    uint32_t rank; /* from 1 up, larger the later it was given */
    Firmness firmness;
    uint32_t basis;     /* the rank that the value is put down to */
    bool only_confirms; /* while the default gives the same value, it is put down to that instead */
} Answer;

#define NO_ANSWER ((Answer){.value = NONE})

/* Told of each node whose value, firmness or basis has changed. */
typedef void Observer(void *context, NodeId node, Value before);

/*
 * The operators from OP_NOT to this one make a trit of trits, and are tabled. Where the table has
 * TRIT_BOUND, the result has to be worked out. Rows of four are quicker to index than rows of
 * three.
 */
#define LAST_LOGIC OP_AT_MOST
enum { TRIT_BOUND = 4 };

/* What suppose.c works in, so that the arrays are used again. */
typedef struct {
    struct Walker *walker;
    Value *values;
    Indices nodes;
} Supposition;

typedef struct {
    Arena *arena;
    const Rulebase *rulebase;
    Answer *answers;   /* by symbol */
    Value *values;     /* by node */
    uint8_t *firmness; /* by node; NULL if it is not tracked, and then so is the next */
    uint32_t *bases;   /* by node: the rank of the latest answer that its value needs, or 0 */
    Observer *observer;
    void *context;

    Indices answered; /* symbols whose answers changed since the last update */
    Index readers; /* from each node, then from each symbol's answer, to the nodes that read it */
    Indices stale; /* a heap of nodes to recompute */
    bool *is_stale;
    Supposition *supposition;
    uint8_t logic[LAST_LOGIC + 1][TRIT_BOUND][TRIT_BOUND][TRIT_BOUND];
} Evaluator;

/* Evaluates everything with no answers. */
Evaluator *evaluator_create(Arena *arena, const Rulebase *rulebase, bool track_firmness);

/* Replaces a symbol's answer. Values are out of date until the next update. */
void evaluator_answer(Evaluator *evaluator, SymbolId symbol, Answer answer);
void evaluator_update(Evaluator *evaluator);

/* Recomputes every value from `answers`, even if an update was abandoned half way. */
void evaluator_start_over(Evaluator *evaluator);

enum { FIRST_OPERAND = 1, SECOND_OPERAND = 2, THIRD_OPERAND = 4 };

/*
 * A bit for each operand in one sufficient reason for a node's value. Of two that would each do,
 * it takes the one with the older basis.
 */
unsigned evaluator_reason(const Evaluator *evaluator, NodeId node);

/* The index of readers, which is built when it is first needed. */
const Index *evaluator_readers(Evaluator *evaluator);

static inline bool evaluator_holds(const Evaluator *evaluator, NodeId node)
{
    return evaluator->values[node] == VALUE_M || evaluator->values[node] == VALUE_Y;
}

static inline Value evaluator_symbol(const Evaluator *evaluator, SymbolId symbol)
{
    return evaluator->values[rulebase_symbol(evaluator->rulebase, symbol)->value];
}

static inline Firmness evaluator_firmness(const Evaluator *evaluator, NodeId node)
{
    return evaluator->firmness ? (Firmness)evaluator->firmness[node] : FIRMNESS_FREE;
}

#endif
