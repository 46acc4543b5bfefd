#include "interpreter/reasons/causes.h"

#include "interpreter/reasons/clauses.h"
#include "interpreter/reasons/deductions.h"
#include "interpreter/reasons/guards.h"
#include "interpreter/reasons/premises.h"

static Value present(const Collector *collector)
{
    return engine_value(collector->engine, collector->symbol);
}

static bool gives_value(const Collector *collector, const Clause *clause)
{
    return clause && engine_has_value(collector->engine, collector->symbol,
                                      clause_result(collector->engine, clause));
}

static void add_trits_reason(const Collector *collector)
{
    const NodeId trits = collector->rulebase->heading.trits;
    collector_add(
        collector,
        collector_reason(collector, trits == NODE_N ? REASON_TRITS_NEVER_ON : REASON_TRITS_OFF),
        (Premises){.nodes = {trits}});
}

/* Adds a clause that gives the value, and that trits are off if it gives y only for that. */
static void add_deciding(const Collector *collector, const Clause *clause)
{
    collector_add_clause(collector, REASON_CLAUSE, clause);
    if (engine_node_value(collector->engine, clause->value) == VALUE_M &&
        present(collector) == VALUE_Y &&
        rulebase_symbol(collector->rulebase, collector->symbol)->type == TYPE_TRIT) {
        const uint32_t before = collector->reasons->count;
        add_trits_reason(collector);
        if (collector->reasons->count > before)
            array_last(collector->reasons).is_joint = true;
    }
}

/* Adds the selects, or the implies, that ask for as much as the symbol has. */
static void add_pulls(const Collector *collector, ClauseKind kind)
{
    const Clauses clauses = rulebase_clauses(collector->rulebase, collector->symbol);
    array_each (const Clause, clause, &clauses)
        if (clause->kind == kind && clause_applies(collector->engine, clause) &&
            gives_value(collector, clause))
            add_deciding(collector, clause);
}

static bool add_first(const Collector *collector, ClauseKind kind)
{
    const Clause *clause = clauses_first(collector->engine, collector->symbol, kind);
    const bool decides = gives_value(collector, clause);
    if (decides)
        add_deciding(collector, clause);
    return decides;
}

/* Adds the range that has moved a value: the answer or the default, unless a rule sets another. */
static void add_range(const Collector *collector, Value own)
{
    const Engine *engine = collector->engine;
    const Clause *range = clauses_first(engine, collector->symbol, CLAUSE_RANGE);
    const Clause *formula = clauses_first(engine, collector->symbol, CLAUSE_FORMULA);
    if (!range)
        return;
    const Value moved = formula ? clause_result(engine, formula) : own;
    Reason reason = collector_reason(collector, REASON_CLAUSE);
    cite_clause(collector->explainer, range, &reason);
    collector_add(collector, reason, premises_of_range(collector->explainer, range, moved));
}

static ChoiceOutcome outcome_of_choice(const Explainer *explainer, EntryId choice)
{
    const Engine *engine = explainer->engine;
    if (explainer->last_choice && explainer->last_choice->choice == choice)
        return *explainer->last_choice;
    ChoiceOutcome outcome = {choice, NONE, false};
    member_each (member, explainer->rulebase, choice) {
        if (outcome.chosen == NONE && engine_value(engine, member.symbol) == VALUE_Y)
            outcome.chosen = member.symbol;
        outcome.is_answered |=
            engine_binding(engine, member.symbol) && engine_is_visible(engine, member.symbol);
    }
    if (explainer->last_choice)
        *explainer->last_choice = outcome;
    return outcome;
}

/* For a visible member of a choice, says which member the choice has. */
static void add_choice_outcome(const Collector *collector)
{
    const Rulebase *rulebase = collector->rulebase;
    const Engine *engine = collector->engine;
    const EntryId parent = rulebase_choice_of(rulebase, collector->symbol);
    if (parent == NONE || !engine_is_visible(engine, collector->symbol))
        return;
    const ChoiceOutcome outcome = outcome_of_choice(collector->explainer, parent);
    const SymbolId chosen = outcome.chosen;
    if (chosen == NONE)
        return;
    const bool is_chosen = chosen == collector->symbol;
    Reason reason = collector_reason(collector, REASON_EXCLUDED);
    if (is_chosen)
        reason.kind = outcome.is_answered ? REASON_PASSED_ON : REASON_CHOICE_DEFAULT;
    cite_choice(collector->explainer, parent, &reason);
    array_each (const Choice, choice, &rulebase->choices)
        if (choice->entry == parent)
            reason.place = rulebase_position(rulebase, choice->place);
    collector_add_due_to(collector, reason, is_chosen ? NONE : chosen);
}

/* Why a symbol's formula turns an answer into something else. */
static void add_overruling(const Collector *collector, Value answer)
{
    const Value value = present(collector);
    if (add_first(collector, CLAUSE_FORMULA))
        return;
    if (!value_is_trit(answer)) {
        add_range(collector, answer);
    } else if (value < answer) {
        if (value != VALUE_N)
            guards_add_hiding(collector, answer);
    } else if (answer == VALUE_M && !engine_allows_m(collector->engine, collector->symbol)) {
        add_trits_reason(collector);
    } else {
        add_pulls(collector, CLAUSE_SELECT);
        if (collector_is_empty(collector) && answer == VALUE_M)
            add_pulls(collector, CLAUSE_IMPLY);
    }
    if (collector_is_empty(collector))
        add_choice_outcome(collector);
}

/* Whether a default or an imply asks for more than the symbol has. */
static bool is_held_below_wish(const Collector *collector, const Clause *by_default)
{
    const Engine *engine = collector->engine;
    const Value value = present(collector);
    const Clauses clauses = rulebase_clauses(collector->rulebase, collector->symbol);
    array_each (const Clause, clause, &clauses) {
        const bool is_imply = clause->kind == CLAUSE_IMPLY && clause_applies(engine, clause);
        if (clause != by_default && !is_imply)
            continue;
        const Value wish = clause_result(engine, clause);
        if (value_is_trit(wish) && wish > value)
            return true;
    }
    return false;
}

/* Why the default that applies is not the value. */
static void add_limits(const Collector *collector)
{
    const Engine *engine = collector->engine;
    const Clause *by_default = clauses_first(engine, collector->symbol, CLAUSE_DEFAULT);
    const Type type = rulebase_symbol(collector->rulebase, collector->symbol)->type;
    if (value_is_trit(present(collector)) && is_held_below_wish(collector, by_default)) {
        deductions_add_cap(collector);
        if (collector_is_empty(collector))
            guards_add_limiting(collector, present(collector) + 1);
        /* Where a cycle has been unrolled, the formula has copies of the guards. */
        if (collector_is_empty(collector))
            guards_add_hiding(collector, present(collector) + 1);
    } else if (type == TYPE_DATA) {
        guards_add_hiding(collector, VALUE_M);
    } else if (!value_is_trit(present(collector)) && engine_is_saved(engine, collector->symbol)) {
        if (by_default)
            add_range(collector, clause_result(engine, by_default));
        else if (value_is_on(collector->rulebase->values, present(collector)))
            add_range(collector, VALUE_ZERO);
    }
    if (!by_default || collector_is_empty(collector))
        return;
    const bool is_moved = array_last(collector->reasons).rule.kind == CITES_CLAUSE;
    collector_add_clause(collector, REASON_CLAUSE, by_default);
    /* A range gives no value without the default that it moves. */
    if (is_moved)
        array_last(collector->reasons).is_joint = true;
}

/* A symbol that takes no answer has a prompt only where all its guards are dependencies. */
static void add_guards_of_derived(const Collector *collector)
{
    guards_add_hiding(collector, VALUE_M);
    if (collector_is_empty(collector))
        guards_add_limiting_all(collector, VALUE_M);
}

/* For a symbol that is off, and that no clause gives its value: the guards that keep it so. */
static void add_guards(const Collector *collector)
{
    const Engine *engine = collector->engine;
    const SymbolId symbol = collector->symbol;
    const bool is_member = rulebase_choice_of(collector->rulebase, symbol) != NONE;
    if (!engine_is_question(engine, symbol))
        add_guards_of_derived(collector);
    else if (!engine_is_visible(engine, symbol) && (is_member || engine_is_gated(engine, symbol)))
        guards_add_blocking(collector, VALUE_M);
}

static void add_unanswered(const Collector *collector)
{
    const Engine *engine = collector->engine;
    const SymbolId symbol = collector->symbol;
    add_pulls(collector, CLAUSE_SELECT);
    if (!add_first(collector, CLAUSE_FORMULA))
        add_first(collector, CLAUSE_DEFAULT);
    add_pulls(collector, CLAUSE_IMPLY);
    if (collector_is_empty(collector))
        add_choice_outcome(collector);
    if (collector_is_empty(collector))
        add_limits(collector);
    const bool is_off = !value_is_on(collector->rulebase->values, present(collector));
    if (collector_is_empty(collector) && is_off)
        add_guards(collector);
    if (!collector_is_empty(collector))
        return;
    /* Only the formula as a whole is left to cite, if the value is none that a clause gives. */
    const Clause *clause = clauses_first(engine, symbol, CLAUSE_FORMULA);
    clause = clause ? clause : clauses_first(engine, symbol, CLAUSE_DEFAULT);
    if (clause)
        collector_add_clause(collector, REASON_CLAUSE, clause);
    else
        collector_add_plain(collector,
                            engine_is_question(engine, symbol) ? REASON_UNANSWERED : REASON_UNSET,
                            NOWHERE);
}

static void add_value(const Collector *collector)
{
    const Binding *binding = engine_binding(collector->engine, collector->symbol);
    if (!binding || !engine_heeds_answer(collector->engine, collector->symbol)) {
        add_unanswered(collector);
    } else if (engine_has_value(collector->engine, collector->symbol, binding->value)) {
        deductions_add(collector, binding);
        if (collector_is_empty(collector))
            add_unanswered(collector);
        else
            add_pulls(collector, CLAUSE_SELECT);
    } else {
        add_overruling(collector, binding->value);
        Reason answer = collector_reason(collector, REASON_OVERRULED);
        answer.other = (Assignment){collector->symbol, binding->value};
        answer.place = binding->origin;
        collector_add(collector, answer, (Premises){.nodes = {NODE_N}});
    }
}

void causes_of_value(const Explainer *explainer, SymbolId symbol, Reasons *reasons)
{
    const Collector collector = collector_create(explainer, symbol, reasons);
    add_value(&collector);
}

Reason causes_chief(const Explainer *explainer, SymbolId symbol)
{
    Reasons reasons = {0};
    causes_of_value(explainer, symbol, &reasons);
    return reasons.items[0];
}

void causes_of_default(const Explainer *explainer, SymbolId symbol, Reasons *reasons)
{
    const Collector collector = collector_create(explainer, symbol, reasons);
    const Clause *clause = clauses_first(explainer->engine, symbol, CLAUSE_DEFAULT);
    if (!clause || gives_value(&collector, clause))
        return;
    collector_add_clause(&collector, REASON_CLAUSE, clause);
    array_last(reasons).value = clause_result(explainer->engine, clause);
}

uint32_t causes_dormant(const Explainer *explainer, SymbolId symbol, Reasons *reasons)
{
    const Collector collector = collector_create(explainer, symbol, reasons);
    const Clauses clauses = rulebase_clauses(explainer->rulebase, symbol);
    uint32_t count = 0;
    array_each (const Clause, clause, &clauses) {
        const bool could_switch_on =
            clause_is_pull(clause) || (clause->kind == CLAUSE_DEFAULT && clause->value != NODE_N);
        if (!could_switch_on || clause_applies(explainer->engine, clause))
            continue;
        count++;
        if (collector_is_full(&collector))
            continue;
        Reason reason = collector_reason(&collector, REASON_DORMANT);
        cite_clause(explainer, clause, &reason);
        collector_add(&collector, reason, premises_of_dormant(explainer, clause));
    }
    return count - (reasons->count - collector.first);
}

void causes_of_unmet_dependency(const Explainer *explainer, SymbolId symbol, Value least,
                                Reasons *reasons)
{
    const Collector collector = collector_create(explainer, symbol, reasons);
    guards_add_unmet(&collector, least);
}

void causes_of_invisibility(const Explainer *explainer, SymbolId symbol, Reasons *reasons)
{
    const Collector collector = collector_create(explainer, symbol, reasons);
    guards_add_hiding(&collector, VALUE_M);
    if (!collector_is_empty(&collector) || engine_is_question(explainer->engine, symbol))
        return;
    guards_add_unmet(&collector, VALUE_M);
    if (collector_is_empty(&collector))
        guards_add_limiting_all(&collector, VALUE_M);
}

void causes_of_hiding_entry(const Explainer *explainer, EntryId entry, Value least,
                            Reasons *reasons)
{
    const Collector collector =
        collector_create(explainer, rulebase_entry(explainer->rulebase, entry)->symbol, reasons);
    guards_add_of_entry(&collector, entry, least);
}
