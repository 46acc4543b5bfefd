/*
 * What each way of deducing provides, and what they all have to work with.
 *
 * Deduction ends because what it binds is chilled, and what is chilled is not bound again. A
 * rule may withdraw what it has chilled, or pick again, but only a few times in one attempt.
 */
#ifndef INTERPRETER_ENGINE_DEDUCE_DEDUCER_H
#define INTERPRETER_ENGINE_DEDUCE_DEDUCER_H

#include "interpreter/engine/state.h"

/* Each function takes the rule's index in its own table. Those that are marked may be NULL. */
typedef struct {
    /* A bit for each stage at which a rule is looked at after one of its inputs has changed. */
    uint8_t stages;

    /* Whether it also watches the symbols inside its inputs, whose firmness matters to it. */
    bool watches_symbols;

    /* Whether a rule that has been broken from the start is tried again in every transaction. */
    bool persists;

    /* Appends the nodes that decide whether the rule holds. */
    void (*list_inputs)(const Rulebase *rulebase, uint32_t index, Arena *arena, Indices *nodes);

    bool (*holds)(const Engine *engine, uint32_t index);

    /* Does what it can at one stage. Returns the stage that should try next, or STAGE_COUNT. */
    Stage (*mend)(Engine *engine, uint32_t index, Stage stage);

    /* Optional: whether the rule still calls for a binding that it made; else that is withdrawn. */
    bool (*supports)(Engine *engine, const Binding *binding);

    /* Optional: whether it has yet to give a symbol its value, so that others should wait. */
    bool (*is_pending)(const Engine *engine, uint32_t index, SymbolId symbol);

    /* Optional: makes room for an answer that switches one of the rule's inputs on. */
    void (*make_room)(Engine *engine, uint32_t index);

    /* Optional: a last effort when the agenda is empty. Returns whether it changed anything. */
    bool (*finish)(Engine *engine);
} Deducer;

extern const Deducer requirement_deducer;
extern const Deducer advice_deducer;
extern const Deducer goal_deducer;
extern const Deducer link_deducer;
extern const Deducer choice_deducer;

/* How often a rule has done what could otherwise go on for ever. */
typedef struct {
    uint32_t attempt; /* that the count belongs to */
    uint32_t count;
    uint32_t woken_in; /* the latest attempt in which it was woken as a follower */
} Turns;

/* What deducers keep from one call to the next. */
typedef struct Deduction {
    const Deducer *const *deducers; /* by kind of rule */
    bool has_kind[RULE_KIND_COUNT];
    Indices persistent; /* the rules that are tried again in every transaction */
    uint32_t attempt;   /* counts the attempts at transactions */
    struct Forcing *forcing;
    Turns *turns;      /* by rule */
    Indices questions; /* see deducer_questions_behind() */
} Deduction;

static inline const Deducer *deducer_of(const Engine *engine, RuleId rule)
{
    return engine->deduction->deducers[rule_kind(engine->rulebase, rule)];
}

static inline bool deducer_holds(const Engine *engine, RuleId rule)
{
    return deducer_of(engine, rule)->holds(engine, rule_as_conflict(engine->rulebase, rule).index);
}

/* Works through the stages of the agenda that come before `end`. */
void deducer_propagate(Engine *engine, Stage end);

/* Keeps in the agenda's list of broken rules only those that still are. */
void deducer_review_broken(Engine *engine);

/* Makes a binding, and finds the owner to hang it on. */
void deducer_bind(Engine *engine, Binding binding);

/* Whether `a` has the better claim to keep its value: it is firmer, or else bound later. */
bool deducer_outranks(const Engine *engine, SymbolId a, SymbolId b);

/* Counts a turn of a rule in this attempt. Returns false if it has had `most` already. */
bool deducer_take_turn(Engine *engine, RuleId rule, uint32_t most);

/* Whether some rule has yet to give the symbol its value. */
bool deducer_defers_on(const Engine *engine, SymbolId symbol);

/* Whether this attempt assumes that the member is not picked. */
bool deducer_is_passed_over(const Engine *engine, SymbolId member);

/* A long chain of derived symbols must not be walked in full for each rule on it. */
enum { USUAL_STEPS = 2000 };

/*
 * The questions that a formula reads. It looks into derived symbols only during its first
 * `most_steps` nodes. The list is valid until the next call.
 */
const Indices *deducer_questions_behind(Engine *engine, NodeId formula, int most_steps);

/* The inputs and the test of a rule that is a constraint. */
void deducer_list_condition(const Rulebase *rulebase, uint32_t index, Arena *arena, Indices *nodes);
bool deducer_condition_holds(const Engine *engine, uint32_t index);

#endif
