/*
 * Searches for inputs that make literals of a circuit hold, keeping what it learns from one search
 * to the next. A literal reaches the SAT library, with its cone, only once a run of the circuit
 * has made it false. So a question about one corner of a large rulebase costs only that corner.
 */
#ifndef INTERPRETER_SOLVER_SAT_SAT_H
#define INTERPRETER_SOLVER_SAT_SAT_H

#include "interpreter/solver/sat/circuit.h"
#include "interpreter/solver/sat/library.h"

#include <stdatomic.h>

typedef struct Sat Sat;

/* Loads the library. Returns NULL, and says what to install, if it is not there. */
const SatLibrary *sat_load_library(Arena *arena, const char **problem);

/* It ends with the arena. The circuit may go on growing. */
Sat *sat_create(Arena *arena, const SatLibrary *library, const Circuit *circuit);

/* Searches are undecided once process_clock() has passed the deadline. */
void sat_stop_at(Sat *sat, double deadline);

/* And likewise once the flag is set, by a signal or by another thread. */
void sat_stop_on(Sat *sat, const atomic_bool *flag);

/* And each one that has met so many conflicts, which unlike the time is the same in every run. */
void sat_stop_after(Sat *sat, int conflicts);

/* Makes a literal hold in every later search. */
void sat_require(Sat *sat, Literal literal);

/* Searches for a model in which the assumptions hold too. */
Verdict sat_solve(Sat *sat, const Literals *assumptions);

/* The latest model that was found. Every input that need not be true is likely false in it. */
const Lanes *sat_model(Sat *sat);

/* Whether the library has been given a literal's cone, so that assuming it costs little. */
bool sat_knows(const Sat *sat, Literal literal);

/* Gives it the cone now, and not only once a run has made the literal false. */
void sat_learn(Sat *sat, Literal literal);

/* Whether it has been given a literal's cone, or that of something which the literal reads. */
bool sat_borders_on(const Sat *sat, Literal literal);

/* Whether the requirements are known by now to rule a literal out. This takes no search. */
bool sat_refutes(const Sat *sat, Literal literal);

/* How many gates it has been given in all. */
uint32_t sat_size(const Sat *sat);

/* Whether an assumption is among those that made the latest search impossible. */
bool sat_blames(const Sat *sat, Literal assumption);

#endif
