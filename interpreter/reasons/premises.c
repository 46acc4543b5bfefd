#include "interpreter/reasons/premises.h"

#include "common/text.h"
#include "interpreter/reasons/clauses.h"

#include <string.h>

static const Guard *guard_at(const Explainer *explainer, uint32_t index)
{
    return &rulebase_details(explainer->rulebase)->guards.items[index];
}

/* Equal formulas are one node, so only the text tells whether a clause's own `if` is a guard's. */
static bool repeats_guard(const Rulebase *rulebase, const Clause *clause, const Guard *guard)
{
    const char *text = rulebase_prose(rulebase, clause->text);
    const char *part = rulebase_prose(rulebase, guard->text);
    const size_t length = strlen(part);
    for (const char *at = text; length > 0 && (at = strstr(at, part)); at++) {
        const bool starts_word = at == text || !text_is_word(at[-1]);
        if (starts_word && !text_is_word(at[length]))
            return true;
    }
    return false;
}

/* Passes over the guards in a chain that have at least the value `least`. */
static void pass_over_chain(const Explainer *explainer, const Clause *clause, uint32_t innermost,
                            Value least, Premises *premises)
{
    for (uint32_t at = innermost; at != NONE; at = guard_at(explainer, at)->outer) {
        const Guard *guard = guard_at(explainer, at);
        if (engine_node_value(explainer->engine, guard->condition) >= least &&
            !repeats_guard(explainer->rulebase, clause, guard))
            array_push(explainer->arena, &premises->passed_over, guard->condition);
    }
}

/* The same for each definition of the symbol whose rule the clause is. */
static void pass_over_definitions(const Explainer *explainer, const Clause *clause, Value least,
                                  Premises *premises)
{
    const Rulebase *rulebase = explainer->rulebase;
    const SymbolId owner = clause->other == NONE ? clause->symbol : clause->other;
    index_each (entry, rulebase_entries_of(rulebase), owner)
        pass_over_chain(explainer, clause, rulebase_caption(rulebase, *entry)->guard, least,
                        premises);
}

/* The innermost guard that is in both chains, or NONE. An outer guard has the lower index. */
static uint32_t shared_guard(const Explainer *explainer, uint32_t a, uint32_t b)
{
    while (a != b && a != NONE && b != NONE) {
        if (a > b)
            a = guard_at(explainer, a)->outer;
        else
            b = guard_at(explainer, b)->outer;
    }
    return a == b ? a : NONE;
}

static uint32_t guard_of_all_definitions(const Explainer *explainer, SymbolId symbol)
{
    const Rulebase *rulebase = explainer->rulebase;
    const EntryId first = rulebase_symbol(rulebase, symbol)->entry;
    uint32_t shared = first == NONE ? NONE : rulebase_caption(rulebase, first)->guard;
    index_each (entry, rulebase_entries_of(rulebase), symbol)
        shared = shared_guard(explainer, shared, rulebase_caption(rulebase, *entry)->guard);
    return shared;
}

/* Whether a later clause of the same kind might count in place of this one, to other effect. */
static bool has_successor(const Rulebase *rulebase, const Clause *clause)
{
    const Clauses clauses = rulebase_clauses(rulebase, clause->symbol);
    for (const Clause *later = clause + 1; later < clauses.items + clauses.count; later++)
        if (later->kind == clause->kind &&
            (later->value != clause->value || later->limit != clause->limit))
            return true;
    return false;
}

/* A dependency that is met matters only if another definition could take over without it. */
static Premises with_own_condition(const Explainer *explainer, const Clause *clause, NodeId formula)
{
    Premises premises = {.nodes = {formula, clause->condition}};
    if (clause->other == NONE && has_successor(explainer->rulebase, clause))
        pass_over_chain(explainer, clause, guard_of_all_definitions(explainer, clause->symbol),
                        VALUE_M, &premises);
    else
        pass_over_definitions(explainer, clause, VALUE_M, &premises);
    return premises;
}

/* The selector's value speaks for its dependencies, unless it has been forced beyond them. */
static Premises premises_of_pull(const Explainer *explainer, const Clause *clause)
{
    if (clause->other == NONE)
        return (Premises){.nodes = {clause->value}};
    const NodeId selector = rulebase_symbol(explainer->rulebase, clause->other)->value;
    Premises premises = {.nodes = {selector, clause->condition}};
    pass_over_definitions(explainer, clause, engine_node_value(explainer->engine, selector),
                          &premises);
    return premises;
}

Premises premises_of_clause(const Explainer *explainer, const Clause *clause)
{
    const Engine *engine = explainer->engine;
    if (clause_is_pull(clause))
        return premises_of_pull(explainer, clause);
    if (!type_is_logical(rulebase_symbol(explainer->rulebase, clause->symbol)->type))
        return with_own_condition(explainer, clause, clause->value);

    /* What is on would go off with any part of the condition. What is off would stay so. */
    if (clause_result(engine, clause) != VALUE_N)
        return (Premises){.nodes = {clause->value, clause->condition}};
    if (has_successor(explainer->rulebase, clause))
        return with_own_condition(explainer, clause, clause->value);
    return (Premises){.nodes = {clause->value}};
}

static bool is_less(const Explainer *explainer, const Clause *range, Value a, Value b)
{
    const Rulebase *rulebase = explainer->rulebase;
    const bool is_real = rulebase_symbol(rulebase, range->symbol)->type == TYPE_REAL;
    return operator_apply(rulebase->values, is_real ? OP_UNTYPED_LESS : OP_LESS, a, b, VALUE_N) ==
           VALUE_Y;
}

/* What is no number counts as some number, and the bound that it has become says which it passed.
 */
static NodeId bound_passed(const Explainer *explainer, const Clause *range, Value value)
{
    const Value low = engine_node_value(explainer->engine, range->value);
    const Value high = engine_node_value(explainer->engine, range->limit);
    const bool is_real = rulebase_symbol(explainer->rulebase, range->symbol)->type == TYPE_REAL;
    if (is_real || value_datum(explainer->rulebase->values, value).kind == DATUM_NUMBER) {
        if (is_less(explainer, range, value, low))
            return range->value;
        if (is_less(explainer, range, high, value))
            return range->limit;
    }
    return engine_has_value(explainer->engine, range->symbol, high) ? range->limit : range->value;
}

Premises premises_of_range(const Explainer *explainer, const Clause *range, Value value)
{
    return with_own_condition(explainer, range, bound_passed(explainer, range, value));
}

Premises premises_of_dormant(const Explainer *explainer, const Clause *clause)
{
    Premises premises = {
        .nodes = {NODE_N, clause_is_pull(clause) ? clause->value : clause->condition}};
    if (!clause_is_pull(clause) && engine_node_value(explainer->engine, clause->value) == VALUE_N)
        premises.nodes[0] = clause->value;
    if (clause->other != NONE && engine_value(explainer->engine, clause->other) == VALUE_N)
        pass_over_definitions(explainer, clause, VALUE_N, &premises);
    return premises;
}

bool premises_has_fixed_value(const Rulebase *rulebase, const Clause *clause)
{
    return rulebase->nodes.items[clause->value].op == OP_CONSTANT && clause->command == NONE;
}
