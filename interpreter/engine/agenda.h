/*
 * The agenda: which deductions and rules are waiting to be looked at, and which rules were broken
 * when they last were. Each waits only when a node that it watches has changed, so an answer costs
 * what it touches.
 */
#ifndef INTERPRETER_ENGINE_AGENDA_H
#define INTERPRETER_ENGINE_AGENDA_H

#include "common/model/rules.h"

/*
 * Reviews come before all of these, so that nothing is deduced from what has lost its support. Then
 * comes what can only switch things off. Ancestors are raised after the requirements, which may ask
 * more of them than a dependent does. Choices pick when it is known which members are visible.
 * Offers give way last of all, since any of the rest may make room for them.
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
    uint8_t wakes_at;  /* a bit for each stage that a change puts it in */
    uint8_t waiting;   /* a bit for each stage that it is in */
    bool is_broken;    /* it is in the list of broken rules */
    bool is_tolerated; /* it has been broken from the start, so it refuses nothing */
} RuleState;

typedef struct {
    Indices rules;
    uint32_t next;
} Queue;

typedef struct {
    Arena *arena;
    uint32_t rule_count;
    RuleState *rules; /* NULL if there is nothing to deduce from */
    Index watchers;   /* from each node to the rules that it matters to */
    Indices reviews;  /* bindings whose support may have changed */
    Queue queues[STAGE_COUNT];
    Indices choices; /* a heap of those that have left the queue of STAGE_PICK, but still wait */
    Indices broken;
} Agenda;

/* The agenda at a time when only picks and the last stage were waiting. */
typedef struct {
    uint32_t queued[STAGE_COUNT];
    uint32_t broken;
} AgendaMark;

void agenda_schedule(Agenda *agenda, RuleId rule, Stage stage);

/* Schedules a rule as a change to its inputs does. */
void agenda_wake_rule(Agenda *agenda, RuleId rule);

/* The next rule waiting at a stage, or NONE. Choices pick in menu order; the rest take turns. */
RuleId agenda_take(Agenda *agenda, Stage stage);

/* Forgets all that has come since the mark. Nothing that waited then may have been taken. */
AgendaMark agenda_mark(const Agenda *agenda);
void agenda_rewind(Agenda *agenda, AgendaMark mark);

void agenda_note_broken(Agenda *agenda, RuleId rule);
void agenda_forget_broken(Agenda *agenda, uint32_t kept);

/* Empties it, in whatever state a lack of memory has left it. */
void agenda_clear(Agenda *agenda);

#endif
