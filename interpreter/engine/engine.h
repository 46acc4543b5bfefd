/*
 * The engine: a configuration, and the only way to change it.
 *
 *     engine_begin(engine);
 *     engine_set(engine, request);        any number of times
 *     if (engine_check(engine))           deduces the side effects
 *         engine_commit(engine);
 *     else
 *         engine_roll_back(engine);       after reading engine_refusal(), if the reason is wanted
 *
 * After a commit, every answer that was not a mere offer holds, every rule that held before still
 * holds, and no frozen value has moved. The engine prints nothing. It tells rules apart by their
 * kind (rules.h), never by the language that they were written in.
 */
#ifndef INTERPRETER_ENGINE_ENGINE_H
#define INTERPRETER_ENGINE_ENGINE_H

#include "common/model/parts.h"
#include "interpreter/engine/journal.h"

typedef struct Engine Engine;

typedef enum {
    REQUEST_OFFER,  /* gives way if it does not fit, as a line of a loaded file does */
    REQUEST_ANSWER, /* holds, or the transaction is refused */
    REQUEST_FREEZE, /* the same, and then never changes */
    REQUEST_RECALL, /* this and the next are the engine's own; see the functions of those names */
    REQUEST_RESET,
} RequestKind;

typedef enum {
    CONFLICT_NONE,
    CONFLICT_CONSTRAINT, /* `index` is into the table of that name */
    CONFLICT_LINK,
    CONFLICT_CHOICE,
    CONFLICT_FROZEN,      /* `index` is a frozen symbol that would have to change */
    CONFLICT_FAULT,       /* `index` is a symbol whose formula has no value */
    CONFLICT_INEFFECTIVE, /* `index` is a symbol whose formula ignores the answer */
} ConflictKind;

typedef struct {
    ConflictKind kind;
    uint32_t index;
} Conflict;

#define NO_CONFLICT ((Conflict){CONFLICT_NONE, 0})

typedef struct {
    SymbolId symbol;
    Value value;
    RequestKind kind;
    bool is_line; /* it comes from a file */
    Position origin;
    Conflict dropped_for; /* why an offer has been left out, if it has; see task.h */
} Request;

typedef struct {
    SymbolId symbol;
    Value before;
    BindingId lost; /* the binding that gave that value, if it has been backed out; else NONE */
    Value base;     /* the engine's note of the value that deduction started from */
} Change;

typedef ARRAY(Conflict) Conflicts;
typedef ARRAY(Request) Requests;
typedef ARRAY(Change) Changes;

/* A bound on work that has been reached. cml-files(5) states them all. */
typedef enum {
    LIMIT_NOT_REACHED,
    LIMIT_OF_TURNS,  /* what a rule deduces keeps taking away its own support */
    LIMIT_OF_SEARCH, /* for other values that would let the rule hold */
} Limit;

bool conflicts_include(const Conflicts *conflicts, Conflict conflict);

/* Starts from the defaults. An engine `as_is` deduces nothing and refuses nothing. */
Engine *engine_create(Arena *arena, const Rulebase *rulebase, bool as_is);

void engine_begin(Engine *engine);

/* A hint that up to so many requests will follow. */
void engine_expect(Engine *engine, uint32_t requests);

/* A later request for the same symbol replaces an earlier one. */
void engine_set(Engine *engine, Request request);

/*
 * Brings back an inference of an earlier run, in place of any of this one; the value is NONE if
 * that run had none. It is no request: it yields to any answer or rule.
 */
void engine_recall(Engine *engine, SymbolId symbol, Value value, Position origin);

/* Backs out the answer to a symbol, so that it has its default or its preset value again. */
void engine_reset(Engine *engine, SymbolId symbol);

/*
 * Applies the requests and all that follows from them. Returns whether they may be committed. An
 * offer gives way here only to a deduction; loading/losses.h leaves some out if that is not enough.
 */
bool engine_check(Engine *engine);

void engine_commit(Engine *engine);
void engine_roll_back(Engine *engine);

/* A whole transaction of one request, for when nobody needs the reason for a refusal. */
bool engine_try(Engine *engine, Request request);

/* Each returns false if there is no step to take. A new transaction forgets what was undone. */
bool engine_undo(Engine *engine);
bool engine_redo(Engine *engine);
bool engine_can_redo(const Engine *engine);

/*
 * Returns to the state after so many commits, when a lack of memory has cut some call short.
 * What came after it cannot be redone. Only formulas that build text need memory for this. If one
 * of them cuts it short too, it can be called again.
 */
void engine_recover(Engine *engine, uint32_t steps);

/* How many commits can be undone, and making those since such a count one step. */
uint32_t engine_steps(const Engine *engine);
void engine_join_steps(Engine *engine, uint32_t since);

/* Adds a step that changes nothing, not even which answer was the last. */
void engine_add_idle_step(Engine *engine);

/* Makes the present state the one that undoing stops at. */
void engine_forget_steps(Engine *engine);

/* About the latest transaction, undo or redo. */
const Requests *engine_requests(const Engine *engine);
const Conflicts *engine_refusal(const Engine *engine);
const Changes *engine_changes(const Engine *engine);

/* The limit, if any, that left a conflict of the latest transaction or of the start unmended. */
Limit engine_limit_behind(const Engine *engine, Conflict conflict);

Value engine_value_before(const Engine *engine, SymbolId symbol);
const Binding *engine_lost_binding(const Engine *engine, const Change *change);

/* The latest transaction's request for a symbol, or NULL. */
const Request *engine_request_for(const Engine *engine, SymbolId symbol);

/* Checks everything afresh: the rules that do not hold, and the advisory ones apart. */
void engine_find_conflicts(const Engine *engine, Arena *arena, Conflicts *broken,
                           Conflicts *advisory);

const Rulebase *engine_rulebase(const Engine *engine);
const Parts *engine_parts(Engine *engine);
const Evaluator *engine_evaluator(const Engine *engine);
Value engine_value(const Engine *engine, SymbolId symbol);
Value engine_node_value(const Engine *engine, NodeId node);
bool engine_has_value(const Engine *engine, SymbolId symbol, Value value);
bool engine_holds(const Engine *engine, NodeId node);
bool engine_is_visible(const Engine *engine, SymbolId symbol);
bool engine_is_saved(const Engine *engine, SymbolId symbol);
bool engine_is_frozen(const Engine *engine, SymbolId symbol);
bool engine_is_as_is(const Engine *engine);
bool engine_is_question(const Engine *engine, SymbolId symbol);

/*
 * A question takes an answer in one of two ways. Either the engine enforces the answer, by moving
 * other symbols until every rule holds. Or the question is gated: its own formula ignores an answer
 * while it is hidden or the answer does not fit, and nothing else moves.
 */
bool engine_enforces_answer(const Engine *engine, SymbolId symbol);
bool engine_is_gated(const Engine *engine, SymbolId symbol);

/* Whether an answer to a symbol would count just now. */
bool engine_heeds_answer(const Engine *engine, SymbolId symbol);

/* Whether m is one of a symbol's legal values just now. */
bool engine_allows_m(const Engine *engine, SymbolId symbol);

/* The binding that a symbol's answer comes from, or NULL if it has none. */
const Binding *engine_binding(const Engine *engine, SymbolId symbol);

/* The answer that a symbol was given, even if a deduction covers it; or NULL. */
const Binding *engine_answer(const Engine *engine, SymbolId symbol);

/* The rule behind a binding that is neither an answer nor recalled, and what else it rests on. */
Conflict engine_rule_of(const Engine *engine, const Binding *binding);
Support engine_support(const Engine *engine, const Binding *binding);

/* The latest binding in that support, which set the deduction off; or NULL. */
const Binding *engine_basis(const Engine *engine, const Binding *binding);

/* Whether some rule would break if a symbol lost its answer, and all that follows from it. */
bool engine_needs_answer(Engine *engine, SymbolId symbol);

/* A link that allows a symbol no more than it has, or NONE. */
uint32_t engine_capping_link(const Engine *engine, SymbolId symbol);

/*
 * Whether a symbol is saved as set: it is answered, a side effect, or guessed at the start.
 * A default that is merely confirmed by the start or a file is not, or each save would add a line.
 */
bool engine_is_set(const Engine *engine, SymbolId symbol);

/* Whether a rule has moved it. That a choice has one member, and so not the others, is not that. */
bool engine_is_deduced(const Engine *engine, SymbolId symbol);

/* Its latest binding that is not an answer, even if an answer covers that; or NULL. */
const Binding *engine_inference(const Engine *engine, SymbolId symbol);

#endif
