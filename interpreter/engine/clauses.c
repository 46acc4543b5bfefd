#include "interpreter/engine/clauses.h"

bool clause_applies(const Engine *engine, const Clause *clause)
{
    return engine_holds(engine, clause_is_pull(clause) ? clause->value : clause->condition);
}

Value clauses_floor(const Engine *engine, SymbolId symbol)
{
    const Clauses clauses = rulebase_clauses(engine_rulebase(engine), symbol);
    Value floor = VALUE_N;
    array_each (const Clause, clause, &clauses)
        if (clause->kind == CLAUSE_SELECT && clause_applies(engine, clause) &&
            engine_node_value(engine, clause->value) > floor)
            floor = engine_node_value(engine, clause->value);
    return floor;
}

unsigned clauses_legal_trits(const Engine *engine, SymbolId symbol)
{
    const bool allows_m = engine_allows_m(engine, symbol);
    unsigned legal = 1U << VALUE_N | (allows_m ? 1U << VALUE_M : 0) | 1U << VALUE_Y;
    if (!engine_is_gated(engine, symbol))
        return legal;
    legal &= ~0U << clauses_floor(engine, symbol);
    const NodeId visible = rulebase_symbol(engine_rulebase(engine), symbol)->visible;
    if (engine_node_value(engine, visible) == VALUE_M && legal & 1U << VALUE_M)
        legal &= ~(1U << VALUE_Y);
    return legal;
}
