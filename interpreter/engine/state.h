/*
 * The inside of the engine, and the steps that keep its pieces in step with one another. Calls run
 * one way, from the top of this list down:
 *
 *     transaction   engine.c    begin, check, commit, undo
 *                   task.c      as a whole, or part by part
 *                   search.c, blame.c   other picks, where deduction ends in a conflict
 *                   attempt.c   one try at a task
 *     deduction     deduce/     a deducer for each kind of rule
 *     state         state.c     bindings in, values out, rules and reviews woken
 *                   queries.c, agenda.c, journal.c, and the evaluator
 */
#ifndef INTERPRETER_ENGINE_STATE_H
#define INTERPRETER_ENGINE_STATE_H

#include "common/model/walker.h"
#include "interpreter/engine/agenda.h"
#include "interpreter/engine/task.h"

/* A transaction that was a single answer, so that it can be taken back exactly. */
typedef struct {
    SymbolId symbol;
    uint32_t first_step;
    uint32_t end_step;
} LoneAnswer;

/* How often a rule has had to start again, which could otherwise go on for ever. */
typedef struct {
    uint32_t period; /* that the count belongs to */
    uint32_t round;  /* that was counted last */
    uint32_t count;
} Turns;

enum { MOST_TURNS = 16 };

struct Engine {
    Arena *arena;
    const Rulebase *rulebase;
    Evaluator *evaluator;
    Journal journal;
    Agenda agenda;
    Walker *walker;
    Parts *parts;        /* NULL until they are needed */
    uint32_t *witnesses; /* by part: where among its symbols an answer was last found */
    Position *preset_origins;
    bool *was_guessed; /* by symbol: at the start */
    bool as_is;
    bool is_listening; /* changes put rules on the agenda */

    ARRAY(JournalMark) history; /* the start, and the state after each commit */
    uint32_t present;           /* in the history; the entries after it can be redone */
    ARRAY(LoneAnswer) lone_answers;

    /* The transaction. */
    JournalMark start;
    uint32_t first_step; /* after those that took the last answer back */
    Requests requests;
    Requests others; /* the recalls and resets */
    uint32_t resets;
    uint32_t *request_of; /* by symbol; believed only if that request points back */
    Changes changes;
    uint32_t *change_of; /* likewise */
    Conflicts refusal;
    uint8_t *limits;            /* by rule: a Limit, as of the last time that it was left broken */
    ARRAY(uint64_t) items_left; /* each is a part and an item, inverted so that the next is last */
    Task task;

    /* Deduction. Attempts, trials and rounds of withdrawal are numbered by one clock. */
    uint32_t clock;
    uint32_t attempt;
    uint32_t trial;        /* 0 if there is none */
    Turns *turns;          /* by rule: two, for the attempt and for the trial */
    uint32_t *released_in; /* by symbol: the last attempt that withdrew an older binding of it */
    Indices persistent;    /* tolerated goals, which every transaction tries again */
    Support support;       /* of the deduction that is being made */
    struct Forcing *forcing;
    Walker *second_walker;
};

static inline NodeId node_of(const Engine *engine, SymbolId symbol)
{
    return rulebase_symbol(engine->rulebase, symbol)->value;
}

static inline Binding *top_of(const Engine *engine, SymbolId symbol)
{
    return journal_top(&engine->journal, symbol);
}

static inline bool is_question_node(const Engine *engine, NodeId id)
{
    const Node *node = &engine->rulebase->nodes.items[id];
    return node->op == OP_SYMBOL && engine_is_question(engine, node_subject(node));
}

/* Whether this transaction made a binding, which may be NULL. */
static inline bool is_new(const Engine *engine, const Binding *binding)
{
    return binding && binding->rank > engine->start.bindings;
}

/* A question is as firm as its binding, and a derived symbol as its formula. */
static inline Firmness firmness_of(const Engine *engine, SymbolId id)
{
    const Symbol *symbol = rulebase_symbol(engine->rulebase, id);
    if (!(symbol->flags & SYMBOL_QUESTION))
        return evaluator_firmness(engine->evaluator, symbol->value);
    return top_of(engine, id) ? top_of(engine, id)->firmness : FIRMNESS_FREE;
}

/* The table that a rule is in, and its index there; and back, with NONE for a symbol's conflict. */
Conflict rule_as_conflict(const Rulebase *rulebase, RuleId rule);
RuleId rule_of_conflict(const Rulebase *rulebase, Conflict conflict);

/* Has the evaluator's changes noted, and their rules woken; or told to another observer instead. */
void state_listen(Engine *engine);
void state_divert(Engine *engine, Observer *observer, void *context);

/* Brings all values up to date with the journal, with or without waking rules. */
void state_refresh(Engine *engine);
void state_refresh_quietly(Engine *engine);

/* The same from scratch, for when a lack of memory has cut an update short. */
void state_start_over(Engine *engine);

/* Winds the journal back, and ends the chill of later bindings, without waking any rule. */
void state_rewind(Engine *engine, JournalMark mark);
void state_relax(Engine *engine, BindingId first);

/* The state before a trial, in which only picks and the last stage may be waiting. */
typedef struct {
    JournalMark journal;
    AgendaMark agenda;
} Trial;

Trial state_begin_trial(Engine *engine);
void state_abandon_trial(Engine *engine, Trial trial);

/* Withdraws a binding. Losing a deduction of this attempt costs its rule one turn in a round. */
void state_withdraw(Engine *engine, const Binding *binding, uint32_t round);
void state_take_turn(Engine *engine, RuleId rule, uint32_t round);
uint32_t state_turns(const Engine *engine, RuleId rule);

static inline bool state_is_out_of_turns(const Engine *engine, RuleId rule)
{
    return state_turns(engine, rule) >= MOST_TURNS;
}

/* Binds a value that every configuration starts with. */
void state_bind_preset(Engine *engine, uint32_t index);

/* Binds what an earlier run inferred, unless the symbol has an answer. */
void state_recall(Engine *engine, Request recall, Occasion occasion);

/* The binding that is the latest basis of any premise, or NULL. */
const Binding *state_latest_in(const Engine *engine, const Support *support);

/* The default of an enforced question, as far as its ancestors allow. */
NodeId state_capped_default(const Engine *engine, SymbolId question);

/* The next choice that a symbol is a member of, going down from `before`; or NONE. */
RuleId state_choice_of(const Engine *engine, SymbolId member, RuleId before);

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
