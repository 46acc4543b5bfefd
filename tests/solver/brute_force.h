/* Tries every way to answer a small rulebase, with no help from the solver. */
#ifndef TESTS_SOLVER_BRUTE_FORCE_H
#define TESTS_SOLVER_BRUTE_FORCE_H

#include "interpreter/engine/engine.h"
#include "tests/property/random_rules.h"

/* How many sets of answers there are. Each question is left open, or has a value from 0 to 3. */
uint64_t brute_force_count(const Rulebase *rulebase);

/* Fills in the set of answers with that number. The array has room for one to each symbol. */
void brute_force_answers(const Rulebase *rulebase, uint64_t number, Requests *answers);

/* What each node comes to in one configuration. */
typedef const Value *World;
typedef ARRAY(World) Worlds;

/* All configurations that obey the rules. Those of CML2 are judged by their description. */
Worlds brute_force_worlds(Arena *arena, const Rulebase *rulebase, const RandomRules *description);

#endif
