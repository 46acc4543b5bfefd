/* Judges a claim's facts by the engine's values, which no approximation has touched. */
#ifndef INTERPRETER_CHECK_PROVER_FACTS_H
#define INTERPRETER_CHECK_PROVER_FACTS_H

#include "interpreter/check/prover/claims.h"

/* It says of the present configuration what the fact's literal, from claims.c, says of a model. */
bool fact_holds(const Engine *engine, const Claim *claim, Fact fact);

#endif
