/* One try at the transaction in hand. It can be repeated, since it starts by winding back. */
#ifndef INTERPRETER_ENGINE_ATTEMPT_H
#define INTERPRETER_ENGINE_ATTEMPT_H

#include "interpreter/engine/state.h"

/* Binds the requests that are not dropped, deduces, and lists the conflicts that remain. */
void attempt_requests(Engine *engine);

#endif
