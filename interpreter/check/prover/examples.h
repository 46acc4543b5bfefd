/*
 * Shows that a fact can hold by giving the engine a few answers under which it does. That proves it
 * however roughly the numbers are encoded, and costs only as much as the answers change.
 */
#ifndef INTERPRETER_CHECK_PROVER_EXAMPLES_H
#define INTERPRETER_CHECK_PROVER_EXAMPLES_H

#include "interpreter/check/prover/claims.h"
#include "interpreter/check/prover/neighbourhood.h"

typedef struct {
    Arena *arena;
    Engine *engine;
    Neighbourhood *neighbourhood;
    bool starts_valid; /* the defaults obey the rules, and so then does all that the engine accepts
                        */
    Requests answers;  /* of the latest example */

    /*
     * Those of them that are committed, since the example before had them too. One that opens a
     * menu of thousands would otherwise be given and taken back for each symbol in it.
     */
    Requests shared;
    bool is_open; /* the engine has the others, in a transaction that is still open */
} Examples;

Examples *examples_create(Arena *arena, Engine *engine, Neighbourhood *neighbourhood);

/*
 * Returns whether it has found an example; that it has not proves nothing. If so the engine is left
 * in the example, and none of its answers can be left out.
 */
bool examples_find(Examples *examples, const Claim *claim, Fact fact);

/* Returns the engine to the defaults. Call it before any other use of the engine. */
void examples_close(Examples *examples);

#endif
