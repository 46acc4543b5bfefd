/*
 * The inside of the engine, and the steps that keep its parts in step with one another. Calls run
 * one way, from the top of this list down:
 *
 *     transaction   engine.c   begin, check, commit, undo
 *                   losses.c, offers.c   what a loaded file gives up
 *                   backtrack.c, blame.c   other picks, where deduction ends in a conflict
 *                   attempt.c  one try at a set of requests
 *     deduction     deduce/    a deducer for each kind of rule
 *     state         state.c    bindings in, values out, rules woken
 *                   queries.c, suppose.c, agenda.c, journal.c, and the evaluator
 */
#ifndef INTERPRETER_ENGINE_STATE_H
#define INTERPRETER_ENGINE_STATE_H

#include "common/model/walker.h"
#include "interpreter/engine/agenda.h"

/* What backtrack.c tries: that a choice does not pick a member, or that a question has a value. */
typedef struct {
    SymbolId symbol;
    Value value;       /* NONE for a member that is passed over */
    uint32_t choice;   /* of that member */
    Conflict conflict; /* that it is meant to avoid */
} Assumption;

typedef ARRAY(Assumption) Assumptions;

/* What suppose.c works in, so that the arrays are used again. */
typedef struct {
    Evaluator evaluator;
    Indices nodes;
} Supposition;

typedef struct {
    JournalMark end;
    SymbolId answered;   /* if the commit was a single answer; else NONE */
    uint32_t first_step; /* of what that answer did */
    uint32_t lessons;    /* how many the agenda had */
} Commit;

struct Engine {
    Arena *arena;
    const Rulebase *rulebase;
    Evaluator *evaluator;
    Journal journal;
    Agenda agenda;
    Walker *walker;
    Supposition *supposition;
    bool as_is;
    bool is_listening; /* changes put rules on the agenda */

    ARRAY(Commit) history; /* the start, and the state after each commit */
    uint32_t present;      /* in the history; the entries after it can be redone */

    JournalMark start;   /* of this transaction */
    uint32_t first_step; /* of this attempt, after any that took the last answer back */
    Requests requests;
    Requests recalled;
    Indices resets;
    uint32_t *request_of; /* by symbol; believed only if that request points back */
    Changes changes;
    uint32_t *change_of; /* likewise */
    Conflicts refusal;
    RuleId self_defeating; /* a rule by which an offer has undone itself, or NONE */
    Assumptions guesses;   /* of the start, which make the defaults obey the rules */
    BindingId first_after_start;
    Position *preset_origins; /* by preset */
    Assumptions assumptions;
    uint64_t effort;       /* a measure of the work of all attempts so far */
    uint64_t effort_limit; /* at which searches give up */
    bool is_starting;      /* the transaction is the one that deduces from the defaults */

    struct Deduction *deduction; /* see deduce/deducer.h */
};

/*
 * An answer's side effects hang on its symbol. Other kinds of owner follow the symbols: each
 * choice, for its default member; the root, for what can never be backed out; and each constraint,
 * for what is inferred if it is a goal.
 */
static inline uint32_t owner_of_pick(const Engine *engine, uint32_t choice)
{
    return engine->rulebase->symbols.count + choice;
}

static inline uint32_t root_owner(const Engine *engine)
{
    return owner_of_pick(engine, engine->rulebase->choices.count);
}

static inline uint32_t owner_of_goal(const Engine *engine, uint32_t constraint)
{
    return root_owner(engine) + 1 + constraint;
}

/* Whether a binding is a choice's default, or follows from one. */
static inline bool is_automatic(const Engine *engine, const Binding *binding)
{
    return binding->owner >= owner_of_pick(engine, 0) && binding->owner < root_owner(engine);
}

static inline Binding *top_of(const Engine *engine, SymbolId symbol)
{
    return journal_top(&engine->journal, symbol);
}

/* Whether this transaction made the symbol's top binding. */
static inline bool is_newly_bound(const Engine *engine, SymbolId symbol)
{
    const BindingId top = engine->journal.top[symbol];
    return top != NONE && top >= engine->start.bindings;
}

/* A question is as firm as its binding, and a derived symbol as its formula. */
static inline Firmness firmness_of(const Engine *engine, SymbolId id)
{
    const Symbol *symbol = rulebase_symbol(engine->rulebase, id);
    if (!(symbol->flags & SYMBOL_QUESTION))
        return evaluator_firmness(engine->evaluator, symbol->value);
    return top_of(engine, id) ? top_of(engine, id)->firmness : FIRMNESS_FREE;
}

/* Has the evaluator's changes noted, and their rules woken if there are any. */
void state_listen(Engine *engine);

/* Brings all values up to date with the journal, with or without waking rules. */
void state_refresh(Engine *engine);
void state_refresh_quietly(Engine *engine);

/* The same from scratch, for when a lack of memory has cut an update short. */
void state_start_over(Engine *engine);

/* Winds the journal back, and ends the chill of later bindings, without waking any rule. */
void state_rewind(Engine *engine, JournalMark mark);
void state_relax(Engine *engine, BindingId first);

/* Binds a value that every configuration starts with. */
void state_bind_preset(Engine *engine, uint32_t preset);

/*
 * The latest binding that a goal has made for the symbol, even a covered one, or the one by which a
 * requirement has kept it on since the start; or NULL.
 */
const Binding *state_find_inference(const Engine *engine, SymbolId symbol);

/* Binds what an earlier run inferred, unless the symbol has an answer. */
void state_recall(Engine *engine, SymbolId symbol, Value value, Position origin);

/*
 * The value that deduction started from. It is that before the transaction, unless the last answer
 * was taken back first, which must leave no trace: then rebasing makes the present values count.
 */
Value state_base_value(const Engine *engine, SymbolId symbol);
void state_rebase(Engine *engine);

/* Drops the changes that were changed back, and notes the bindings that the others have lost. */
void state_tidy_changes(Engine *engine);

/* Whether a symbol that has the value `present` has what the answer `wanted` asks for. */
bool engine_value_fits(const Engine *engine, SymbolId symbol, Value present, Value wanted);

#endif
