/*
 * Searches that look only at the gates near some literals, and so cost the same however large the
 * rulebase is. Each may fail where a search of the whole would not.
 */
#ifndef INTERPRETER_CHECK_PROVER_NEIGHBOURHOOD_H
#define INTERPRETER_CHECK_PROVER_NEIGHBOURHOOD_H

#include "common/index.h"
#include "interpreter/check/prover/excerpt.h"

typedef struct {
    const SatLibrary *library;
    const Encoding *encoding;
    Excerpt *excerpt;
    Index rules_of; /* by symbol: the small rules that read its answer */
    bool has_rules; /* there is any such */
} Neighbourhood;

/* It knows the literals that exist by now. */
Neighbourhood *neighbourhood_create(Arena *arena, const SatLibrary *library,
                                    const Encoding *encoding);

typedef struct {
    bool is_found;
    Requests answers; /* the fewest, in the order of their symbols */
    bool saw_all;     /* the literal reads no further gate, so more of them would not help */
    bool is_exact;    /* and no number in them is approximated */
} Guess;

/* Answers that may make a literal hold. It heeds no rule, so the engine must confirm them. */
Guess neighbourhood_guess(Neighbourhood *neighbourhood, Arena *arena, Literal literal,
                          uint32_t most_gates);

/* Some literals and rules that can never hold together, and of which none can be spared. */
typedef struct {
    bool is_found;
    Literals literals;
    Indices rules; /* of the encoding, in order */
} Core;

/* Looks for a core among the literals and the rules that read the same answers. It is a proof. */
Core neighbourhood_refute(Neighbourhood *neighbourhood, Arena *arena, const Literals *literals);

#endif
