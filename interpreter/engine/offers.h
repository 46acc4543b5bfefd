/*
 * Loading an old file: where deduction cannot mend a rule, one of the offers behind it is left
 * out and the transaction is tried again, so that only what must go is lost.
 */
#ifndef INTERPRETER_ENGINE_OFFERS_H
#define INTERPRETER_ENGINE_OFFERS_H

#include "interpreter/engine/state.h"

/* Drops the offers behind the conflicts, until none remain or none can be blamed. */
void offers_give_way(Engine *engine);

#endif
