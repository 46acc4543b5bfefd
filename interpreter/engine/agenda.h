/*
 * The agenda: which rules are waiting to be looked at, and which were broken when they last were.
 * A rule waits only when a node that it watches has changed, so an answer costs what it touches.
 */
#ifndef INTERPRETER_ENGINE_AGENDA_H
#define INTERPRETER_ENGINE_AGENDA_H

#include "interpreter/engine/rule.h"

/*
 * Rules are looked at in this order. Deductions whose causes have gone are withdrawn first, so that
 * nothing more is deduced from them. Then comes what can only switch things off. Ancestors are
 * raised after the requirements, which may ask more of them than a dependent does. Choices take
 * their defaults when it is known which members are visible. Offers give way last of all, since
 * any of the rest may make room for them.
 */
typedef enum {
    STAGE_REVIEW,
    STAGE_LOWER,
    STAGE_REQUIRE,
    STAGE_RAISE,
    STAGE_PICK,
    STAGE_YIELD,
    STAGE_COUNT
} Stage;

typedef struct {
    uint8_t wakes_at;  /* a bit for each stage that a change puts it in */
    uint8_t waiting;   /* a bit for each stage that it is in */
    bool is_broken;    /* it is in the list of broken rules */
    bool is_reviewer;  /* it has been added to the lists of reviewers */
    bool is_tolerated; /* it has been broken from the start, so it refuses nothing */
} RuleState;

typedef struct {
    Indices rules;
    uint32_t next;
} Queue;

/* Something that deduction has found out about which rules to wake. */
typedef struct {
    Indices *list;   /* of reviewers or of followers, which has grown by one */
    RuleId reviewer; /* or NONE for a follower */
} Lesson;

typedef struct {
    Arena *arena;
    uint32_t rule_count;
    uint32_t symbol_count;
    RuleState *rules; /* NULL if there is nothing to deduce from */
    Index watchers;   /* from each node to the rules that it matters to */
    Queue queues[STAGE_COUNT];
    Indices broken;
    const BindingId *made; /* the journal's; only a rule that has made bindings reviews them */
    RuleId acting;         /* what a requirement has just forced needs no review; or NONE */
    Indices *reviewers;    /* by symbol: rules that read it through derived ones; NULL until any */
    Indices *followers;    /* by rule; NULL until there are any */
    ARRAY(Lesson) lessons; /* what has been added to those two, in order */
} Agenda;

void agenda_schedule(Agenda *agenda, RuleId rule, Stage stage);

/* Schedules the rules that watch a node. A change of firmness alone calls for no review. */
void agenda_wake(Agenda *agenda, NodeId node, bool reviews);

/*
 * A derived symbol can keep its value while what lies behind it changes. So a rule that has forced
 * values through one is reviewed whenever those symbols change, too.
 */
void agenda_add_reviewer(Agenda *agenda, RuleId rule, const Indices *symbols);
void agenda_wake_reviewers(Agenda *agenda, SymbolId symbol);

/* From now on, a choice is to pick again whenever `rule` is looked at. `rule` may be NONE. */
void agenda_add_follower(Agenda *agenda, RuleId rule, RuleId choice);

/* Keeps only so many of the reviewers and followers, the earliest. */
void agenda_keep_lessons(Agenda *agenda, uint32_t count);

/* The next rule waiting at a stage, or NONE. Choices pick in menu order; the rest take turns. */
RuleId agenda_take(Agenda *agenda, Stage stage);

void agenda_note_broken(Agenda *agenda, RuleId rule);
void agenda_forget_broken(Agenda *agenda);

/* Empties it, in whatever state a lack of memory has left it. */
void agenda_clear(Agenda *agenda);

#endif
