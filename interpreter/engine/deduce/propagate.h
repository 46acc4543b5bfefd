/*
 * Propagation: reviews the deductions whose support has changed, and hands each waiting rule to the
 * deducer for its kind.
 *
 * It ends because what it binds is chilled, and what is chilled is not bound again. A deduction can
 * be withdrawn and made anew, but that costs its rule one of a few turns.
 */
#ifndef INTERPRETER_ENGINE_DEDUCE_PROPAGATE_H
#define INTERPRETER_ENGINE_DEDUCE_PROPAGATE_H

#include "interpreter/engine/deduce/deducer.h"

const Deducer *propagate_deducer(const Rulebase *rulebase, RuleId rule);

/* Withdraws all that has lost its support. */
void propagate_reviews(Engine *engine);

/* The same, and works through the stages that come before STAGE_PICK. */
void propagate(Engine *engine);

/* Looks at one rule that has been taken from the agenda. */
void propagate_rule(Engine *engine, RuleId rule, Stage stage);

/* Lists a rule as broken if it is, unless it is waiting for another look. */
void propagate_judge(Engine *engine, RuleId rule);

#endif
