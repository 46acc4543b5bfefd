/* What a plan is to achieve. */
#ifndef INTERPRETER_SOLVER_AIM_H
#define INTERPRETER_SOLVER_AIM_H

#include "interpreter/loading/record.h"

typedef ARRAY(Requests) AnswerSets;

static inline Requests requests_copy(Arena *arena, Requests requests)
{
    Requests copy = {0};
    array_each (const Request, request, &requests)
        array_push(arena, &copy, *request);
    return copy;
}

static inline bool requests_are_same(const Requests *a, const Requests *b)
{
    bool same = a->count == b->count;
    for (uint32_t at = 0; same && at < a->count; at++)
        same =
            a->items[at].symbol == b->items[at].symbol && a->items[at].value == b->items[at].value;
    return same;
}

typedef struct {
    Requests settings; /* these must hold */
    Requests wishes;   /* without settings it is a repair, and these lines of files should hold */
    Indices avoided;   /* symbols that the user adds to the rulebase's last resorts */
    AnswerSets passed; /* earlier plans, which this one must differ from */
    const Record *record; /* of the loaded files, or NULL */
    double deadline;      /* on the clock of process.h */
} Aim;

/*
 * Whether a setting is not met until its symbol is visible too. A gated symbol's formula has the
 * say in that, and a saved file may list what is hidden.
 */
static inline bool aim_must_show(const Engine *engine, const Request *setting)
{
    return engine_enforces_answer(engine, setting->symbol) && setting->value != VALUE_N &&
           !setting->is_line;
}

#endif
