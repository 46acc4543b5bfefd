/*
 * Says why a symbol is dead: the conditions that can never hold, the rules that could switch it on
 * and never do, or the requirements against it. Each step is proved, and none goes beyond the
 * symbol's own rules, so that a thousand dead symbols cost little more than finding them.
 */
#ifndef INTERPRETER_CHECK_PROVER_OBSTACLES_H
#define INTERPRETER_CHECK_PROVER_OBSTACLES_H

#include "interpreter/check/prover/claims.h"
#include "interpreter/check/prover/prover.h"
#include "interpreter/reasons/citation.h"

/* For a claim of FINDING_DEAD that has failed. There is at least one reason. */
Reasons obstacles_explain(const Explainer *explainer, Prover *prover, const Claim *claim);

#endif
