/*
 * Decides whether literals of an encoding can hold in a configuration that obeys the rules. The
 * cheap ways come first: the structure of the circuit, then every configuration that the sampler
 * has seen, then the gates and rules nearby, and only then the solver with all the rules.
 */
#ifndef INTERPRETER_CHECK_PROVER_PROVER_H
#define INTERPRETER_CHECK_PROVER_PROVER_H

#include "interpreter/check/prover/neighbourhood.h"
#include "interpreter/check/prover/sampler.h"

typedef struct {
    unsigned seconds;             /* for each search */
    const atomic_bool *stop_flag; /* or NULL */
} Patience;

typedef struct {
    Arena *arena;
    const SatLibrary *library;
    Engine *engine;
    Encoding *encoding;
    Patience patience;
    Sampler *sampler;
    Neighbourhood *neighbourhood;
    Sat *sat;
    Sat *without_rules; /* NULL until it is needed */
    bool has_model;
    uint32_t models_learnt;
} Prover;

/* It knows the literals that exist by now. */
Prover *prover_create(Arena *arena, const SatLibrary *library, Engine *engine, Encoding *encoding,
                      Patience patience);

/* What it finds possible, the engine has confirmed. */
Verdict prover_decide(Prover *prover, Literal literal);

/* Gives a model too, valid until the next call, and leaves it to the caller to confirm that. */
Verdict prover_find(Prover *prover, Literal literal, const Lanes **model);

/* Whether the literals can never hold together. If so, only some that still cannot are left. */
bool prover_excludes(Prover *prover, Arena *arena, Literals *literals);

/* The rules without which a literal could hold; none if it could not even then. */
Conflicts prover_blame_rules(Prover *prover, Arena *arena, Literal literal);

/* A solver of its own, which requires the rules, and whose time starts now. */
Sat *prover_start_solver(const Prover *prover, Arena *arena);

#endif
