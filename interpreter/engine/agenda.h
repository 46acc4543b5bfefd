/*
 * The agenda: which rules are waiting to be looked at, and which were broken when they last were.
 * A rule waits only when a node that it watches has changed, so an answer costs what it touches.
 */
#ifndef INTERPRETER_ENGINE_AGENDA_H
#define INTERPRETER_ENGINE_AGENDA_H

#include "interpreter/engine/rule.h"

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
    Queue queues[STAGE_COUNT];
    Indices broken;
} Agenda;

void agenda_schedule(Agenda *agenda, RuleId rule, Stage stage);

/* Schedules the rules that watch a node. */
void agenda_wake(Agenda *agenda, NodeId node);

/* The next rule waiting at a stage, or NONE. Choices pick in menu order; the rest take turns. */
RuleId agenda_take(Agenda *agenda, Stage stage);

void agenda_note_broken(Agenda *agenda, RuleId rule);
void agenda_forget_broken(Agenda *agenda);

/* Empties it, in whatever state a lack of memory has left it. */
void agenda_clear(Agenda *agenda);

#endif
