/*
 * The single changes that would bring a broken goal closer to holding: a switch, the nearest
 * number, a text with a part added or removed, one implementor more or fewer.
 */
#ifndef INTERPRETER_ENGINE_DEDUCE_REMEDIES_H
#define INTERPRETER_ENGINE_DEDUCE_REMEDIES_H

#include "interpreter/engine/state.h"

typedef struct {
    SymbolId symbol;
    Value value;
    bool gives_up; /* it switches the goal off, rather than meet it */
    uint32_t cost;
    double distance; /* from the present value, where that is not legal */
    uint32_t order;  /* in which it was found */
} Remedy;

typedef ARRAY(Remedy) Remedies;

/* A count that a goal needs moved, by one remedy at a time. */
typedef struct {
    NodeId node; /* NONE if there is none */
    double target;
} Tally;

/* Above zero if the count is too high, and zero if there is none. */
double tally_excess(const Engine *engine, Tally tally);

/*
 * Appends them, the mildest first. None replaces an answer. The last resort is to switch off the
 * symbol that has the goal and, if `may_deactivate`, to take away what that needs to be active.
 * Returns the count that has the furthest to go.
 */
Tally remedies_list(Engine *engine, Arena *arena, const Constraint *goal, bool may_deactivate,
                    Remedies *remedies);

#endif
