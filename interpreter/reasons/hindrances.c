/* The part of causes.h that says why a symbol lacks the value that was asked for. */
#include "interpreter/reasons/causes.h"
#include "interpreter/reasons/clauses.h"
#include "interpreter/reasons/guards.h"
#include "interpreter/reasons/premises.h"

enum { MOST_REMEDIES = 3 };

static Value present(const Collector *collector)
{
    return engine_value(collector->engine, collector->symbol);
}

static bool is_rise(const Collector *collector, Value wanted)
{
    return value_is_trit(present(collector)) && value_is_trit(wanted) &&
           wanted > present(collector);
}

/* Adds the selects that ask for more than is wanted, the strongest first. */
static void add_selectors(const Collector *collector, Value wanted)
{
    const Clauses clauses = rulebase_clauses(collector->rulebase, collector->symbol);
    for (Value value = VALUE_Y; value_is_trit(wanted) && value > wanted; value--)
        array_each (const Clause, clause, &clauses)
            if (clause->kind == CLAUSE_SELECT &&
                engine_node_value(collector->engine, clause->value) == value)
                collector_add_clause(collector, REASON_CLAUSE, clause);
}

/*
 * An answer would replace a default or an imply. A constant that is the only default says no more
 * than the symbol's value does.
 */
static bool is_worth_citing(const Collector *collector, const Reason *cause)
{
    if (cause->rule.clause == CLAUSE_SELECT || cause->rule.clause == CLAUSE_RANGE)
        return false;
    if (cause->rule.command ||
        collector->rulebase->nodes.items[cause->premises[0]].op != OP_CONSTANT)
        return true;
    uint32_t defaults = 0;
    const Clauses clauses = rulebase_clauses(collector->rulebase, collector->symbol);
    array_each (const Clause, clause, &clauses)
        defaults += clause->kind == CLAUSE_DEFAULT;
    const Index *entries = rulebase_entries_of(collector->rulebase);
    return defaults > 1 ||
           entries->starts[collector->symbol + 1] - entries->starts[collector->symbol] > 1;
}

/* For a question that ignores its answer: what hides it, and what gives it its value instead. */
static void add_hiding(const Collector *collector, Value wanted)
{
    const Value least = present(collector) == VALUE_M && wanted == VALUE_Y ? VALUE_Y : VALUE_M;
    if (guards_add_blocking(collector, least) || collector_is_empty(collector))
        return;
    Reason cause = causes_chief(collector->explainer, collector->symbol);
    if (cause.kind != REASON_CLAUSE && cause.kind != REASON_LIMITED)
        return;
    Reasons *reasons = collector->reasons;
    uint32_t end = collector->first + 1;
    while (end < reasons->count && reasons->items[end].is_joint)
        end++;
    for (uint32_t at = collector->first; at < reasons->count; at++)
        reasons->items[at].is_of_prompt = true;
    if (cause.kind != REASON_CLAUSE || !is_worth_citing(collector, &cause))
        return;
    cause.is_joint = true;
    array_push(collector->explainer->arena, reasons, cause);
    for (uint32_t at = reasons->count - 1; at > end; at--)
        reasons->items[at] = reasons->items[at - 1];
    reasons->items[end] = cause;
}

/* Remedies */

/* Whether a default can never count, since it needs all that an earlier one which applies does. */
static bool is_shadowed(const Collector *collector, const Clause *clause, const Clause *applying)
{
    if (!applying || clause < applying)
        return false;
    const Node *condition = &collector->rulebase->nodes.items[clause->condition];
    return applying->condition == NODE_Y || applying->condition == clause->condition ||
           (condition->op == OP_MIN && condition->operands[0] == applying->condition);
}

static bool would_give(const Collector *collector, const Clause *clause, Value wanted)
{
    const Value value = engine_node_value(collector->engine, clause->value);
    if (!value_is_trit(wanted))
        return value_compare(collector->rulebase->values, value, wanted) == 0;
    if (is_rise(collector, wanted) && !premises_has_fixed_value(collector->rulebase, clause))
        return true;
    if (value == VALUE_M && !engine_allows_m(collector->engine, collector->symbol))
        return wanted == VALUE_Y;
    return value == wanted;
}

/* Whether the clause does not apply, and would give the wanted value if it came to. */
static bool is_remedy(const Collector *collector, const Clause *clause, const Clause *applying,
                      Value wanted)
{
    const NodeId condition = clause_is_pull(clause) ? clause->value : clause->condition;
    if (engine_holds(collector->engine, condition))
        return false;
    if (condition == NODE_N && clause->command == NONE)
        return false;
    if (clause->kind == CLAUSE_IMPLY && !engine_holds(collector->engine, clause->limit))
        return false;
    if (clause_is_pull(clause))
        return is_rise(collector, wanted);
    return clause->kind == CLAUSE_DEFAULT && !is_shadowed(collector, clause, applying) &&
           would_give(collector, clause, wanted);
}

/* Whether the user can bring the clause about without first uncovering another symbol. */
static bool is_within_reach(const Engine *engine, const Clause *clause)
{
    return clause->other == NONE || engine_is_visible(engine, clause->other) ||
           engine_value(engine, clause->other) != VALUE_N;
}

static void add_remedy(const Collector *collector, const Clause *clause, Value wanted)
{
    Reason reason = collector_reason(collector, REASON_REMEDY);
    reason.other = (Assignment){collector->symbol, wanted};
    cite_clause(collector->explainer, clause, &reason);
    collector_add(collector, reason, premises_of_dormant(collector->explainer, clause));
}

/*
 * Whether the guards that have been cited say all that keeps the defaults and the implies from
 * giving the wanted value. Of several definitions of a number, they do not say which would give it.
 */
static bool is_told_by_guards(const Collector *collector, Value wanted)
{
    const Reason *chief = &collector->reasons->items[collector->first];
    if (chief->kind != REASON_HIDDEN && chief->kind != REASON_LIMITED)
        return false;
    const bool has_several = collector->reasons->count > collector->first + 1 && chief[1].is_joint;
    return value_is_trit(wanted) || !has_several;
}

static void add_remedies(const Collector *collector, Value wanted, bool is_guarded)
{
    const Engine *engine = collector->engine;
    const Clause *applying = clauses_first(engine, collector->symbol, CLAUSE_DEFAULT);
    const Clauses clauses = rulebase_clauses(collector->rulebase, collector->symbol);
    uint32_t count = 0;
    for (int is_near = 1; is_near >= 0; is_near--) {
        array_each (const Clause, clause, &clauses) {
            if (is_guarded && clause->kind != CLAUSE_SELECT)
                continue;
            if (is_within_reach(engine, clause) == is_near &&
                is_remedy(collector, clause, applying, wanted) && ++count <= MOST_REMEDIES)
                add_remedy(collector, clause, wanted);
        }
    }
    if (count > MOST_REMEDIES)
        array_last(collector->reasons).omitted = count - MOST_REMEDIES;
}

/* Adds the default and the implies that switch a symbol on, where a guard then limits it to m. */
static void add_wishes(const Collector *collector)
{
    const Engine *engine = collector->engine;
    const Clause *by_default = clauses_first(engine, collector->symbol, CLAUSE_DEFAULT);
    const Clauses clauses = rulebase_clauses(collector->rulebase, collector->symbol);
    array_each (const Clause, clause, &clauses)
        if ((clause == by_default || clause->kind == CLAUSE_IMPLY) &&
            clause_result(engine, clause) != VALUE_N)
            collector_add_clause(collector, REASON_CLAUSE, clause);
}

/* A symbol that takes no answer is changed through others, so they are named before that fact. */
static void add_for_derived(const Collector *collector, Value wanted)
{
    const Explainer *explainer = collector->explainer;
    if (collector_is_empty(collector) && wanted == VALUE_N &&
        causes_chief(explainer, collector->symbol).kind == REASON_LIMITED)
        add_wishes(collector);
    if (collector_is_empty(collector)) {
        causes_of_value(explainer, collector->symbol, collector->reasons);
        const Collector remedies =
            collector_create(explainer, collector->symbol, collector->reasons);
        add_remedies(&remedies, wanted, is_told_by_guards(collector, wanted));
    }
    collector_add_plain(collector, REASON_NOT_A_QUESTION, NOWHERE);
}

void causes_against(const Explainer *explainer, SymbolId symbol, Value wanted, Reasons *reasons)
{
    const Engine *engine = explainer->engine;
    const Collector collector = collector_create(explainer, symbol, reasons);
    if (!engine_heeds_answer(engine, symbol))
        add_selectors(&collector, wanted);
    if (!engine_is_question(engine, symbol)) {
        add_for_derived(&collector, wanted);
        return;
    }
    if (collector_is_empty(&collector) && engine_binding(engine, symbol) &&
        !engine_heeds_answer(engine, symbol))
        add_hiding(&collector, wanted);
    if (collector_is_empty(&collector))
        causes_of_value(explainer, symbol, reasons);
}
