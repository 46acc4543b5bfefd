/*
 * Plans for a program to choose among. Unlike a dialogue, it asks for them all at once, need not
 * have been refused first, and may ask on behalf of several answers.
 */
#ifndef INTERPRETER_SESSION_PROPOSALS_H
#define INTERPRETER_SESSION_PROPOSALS_H

#include "interpreter/session/session.h"

/*
 * Reports up to `most` plans that let the answers hold, the best first, each as one REASON_PLAN.
 * If there is none, an error says why. Nothing changes, but what was undone cannot be redone.
 */
const Report *proposals_find(Session *session, const TypedAnswers *answers, size_t most);

/* Gives the answers with those of one of these plans, as one step, if none has been taken since. */
const Report *proposals_apply(Session *session, size_t index);

/* For when a request for plans is turned away early: its `apply` must not get older ones. */
void proposals_forget(Session *session);

#endif
