/*
 * A Boolean circuit, built of one kind of gate: if, then, else. Constants are folded and equal
 * gates are shared as it is built, and every gate comes after those that it reads.
 *
 * While all inputs are false, the circuit is "at rest". Negations are so placed that every gate is
 * false then too, which gives a solver that prefers false the solutions that change least.
 */
#ifndef INTERPRETER_SOLVER_SAT_CIRCUIT_H
#define INTERPRETER_SOLVER_SAT_CIRCUIT_H

#include "common/table.h"

/* Twice the number of a gate, plus one for its negation. Gate 0 is always false. */
typedef uint32_t Literal;
typedef Indices Literals;

enum { LITERAL_FALSE, LITERAL_TRUE };

/* In an input, all three are LITERAL_FALSE. */
typedef struct {
    Literal condition;
    Literal then;
    Literal otherwise;
} Gate;

typedef struct {
    Arena *arena;
    ARRAY(Gate) gates;
    Indices inputs; /* the gates that are inputs */
    Table index;
    bool is_sketch; /* it only folds constants, and gives one made-up literal for all else */
} Circuit;

static inline Literal literal_not(Literal literal)
{
    return literal ^ 1;
}

static inline uint32_t literal_gate(Literal literal)
{
    return literal / 2;
}

static inline bool literal_holds_at_rest(Literal literal)
{
    return literal % 2 == 1;
}

Circuit *circuit_create(Arena *arena, bool is_sketch);
Literal circuit_input(Circuit *circuit);
Literal circuit_if(Circuit *circuit, Literal condition, Literal then, Literal otherwise);
Literal circuit_and(Circuit *circuit, Literal a, Literal b);
Literal circuit_or(Circuit *circuit, Literal a, Literal b);
Literal circuit_implies(Circuit *circuit, Literal a, Literal b);
Literal circuit_same(Circuit *circuit, Literal a, Literal b);

/* Whether a literal is the conjunction of two others. If so, they are left in `parts`. */
bool circuit_split(const Circuit *circuit, Literal literal, Literal parts[static 2]);

/* Whether a literal is a conjunction that, not far down, has some literal and its negation. */
bool circuit_contradicts_itself(const Circuit *circuit, Literal literal);

/* A gate's values in 64 runs of the circuit, side by side. */
typedef uint64_t Lanes;

/* Given the lanes of the inputs, fills in those of all other gates. */
void circuit_simulate(const Circuit *circuit, Lanes *lanes);

/* Spreads marks from gates back to the inputs that gave them their values in those lanes. */
void circuit_trace(const Circuit *circuit, const Lanes *lanes, Lanes *marks);

static inline Lanes lanes_of(const Lanes *lanes, Literal literal)
{
    return lanes[literal_gate(literal)] ^ (0 - (Lanes)(literal % 2));
}

/* A model is one run, and lies in the first lane. */
static inline bool model_holds(const Lanes *model, Literal literal)
{
    return lanes_of(model, literal) & 1;
}

#endif
