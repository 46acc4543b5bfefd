/*
 * conf's way of asking: one line of input for each question, in conf's order, with no commands and
 * no closing question, so that scripts which feed it answers work unchanged.
 */
#ifndef INTERPRETER_CONF_QUESTIONS_H
#define INTERPRETER_CONF_QUESTIONS_H

#include "interpreter/session/session.h"

/* Asks until nothing is new. Returns false if the input ends where there is no default. */
bool questions_ask(Session *session, bool asks_all, bool has_loaded, Diagnostics *diagnostics);

/* Prints each new symbol with its default, or with its help. */
void questions_list_new(const Session *session, bool with_help, bool has_loaded, Arena *arena);

#endif
