/*
 * Where deduction ends in a conflict, tries the transaction again under assumptions, in a
 * depth-first search that gives up when the transaction's effort is spent.
 */
#ifndef INTERPRETER_ENGINE_BACKTRACK_H
#define INTERPRETER_ENGINE_BACKTRACK_H

#include "interpreter/engine/state.h"

/*
 * Attempts the requests, with other members for the choices that nobody has answered if that is
 * what it takes. If nothing helps, the conflicts are those of the plain attempt.
 */
void backtrack_over_picks(Engine *engine);

/* The same for the defaults, where any question may take another value if it must. */
void backtrack_over_defaults(Engine *engine);

#endif
