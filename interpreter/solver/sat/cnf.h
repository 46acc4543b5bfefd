/*
 * Turns a circuit into clauses, on demand: a literal brings in the gates that it depends on, its
 * cone of influence, and no others. Variables and clauses are numbered and ended as in DIMACS.
 */
#ifndef INTERPRETER_SOLVER_SAT_CNF_H
#define INTERPRETER_SOLVER_SAT_CNF_H

#include "interpreter/solver/sat/circuit.h"

/* Give it the first four fields, and leave the others zero. */
typedef struct {
    Arena *arena;
    const Circuit *circuit;
    void (*add)(void *receiver, int number); /* takes each clause's literals, and then a zero */
    void *receiver;

    int variables;
    uint32_t clauses;
    ARRAY(int) variable_of; /* by gate; zero until it is brought in */
    ARRAY(uint8_t) readers; /* by gate: none, one or several */
    Indices pending;
    Literals conjuncts;
} Cnf;

/* The literal's number, after adding the clauses that define it. */
int cnf_define(Cnf *cnf, Literal literal);

/* Its number if it has been defined, else zero. */
static inline int cnf_find(const Cnf *cnf, Literal literal)
{
    const uint32_t gate = literal_gate(literal);
    const int variable = gate < cnf->variable_of.count ? cnf->variable_of.items[gate] : 0;
    return literal % 2 ? -variable : variable;
}

/* Adds a clause of up to three numbers. Those that are zero are left out. */
void cnf_add_clause(Cnf *cnf, int a, int b, int c);

#endif
