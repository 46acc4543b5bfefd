/*
 * The journal: every value that an answer or a deduction has bound to a symbol.
 *
 * A symbol's live bindings form a stack, and the top one is its answer for the evaluator. Each
 * binding also hangs on an owner, usually the symbol whose answer caused it. Backing an owner out
 * takes its bindings from the middle of their stacks, which exposes what they covered. A deduction
 * is also listed under the rule that made it, which withdraws it once it no longer calls for it.
 *
 * Every step is logged, so that the journal can be wound back to any mark, and forward again.
 */
#ifndef INTERPRETER_ENGINE_JOURNAL_H
#define INTERPRETER_ENGINE_JOURNAL_H

#include "common/model/evaluator.h"

/* Larger is later. */
typedef uint32_t BindingId;

typedef enum {
    CAUSE_ANSWER,
    CAUSE_REQUIREMENT, /* `rule` is a constraint */
    CAUSE_GOAL,        /* `rule` is a constraint that this value was inferred to meet */
    CAUSE_DEPENDENT,   /* `rule` is a link whose dependent needs this symbol on */
    CAUSE_ANCESTOR,    /* `rule` is a link whose ancestor caps this symbol */
    CAUSE_EXCLUSION,   /* `rule` is a choice that has another member on */
    CAUSE_HIDING,      /* `rule` is a choice whose member has gone out of view */
    CAUSE_GUESS,       /* `rule` led to it, though only together with other rules */
    CAUSE_PICK,        /* `rule` is a choice that nobody has answered */
    CAUSE_RECALLED,    /* it was inferred in an earlier run, and saved */
} Cause;

/* The lists that a live binding is in, each from the latest to the earliest. */
typedef enum { CHAIN_SYMBOL, CHAIN_OWNER, CHAIN_RULE, CHAIN_COUNT } Chain;

typedef struct {
    SymbolId symbol;
    Value value;
    uint32_t owner;
    uint8_t firmness;  /* a Firmness */
    uint8_t cause;     /* a Cause */
    bool redundant;    /* the symbol had this value already */
    bool is_from_load; /* it was deduced from the lines of a file */
    bool was_hidden;   /* it is an answer that was given while the symbol was hidden */
    uint32_t rule;
    uint32_t maker;   /* that rule as a RuleId, or NONE */
    SymbolId because; /* the symbol that set a deduction off, or NONE */
    Position origin;  /* of an answer */

    /* The journal fills in the rest. */
    bool is_live;
    BindingId basis; /* the binding that `because` had, or NONE */
    BindingId earlier[CHAIN_COUNT];
    BindingId later[CHAIN_COUNT];
} Binding;

typedef struct {
    uint32_t steps;
    uint32_t bindings;
} JournalMark;

typedef struct {
    Arena *arena;
    ARRAY(Binding) bindings;
    BindingId *top;    /* by symbol */
    BindingId *latest; /* by owner */
    BindingId *made;   /* by rule */
    Indices steps;     /* twice a binding's id, plus one if the step took it out */
    Indices restacked; /* symbols whose stacks have changed; the reader empties this */
} Journal;

Journal journal_create(Arena *arena, uint32_t symbols, uint32_t owners, uint32_t rules);
void journal_bind(Journal *journal, Binding binding);
void journal_withdraw(Journal *journal, BindingId id);
void journal_back_out(Journal *journal, uint32_t owner);

/* Takes back the steps from one on, by further steps, so that this too can be wound back. */
void journal_revert(Journal *journal, uint32_t first_step);

JournalMark journal_mark(const Journal *journal);

/* Winds back to a mark, or forward to one that was left, if nothing has been written since. */
void journal_go_to(Journal *journal, JournalMark mark);

/* The same without needing memory. It lists nothing as restacked, so the reader must start over. */
void journal_restore(Journal *journal, JournalMark mark);

/* The binding, or NULL for NONE. It is valid until the next one is made. */
static inline Binding *journal_binding(const Journal *journal, BindingId id)
{
    return id == NONE ? NULL : &journal->bindings.items[id];
}

static inline Binding *journal_top(const Journal *journal, SymbolId symbol)
{
    return journal_binding(journal, journal->top[symbol]);
}

/* The binding that a step put in or took out. */
static inline BindingId journal_step_binding(const Journal *journal, uint32_t step)
{
    return journal->steps.items[step] / 2;
}

/* The binding that one covers in its symbol's stack, or NULL. */
static inline Binding *journal_below(const Journal *journal, const Binding *binding)
{
    return journal_binding(journal, binding->earlier[CHAIN_SYMBOL]);
}

#endif
