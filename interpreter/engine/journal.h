/*
 * The journal: every value that an answer or a deduction has bound to a symbol.
 *
 * A symbol's live bindings form a stack, and the top one is its answer for the evaluator. A binding
 * can be withdrawn from the middle of its stack, which exposes what it covered. A deduction is
 * stored with its support: the premises that it follows from, each listed under its node.
 *
 * Every step is logged, so that the journal can be wound back to any mark, and forward again.
 */
#ifndef INTERPRETER_ENGINE_JOURNAL_H
#define INTERPRETER_ENGINE_JOURNAL_H

#include "common/model/rules.h"

/* Larger is later. */
typedef uint32_t BindingId;

typedef enum {
    CAUSE_ANSWER,
    CAUSE_RECALLED,    /* it was inferred in an earlier run, and saved */
    CAUSE_REQUIREMENT, /* with the premises, the rule leaves no other value */
    CAUSE_RANGE,       /* it is the legal value that is nearest to the default */
    CAUSE_DEPENDENT,   /* the rule is a link whose dependent needs this symbol on */
    CAUSE_ANCESTOR,    /* the rule is a link whose ancestor caps this symbol */
    CAUSE_EXCLUSION,   /* the rule is a choice that has another member on */
    CAUSE_HIDING,      /* the rule is a choice whose member has gone out of view */
    CAUSE_PICK,        /* the rule is a choice that nobody has answered */
    CAUSE_GUESS,       /* the rule would break without it, though other values might do too */
    CAUSE_GOAL,        /* the same, for a rule that is a goal */
} Cause;

/* The kind of transaction that a binding was made in. */
typedef enum { OCCASION_START, OCCASION_LOAD, OCCASION_ANSWER } Occasion;

/* The neighbours in a list that runs from the latest item to the earliest. */
typedef struct {
    uint32_t earlier;
    uint32_t later;
} Neighbours;

/* One part of a deduction's support. */
typedef struct {
    NodeId node;
    Value value;    /* that the node must keep; NONE for a watch, which only wakes the rule */
    uint32_t basis; /* likewise; see the evaluator */

    /* The journal fills in the rest. */
    BindingId deduction;
    Neighbours on_node;
} Premise;

typedef ARRAY(Premise) Support;

typedef struct {
    SymbolId symbol;
    Value value;
    RuleId rule;        /* that made it, or NONE */
    uint8_t firmness;   /* a Firmness */
    uint8_t cause;      /* a Cause */
    uint8_t occasion;   /* an Occasion */
    bool is_line;       /* it is an answer from a file */
    bool is_automatic;  /* it is a pick, or follows from one */
    bool only_confirms; /* it is a deduction of the value that the symbol had already */
    bool was_hidden;    /* it is an answer that was given while the symbol was hidden */
    bool is_live;
    Position origin; /* of an answer */
    uint32_t rank; /* one more than its id, or than that of the binding that it is a revision of */

    uint32_t first_premise;
    uint32_t premise_count;
    Neighbours in_stack;
} Binding;

typedef struct {
    uint32_t steps;
    uint32_t bindings;
    uint32_t premises;
} JournalMark;

typedef struct {
    Arena *arena;
    ARRAY(Binding) bindings;
    Support premises;
    BindingId *top;       /* by symbol */
    uint32_t *premise_on; /* by node: the latest premise of a live binding, or NONE */
    Indices steps;        /* twice a binding's id, plus one if the step took it out */
    Indices restacked;    /* symbols whose stacks have changed; the reader empties this */
} Journal;

/* `nodes` may be 0 if nothing will be deduced. */
Journal journal_create(Arena *arena, uint32_t symbols, uint32_t nodes);

/* Puts a binding on top of its stack. The support may be NULL, and a rank of 0 is filled in. */
void journal_bind(Journal *journal, Binding binding, const Support *support);
void journal_withdraw(Journal *journal, BindingId id);

/*
 * Takes a step back by a further step, so that this too can be wound back. All later steps on the
 * same stacks and nodes must have been taken back first.
 */
void journal_revert(Journal *journal, uint32_t step);

JournalMark journal_mark(const Journal *journal);

/* Winds back to a mark, or forward to one that was left, if nothing has been written since. */
void journal_go_to(Journal *journal, JournalMark mark);

/* The same without needing memory. It lists nothing as restacked, so the reader must start over. */
void journal_restore(Journal *journal, JournalMark mark);

/* The binding, or NULL for NONE. It is valid until the next one is made, and so is its support. */
static inline Binding *journal_binding(const Journal *journal, BindingId id)
{
    return id == NONE ? NULL : &journal->bindings.items[id];
}

static inline Support journal_support(const Journal *journal, const Binding *binding)
{
    if (binding->premise_count == 0)
        return (Support){0};
    return (Support){journal->premises.items + binding->first_premise,
                     .count = binding->premise_count};
}

static inline BindingId journal_id(const Journal *journal, const Binding *binding)
{
    return (BindingId)(binding - journal->bindings.items);
}

static inline Binding *journal_top(const Journal *journal, SymbolId symbol)
{
    return journal_binding(journal, journal->top[symbol]);
}

/* The binding that one covers in its symbol's stack, or NULL. */
static inline Binding *journal_below(const Journal *journal, const Binding *binding)
{
    return journal_binding(journal, binding->in_stack.earlier);
}

/* Loops over a symbol's stack, from the top down. The binding in hand may be withdrawn. */
#define stack_each(binding, journal, symbol)                                                       \
    for (Binding *binding /* NOLINT(bugprone-macro-parentheses) */ = journal_top(journal, symbol); \
         binding; (binding) = journal_below(journal, binding))

/* The binding that a step put in or took out. */
static inline Binding *journal_step_binding(const Journal *journal, uint32_t step)
{
    return journal_binding(journal, journal->steps.items[step] / 2);
}

/* The highest binding in a symbol's stack that has that cause, or NULL. */
Binding *journal_find(const Journal *journal, SymbolId symbol, Cause cause);

static inline bool binding_is_guess(const Binding *binding)
{
    return binding->cause == CAUSE_GUESS || binding->cause == CAUSE_GOAL;
}

#endif
