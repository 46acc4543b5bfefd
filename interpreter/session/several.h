/* Calls that change several answers as one step, for programs that drive a session. */
#ifndef INTERPRETER_SESSION_SEVERAL_H
#define INTERPRETER_SESSION_SEVERAL_H

#include "interpreter/session/outline.h"

typedef enum {
    SEVERAL_ALL_OR_NONE,
    SEVERAL_AS_MANY_AS_HOLD, /* each of the others is an error, and leaves no trace */
} Several;

/* Gives the answers in one transaction, so they may need one another. Any error is a refusal. */
const Report *several_answer(Session *session, const TypedAnswers *answers, Several how);

/*
 * Forgets the answers to the symbols, as session_reset() does, and all that are not frozen inside
 * the menus. ROW_TOP holds every symbol.
 */
const Report *several_reset(Session *session, const Indices *symbols, const Indices *menus);

#endif
