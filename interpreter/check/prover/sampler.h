/*
 * Looks for valid configurations without the solver, 64 at a time, and remembers every literal
 * that has held in one. It tries random answers, and answers aimed at what has not been seen yet.
 * Each way goes on only while it pays.
 */
#ifndef INTERPRETER_CHECK_PROVER_SAMPLER_H
#define INTERPRETER_CHECK_PROVER_SAMPLER_H

#include "interpreter/solver/encoder/encoding.h"

/* A literal, and an answer that is likely to help it hold. */
typedef struct {
    Literal literal;
    SymbolId symbol; /* a bool or a trit that can be answered; or NONE */
    bool is_on;
} Target;

typedef ARRAY(Target) Targets;

/* It knows the literals that exist when it is made. */
typedef struct {
    const Encoding *encoding;
    uint32_t gates;
    Literal valid; /* the model is exact, and obeys all rules */
    Lanes *lanes;  /* by gate; anyone may use them between calls */
    Lanes *seen;   /* by literal: nonzero once it has held in a valid model */

    Targets unseen;
    Lanes *base;         /* by gate: the inputs that aimed answers are added to */
    Lanes *blame;        /* by gate: the runs in which it helps to break a rule */
    bool *begins_answer; /* by gate: the first input of a question, which says if it is answered */
    unsigned rarity;
    uint64_t dice;
} Sampler;

#define SAMPLER_SEED 0x9e3779b97f4a7c15U

/* 64 random bits. The dice start as SAMPLER_SEED, so that every run is the same. */
uint64_t sampler_roll(uint64_t *dice);

Sampler *sampler_create(Arena *arena, const Encoding *encoding);

/* Tells of the literals that will be asked about, in their order, and tries for them at once. */
void sampler_expect(Sampler *sampler, Targets targets);

/* Remembers a valid model, and tries others like it. */
void sampler_learn(Sampler *sampler, const Lanes *model);

/* A literal that is decided in some other way is no longer worth trying for. */
void sampler_give_up(Sampler *sampler, Literal literal);

/* The last of the expected literals that has not been seen; LITERAL_FALSE if there is none. */
Literal sampler_farthest(const Sampler *sampler);

/* How many claims a run of the whole circuit must settle, to be cheaper than their examples. */
uint32_t sampler_least_yield(const Sampler *sampler);

/* Sets the inputs of a bool or a trit in some of the lanes. Any other symbol is left alone. */
void sampler_answer(const Sampler *sampler, Lanes where, SymbolId symbol, bool is_on);

/* Fills in `lanes` from those of the inputs. */
void sampler_simulate(const Sampler *sampler);

#endif
