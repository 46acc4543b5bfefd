/*
 * The journal: every value that an answer or a deduction has bound to a symbol.
 *
 * A symbol's live bindings form a stack, and the top one is its answer for the evaluator. Each
 * binding also hangs on an owner, usually the symbol whose answer caused it. Backing an owner out
 * takes its bindings from the middle of their stacks, which exposes what they covered.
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
    CAUSE_LAST_MEMBER, /* `rule` is a choice that has no other member left */
    CAUSE_PICK,        /* `rule` is a choice that nobody has answered */
    CAUSE_RECALLED,    /* it was inferred in an earlier run, and saved */
} Cause;

typedef struct {
    SymbolId symbol;
    Value value;
    uint32_t owner;
    uint8_t firmness; /* a Firmness */
    uint8_t cause;    /* a Cause */
    bool redundant;   /* the symbol had this value already */
    uint32_t rule;
    SymbolId because; /* the symbol that set a deduction off, or NONE */
    Position origin;  /* of an answer */

    BindingId above; /* its neighbours in the symbol's stack, or NONE */
    BindingId below;
    BindingId earlier; /* the owner's previous binding, or NONE */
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
    Indices steps;     /* twice a binding's id, plus one if the step took it out */
    Indices restacked; /* symbols whose stacks have changed; the reader empties this */
} Journal;

Journal journal_create(Arena *arena, uint32_t symbols, uint32_t owners);
void journal_bind(Journal *journal, Binding binding);
void journal_back_out(Journal *journal, uint32_t owner);

JournalMark journal_mark(const Journal *journal);
void journal_rewind(Journal *journal, JournalMark mark);

/* Returns to a mark that was wound back from. Nothing may have been written in between. */
void journal_replay(Journal *journal, JournalMark mark);

/* The binding, or NULL for NONE. It is valid until the next one is made. */
static inline Binding *journal_binding(const Journal *journal, BindingId id)
{
    return id == NONE ? NULL : &journal->bindings.items[id];
}

static inline Binding *journal_top(const Journal *journal, SymbolId symbol)
{
    return journal_binding(journal, journal->top[symbol]);
}

#endif
