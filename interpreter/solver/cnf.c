#include "interpreter/solver/cnf.h"

void cnf_add_clause(Cnf *cnf, int a, int b, int c)
{
    const int numbers[] = {a, b, c};
    for (size_t at = 0; at < COUNT_OF(numbers); at++)
        if (numbers[at] != 0)
            cnf->add(cnf->receiver, numbers[at]);
    cnf->add(cnf->receiver, 0);
    cnf->clauses++;
}

/* The literal's number. A gate that is new gets a variable now, and its clauses later. */
static int number_of(Cnf *cnf, Literal literal)
{
    if (!cnf_find(cnf, literal)) {
        cnf->variable_of.items[literal_gate(literal)] = ++cnf->variables;
        array_push(cnf->arena, &cnf->pending, literal_gate(literal));
    }
    return cnf_find(cnf, literal);
}

static void define_and(Cnf *cnf, int result, Literal left, Literal right)
{
    const int a = number_of(cnf, left);
    const int b = number_of(cnf, right);
    cnf_add_clause(cnf, -result, a, 0);
    cnf_add_clause(cnf, -result, b, 0);
    cnf_add_clause(cnf, result, -a, -b);
}

static void define_if(Cnf *cnf, int result, Gate gate)
{
    const int condition = number_of(cnf, gate.condition);
    const int then = number_of(cnf, gate.then);
    const int otherwise = number_of(cnf, gate.otherwise);
    cnf_add_clause(cnf, -condition, -then, result);
    cnf_add_clause(cnf, -condition, then, -result);
    cnf_add_clause(cnf, condition, -otherwise, result);
    cnf_add_clause(cnf, condition, otherwise, -result);
}

static void define_gate(Cnf *cnf, uint32_t at)
{
    const Gate gate = cnf->circuit->gates.items[at];
    const int result = cnf->variable_of.items[at];
    if (at == 0)
        cnf_add_clause(cnf, -result, 0, 0);
    else if (gate.condition == LITERAL_FALSE)
        return;
    else if (gate.otherwise == LITERAL_FALSE)
        define_and(cnf, result, gate.condition, gate.then);
    else if (gate.then == LITERAL_FALSE)
        define_and(cnf, result, literal_not(gate.condition), gate.otherwise);
    else if (gate.then == LITERAL_TRUE)
        define_and(cnf, -result, literal_not(gate.condition), literal_not(gate.otherwise));
    else
        define_if(cnf, result, gate);
}

int cnf_define(Cnf *cnf, Literal literal)
{
    while (cnf->variable_of.count < cnf->circuit->gates.count)
        array_push(cnf->arena, &cnf->variable_of, 0);
    const int number = number_of(cnf, literal);
    while (cnf->pending.count > 0)
        define_gate(cnf, array_pop(&cnf->pending));
    return number;
}
