#include "interpreter/check/prover/facts.h"

static bool is_alive(const Engine *engine, SymbolId id)
{
    const Symbol *symbol = rulebase_symbol(engine_rulebase(engine), id);
    if (type_is_logical(symbol->type))
        return engine_holds(engine, symbol->value);
    if (!(symbol->flags & SYMBOL_QUESTION))
        return true;
    return engine_holds(engine, symbol->visible) || engine_holds(engine, symbol->saved);
}

static bool is_answered_in_hiding(const Engine *engine, SymbolId symbol)
{
    return engine_request_for(engine, symbol) && !engine_is_visible(engine, symbol);
}

static bool is_first_to_apply(const Engine *engine, const Clause *wanted)
{
    const Clauses clauses = rulebase_clauses(engine_rulebase(engine), wanted->symbol);
    array_each (const Clause, clause, &clauses)
        if (clause->kind == CLAUSE_DEFAULT && engine_holds(engine, clause->condition))
            return clause == wanted;
    return false;
}

static bool follows(const Engine *engine, const Clause *clause)
{
    const Rulebase *rulebase = engine_rulebase(engine);
    const Value value = engine_value(engine, clause->symbol);
    const Value wished = engine_node_value(engine, clause->value);
    if (value_is_trit(value) && value_is_trit(wished))
        return (value == VALUE_N) == (wished == VALUE_N);
    if (!type_is_numeric(rulebase_symbol(rulebase, clause->symbol)->type))
        return true;
    return operator_apply(rulebase->values, OP_EQUAL, value, wished, VALUE_N) == VALUE_Y;
}

bool fact_holds(const Engine *engine, const Claim *claim, Fact fact)
{
    const SymbolId symbol = claim->symbol;
    const Clause *clause = claim->clause;
    switch (fact.kind) {
    case FACT_ALWAYS:
        return true;
    case FACT_ALIVE:
        return is_alive(engine, symbol);
    case FACT_ALIVE_UNLESS_SET_HIDDEN:
        return is_alive(engine, symbol) && !is_answered_in_hiding(engine, symbol);
    case FACT_SHOWN:
        return engine_is_visible(engine, symbol);
    case FACT_SHOWN_AND_OFF:
        return engine_is_visible(engine, symbol) && engine_value(engine, symbol) == VALUE_N;
    case FACT_SELECT_UNMET:
        return engine_node_value(engine, clause->value) > engine_node_value(engine, clause->limit);
    case FACT_DEFAULT_TAKEN:
        return is_first_to_apply(engine, clause) && follows(engine, clause);
    }
    return false;
}
