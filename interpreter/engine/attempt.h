/* One try at the transaction in hand. It can be repeated, since it starts by winding back. */
#ifndef INTERPRETER_ENGINE_ATTEMPT_H
#define INTERPRETER_ENGINE_ATTEMPT_H

#include "interpreter/engine/state.h"

/* Binds the requests that are not dropped and the assumptions, deduces, and lists the conflicts
 * that remain. */
void attempt_requests(Engine *engine);

/* The symbol that the transaction answers or resets, if it does nothing else; otherwise NONE. */
SymbolId attempt_single_symbol(const Engine *engine);

/* Searches make many attempts. Each may do a fixed amount of work, and a few attempts more. */
void attempt_renew_effort(Engine *engine);
bool attempt_is_affordable(const Engine *engine);

#endif
