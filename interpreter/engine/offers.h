/*
 * Loading an old file: where deduction cannot mend a rule, one of the offers behind it is left
 * out and the transaction is tried again, so that only what must go is lost.
 */
#ifndef INTERPRETER_ENGINE_OFFERS_H
#define INTERPRETER_ENGINE_OFFERS_H

#include "interpreter/engine/state.h"

/* What may be dropped when no offer can be blamed for a conflict. */
typedef enum {
    LAST_RESORT_NONE,
    LAST_RESORT_AFFORDABLE, /* any other offer, while the effort lasts */
    LAST_RESORT_ANY,
} LastResort;

/* Drops the offers behind the conflicts, until no conflict remains or nothing more may go. */
void offers_give_way(Engine *engine, LastResort last_resort);

#endif
