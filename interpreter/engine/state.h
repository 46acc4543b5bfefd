/*
 * The inside of the engine, shared by its parts:
 *
 *     engine.c    transactions          deduce.c   the agenda of rules to look at
 *     offers.c    what a file gives up  force.c    requirements
 *     links.c     ancestors             choice.c   choices and their defaults
 *     infer.c     goals                 remedies.c what could meet one
 */
#ifndef INTERPRETER_ENGINE_STATE_H
#define INTERPRETER_ENGINE_STATE_H

#include "common/model/walker.h"
#include "interpreter/engine/engine.h"

/* Constraints, links and choices, numbered together in that order. */
typedef uint32_t RuleId;

/*
 * Rules are looked at in this order. What can only switch things off comes first. Ancestors are
 * raised after the requirements, which may ask more of them than a dependent does. Choices take
 * their defaults when it is known which members are visible. Offers give way last of all, since
 * any of the rest may make room for them.
 */
typedef enum {
    STAGE_LOWER,
    STAGE_REQUIRE,
    STAGE_RAISE,
    STAGE_PICK,
    STAGE_YIELD,
    STAGE_COUNT
} Stage;

typedef struct {
    uint8_t waiting; /* a bit for each stage */
    bool suspect;    /* it is in the list of suspects */
    bool tolerated;  /* it has been broken from the start, so it refuses nothing */
    uint8_t picks;   /* in this transaction, if it is a choice */
} RuleState;

typedef struct {
    Indices rules;
    uint32_t next;
} Queue;

typedef struct {
    NodeId node;
    uint8_t wanted;   /* a bit for each trit that would do */
    Firmness premise; /* how firm the reasons for wanting that are */
} Goal;

typedef struct {
    SymbolId symbol;
    Value value;
    Firmness premise;
} Demand;

struct Engine {
    Arena *arena;
    const Rulebase *rulebase;
    Evaluator *evaluator;
    Journal journal;
    Walker *walker;
    bool as_is;

    ARRAY(JournalMark) history; /* the start, and the state after each commit */
    uint32_t present;           /* in the history; the entries after it can be redone */

    JournalMark start; /* of this transaction */
    Requests requests;
    Requests recalled;
    uint32_t *request_of; /* by symbol; believed only if that request points back */
    Changes changes;
    uint32_t *change_of; /* likewise */
    Conflicts refusal;

    Index watchers; /* from each node to the rules that it matters to */
    RuleState *rules;
    Queue queues[STAGE_COUNT]; /* that of the picks is a heap, so that they come in menu order */
    Indices picked;
    Indices suspects; /* rules that were broken when last looked at */
    Indices unmet;    /* the goals that are tolerated */
    bool listening;   /* changes put rules on the agenda */

    ARRAY(Goal) goals;
    ARRAY(Demand) demands;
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

/* engine.c */

/* Brings all values up to date with the journal. */
void engine_refresh(Engine *engine);

/* Winds the journal back, and ends the chill of later bindings, without waking any rule. */
void engine_rewind(Engine *engine, JournalMark mark);
void engine_relax(Engine *engine, BindingId first);

Value engine_value_before(const Engine *engine, SymbolId symbol);

/* Applies the requests that are not dropped, deduces, and lists the conflicts that remain. */
void engine_attempt(Engine *engine);

/* queries.c */

/* Whether a symbol that has the value `present` has what the answer `wanted` asks for. */
bool engine_value_fits(const Engine *engine, SymbolId symbol, Value present, Value wanted);

/* offers.c */

/* Drops the offers behind the conflicts, until none remain or none can be blamed. */
void offers_give_way(Engine *engine);

/* deduce.c */

void deduce_prepare(Engine *engine);
Conflict deduce_rule(const Engine *engine, RuleId rule);
bool deduce_rule_holds(const Engine *engine, RuleId rule);
bool deduce_is_goal(const Engine *engine, RuleId rule);
RuleId deduce_rule_count(const Rulebase *rulebase);

/* Puts the rules that watch a node, or one rule, on the agenda. */
void deduce_wake(Engine *engine, NodeId node);
void deduce_schedule(Engine *engine, RuleId rule, Stage stage);

/* Works through the agenda: all of it, or the stages before the choices' defaults. */
void deduce_all(Engine *engine);
void deduce_consequences(Engine *engine);

/* Keeps only the suspects that are still broken. */
void deduce_review_suspects(Engine *engine);
void deduce_reset(Engine *engine);

/* Makes a binding, and finds the owner to hang it on. */
void deduce_bind(Engine *engine, Binding binding);

/* Whether `a` has the better claim to keep its value: it is firmer, or else bound later. */
bool deduce_outranks(const Engine *engine, SymbolId a, SymbolId b);

/* force.c */

/* Binds what a constraint forces, given that whatever is at least `fixed` cannot move. */
bool force_constraint(Engine *engine, uint32_t constraint, Firmness fixed);

/* Binds what it takes for a derived ancestor to reach `least`. Returns whether anything moved. */
bool force_ancestor(Engine *engine, uint32_t link, Value least);

/* infer.c */

/* Does what the stage can for a goal. Returns the stage that should try next, or STAGE_COUNT. */
Stage infer_mend(Engine *engine, uint32_t goal, Stage stage);

/* Tries the goals among the suspects again, singly and then together. Returns whether any is met.
 */
bool infer_leftovers(Engine *engine);

/* links.c */

bool link_holds(const Engine *engine, const Link *link);

/* Does what the stage can for a link. Returns the stage that should try next, or STAGE_COUNT. */
Stage link_mend(Engine *engine, uint32_t index, Stage stage);

/* choice.c */

bool choice_holds(const Engine *engine, const Choice *choice);
void choice_exclude(Engine *engine, uint32_t index);
void choice_complete(Engine *engine, uint32_t index);

/* Backs out what was answered or picked before in the choice menus that a symbol is a member of. */
void choice_reopen(Engine *engine, SymbolId member);

#endif
