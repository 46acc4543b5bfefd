/* One try at the task in hand. It can be repeated, since it starts by winding back. */
#ifndef INTERPRETER_ENGINE_ATTEMPT_H
#define INTERPRETER_ENGINE_ATTEMPT_H

#include "interpreter/engine/task.h"

/* Binds the requests and the assumptions, deduces, and lists the conflicts that remain. */
void attempt_task(Engine *engine);

/* The symbol that the transaction answers, if it does nothing else and there are rules; or NONE. */
SymbolId attempt_lone_answer(const Engine *engine);

/* Gives the task the effort that its searches may spend: a fixed amount, and some attempts more. */
void attempt_grant_effort(Engine *engine);

static inline void attempt_spend(Task *task, uint64_t effort)
{
    task->effort_left -= effort < task->effort_left ? effort : task->effort_left;
}

#endif
