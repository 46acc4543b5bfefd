#include "interpreter/reasons/clauses.h"

#include "common/model/untyped.h"

static bool applies_in(const Evaluator *evaluator, const Clause *clause)
{
    return evaluator_holds(evaluator, clause_is_pull(clause) ? clause->value : clause->condition);
}

bool clause_applies(const Engine *engine, const Clause *clause)
{
    return applies_in(engine_evaluator(engine), clause);
}

const Clause *clauses_first_in(const Evaluator *evaluator, SymbolId symbol, ClauseKind kind)
{
    const Clauses clauses = rulebase_clauses(evaluator->rulebase, symbol);
    array_each (const Clause, clause, &clauses)
        if (clause->kind == kind && applies_in(evaluator, clause))
            return clause;
    return NULL;
}

const Clause *clauses_first(const Engine *engine, SymbolId symbol, ClauseKind kind)
{
    return clauses_first_in(engine_evaluator(engine), symbol, kind);
}

Value clause_result(const Engine *engine, const Clause *clause)
{
    const Rulebase *rulebase = engine_rulebase(engine);
    const Type type = rulebase_symbol(rulebase, clause->symbol)->type;
    const Value condition = engine_node_value(engine, clause->condition);
    Value value = engine_node_value(engine, clause->value);
    if (!type_is_logical(type))
        return type == TYPE_DATA ? untyped_data(rulebase->values, value) : value;
    if (!value_is_trit(value))
        return value_of_truth(untyped_is_true(rulebase->values, value));
    value = condition < value ? condition : value;
    return value == VALUE_M && !engine_allows_m(engine, clause->symbol) ? VALUE_Y : value;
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

/* Ranges that a rule enforces add up. Of those that a formula clamps to, the first counts. */
Spans clauses_legal_spans(Arena *arena, const Engine *engine, SymbolId symbol)
{
    const Rulebase *rulebase = engine_rulebase(engine);
    const Clauses clauses = rulebase_clauses(rulebase, symbol);
    const bool add_up = engine_enforces_answer(engine, symbol) ||
                        rulebase_symbol(rulebase, symbol)->type == TYPE_DATA;
    Spans spans = {0};
    array_each (const Clause, clause, &clauses)
        if ((clause->kind == CLAUSE_RANGE || clause->kind == CLAUSE_LABEL) &&
            clause_applies(engine, clause) && (add_up || spans.count == 0))
            array_push(arena, &spans,
                       (Span){engine_node_value(engine, clause->value),
                              engine_node_value(engine, clause->limit)});
    return spans;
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
