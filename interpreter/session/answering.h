/* One answer: read, put to the engine, and with --fix, helped by a plan. */
#ifndef INTERPRETER_SESSION_ANSWERING_H
#define INTERPRETER_SESSION_ANSWERING_H

#include "interpreter/session/state.h"

/* Reads a value for a symbol. Reports one that it cannot have, and returns NONE. */
Value answering_read(Session *session, SymbolId symbol, const char *text);

/* The same for several, leaving out what it reports, which includes a second one for a symbol. */
Requests answering_read_all(Session *session, const TypedAnswers *answers);

/* Reports the side effects; or the refusal, which changes nothing, and returns false. */
bool answering_give(Session *session, Request request);
bool answering_give_all(Session *session, const Requests *requests);

/* The same for forgetting an answer. */
bool answering_reset(Session *session, SymbolId symbol);

/* Only adds that to the open transaction. Reports an answer that is frozen, and returns false. */
bool answering_add_reset(Session *session, SymbolId symbol);

#endif
