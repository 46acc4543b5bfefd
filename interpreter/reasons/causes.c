#include "interpreter/reasons/causes.h"

#include "interpreter/engine/clauses.h"

/* A symbol that hundreds select, or that lies very deep, gets only the first few reasons. */
enum { MOST_REASONS = 16 };

/* The reasons being collected for one symbol. */
typedef struct {
    const Explainer *explainer;
    const Engine *engine;
    const Rulebase *rulebase;
    SymbolId symbol; /* NONE for a menu or a comment */
    Reasons *reasons;
} Collector;

static Collector collector_for(const Explainer *explainer, SymbolId symbol, Reasons *reasons)
{
    return (Collector){explainer, explainer->engine, explainer->rulebase, symbol, reasons};
}

static Reason new_reason(const Collector *collector, ReasonKind kind)
{
    return explainer_reason(collector->explainer, kind, collector->symbol);
}

static void add(const Collector *collector, Reason reason, Premises premises)
{
    if (collector->reasons->count >= MOST_REASONS)
        return;
    reason.grounds = citation_grounds(collector->explainer, premises, collector->symbol);
    array_push(collector->explainer->arena, collector->reasons, reason);
}

static void add_plain(const Collector *collector, ReasonKind kind, Position place)
{
    Reason reason = new_reason(collector, kind);
    reason.place = place;
    add(collector, reason, (Premises){{NODE_N}});
}

static Premises premise_of(const Collector *collector, SymbolId symbol)
{
    return (Premises){
        {symbol == NONE ? NODE_N : rulebase_symbol(collector->rulebase, symbol)->value}};
}

static void add_deduction(const Collector *collector, const Binding *binding)
{
    static const struct {
        ReasonKind kind;
        ConflictKind table;
    } causes[] = {
        [CAUSE_REQUIREMENT] = {REASON_REQUIRED, CONFLICT_CONSTRAINT},
        [CAUSE_GOAL] = {REASON_INFERRED, CONFLICT_CONSTRAINT},
        [CAUSE_DEPENDENT] = {REASON_NEEDED, CONFLICT_LINK},
        [CAUSE_ANCESTOR] = {REASON_HELD_DOWN, CONFLICT_LINK},
        [CAUSE_EXCLUSION] = {REASON_EXCLUDED, CONFLICT_CHOICE},
        [CAUSE_LAST_MEMBER] = {REASON_LAST_MEMBER, CONFLICT_CHOICE},
        [CAUSE_PICK] = {REASON_CHOICE_DEFAULT, CONFLICT_CHOICE},
    };
    const Conflict rule = {causes[binding->cause].table, binding->rule};
    Reason reason = new_reason(collector, causes[binding->cause].kind);
    reason.other = explainer_assignment(collector->explainer, binding->because);
    reason.is_frozen = binding->firmness == FIRMNESS_FROZEN;
    const Premises premises = cite_conflict(collector->explainer, rule, &reason);
    add(collector, reason,
        rule.kind == CONFLICT_CONSTRAINT ? premises : premise_of(collector, binding->because));
}

static void add_binding(const Collector *collector, const Binding *binding)
{
    if (binding->cause == CAUSE_RECALLED)
        add_plain(collector, REASON_RECALLED, binding->origin);
    else if (binding->cause != CAUSE_ANSWER)
        add_deduction(collector, binding);
    else if (binding->firmness == FIRMNESS_FROZEN)
        add_plain(collector, REASON_FROZEN, binding->origin);
    else
        add_plain(collector, binding->origin.source ? REASON_LOADED : REASON_ANSWERED,
                  binding->origin);
}

/* Adds the clauses of one kind that are in force. Of defaults and ranges, only the first is. */
static void add_clauses(const Collector *collector, ClauseKind kind)
{
    const Clauses clauses = rulebase_clauses(collector->rulebase, collector->symbol);
    array_each (const Clause, clause, &clauses) {
        if (clause->kind != kind || !clause_applies(collector->engine, clause))
            continue;
        Reason reason = new_reason(collector, REASON_CLAUSE);
        const Premises premises = cite_clause(collector->explainer, clause, &reason);
        add(collector, reason, premises);
        if (!clause_is_pull(clause))
            return;
    }
}

static void add_guards(const Collector *collector, EntryId entry, Value least)
{
    const Guard *guards = rulebase_details(collector->rulebase)->guards.items;
    for (uint32_t at = rulebase_caption(collector->rulebase, entry)->guard;
         at != NONE && collector->reasons->count < MOST_REASONS; at = guards[at].outer) {
        const Value value = engine_node_value(collector->engine, guards[at].condition);
        if (value >= least)
            continue;
        Reason reason = new_reason(collector, value == VALUE_N ? REASON_HIDDEN : REASON_LIMITED);
        const Premises premises = cite_guard(collector->explainer, &guards[at], &reason);
        add(collector, reason, premises);
    }
}

static void add_hiding(const Collector *collector, Value least)
{
    const bool is_question = engine_is_question(collector->engine, collector->symbol);
    index_each (entry, rulebase_entries_of(collector->rulebase), collector->symbol)
        if (!is_question || rulebase_caption(collector->rulebase, *entry)->prompt)
            add_guards(collector, *entry, least);
}

/* For a visible member of a choice, says which member the choice has. */
static void add_choice_outcome(const Collector *collector)
{
    const Rulebase *rulebase = collector->rulebase;
    const EntryId parent = rulebase_choice_of(rulebase, collector->symbol);
    if (parent == NONE || !engine_is_visible(collector->engine, collector->symbol))
        return;
    for (EntryId id = parent + 1; id < rulebase_entry(rulebase, parent)->end;
         id = rulebase_entry(rulebase, id)->end) {
        const SymbolId member = rulebase_entry(rulebase, id)->symbol;
        if (member == NONE || engine_value(collector->engine, member) != VALUE_Y)
            continue;
        const SymbolId rival = member == collector->symbol ? NONE : member;
        Reason reason =
            new_reason(collector, rival == NONE ? REASON_CHOICE_DEFAULT : REASON_EXCLUDED);
        reason.other = explainer_assignment(collector->explainer, rival);
        cite_choice(collector->explainer, parent, &reason);
        add(collector, reason, premise_of(collector, rival));
        return;
    }
}

static void add_trits_reason(const Collector *collector)
{
    const NodeId trits = collector->rulebase->heading.trits;
    add(collector,
        new_reason(collector, trits == NODE_N ? REASON_TRITS_NEVER_ON : REASON_TRITS_OFF),
        (Premises){{trits}});
}

/* Why a symbol's formula turns an answer into something else. */
static void add_overruling(const Collector *collector, Value answer)
{
    const Value value = engine_value(collector->engine, collector->symbol);
    const uint32_t before = collector->reasons->count;
    if (!value_is_trit(answer))
        add_clauses(collector, CLAUSE_RANGE);
    else if (answer == VALUE_M && value == VALUE_Y &&
             !engine_allows_m(collector->engine, collector->symbol))
        add_trits_reason(collector);
    else if (value > answer)
        add_clauses(collector, CLAUSE_SELECT);
    else
        add_hiding(collector, answer);
    if (collector->reasons->count == before)
        add_choice_outcome(collector);
}

static bool defaults_to_m(const Collector *collector)
{
    const Clauses clauses = rulebase_clauses(collector->rulebase, collector->symbol);
    array_each (const Clause, clause, &clauses)
        if (clause->kind == CLAUSE_DEFAULT && clause_applies(collector->engine, clause))
            return engine_node_value(collector->engine, clause->value) == VALUE_M &&
                   rulebase_symbol(collector->rulebase, collector->symbol)->type == TYPE_TRIT;
    return false;
}

static void add_unanswered(const Collector *collector)
{
    const Engine *engine = collector->engine;
    const SymbolId id = collector->symbol;
    const Symbol *symbol = rulebase_symbol(collector->rulebase, id);
    const Reasons *reasons = collector->reasons;
    const uint32_t before = reasons->count;
    add_clauses(collector, CLAUSE_SELECT);
    add_clauses(collector, CLAUSE_FORMULA);
    const Value value = engine_value(engine, id);
    const bool is_capped =
        value_is_trit(value) && value < engine_node_value(engine, symbol->fallback);
    if (is_capped)
        add_hiding(collector, value + 1);
    else if (symbol->type == TYPE_DATA)
        add_hiding(collector, VALUE_M);
    if (value == VALUE_Y && defaults_to_m(collector) && !engine_allows_m(engine, id))
        add_trits_reason(collector);
    add_clauses(collector, CLAUSE_DEFAULT);
    add_clauses(collector, CLAUSE_IMPLY);
    if (reasons->count == before)
        add_choice_outcome(collector);
    const bool needs_to_be_visible =
        engine_is_gated(engine, id) || rulebase_choice_of(collector->rulebase, id) != NONE;
    if (reasons->count == before && needs_to_be_visible && !engine_is_visible(engine, id))
        add_hiding(collector, VALUE_M);
    if (reasons->count == before)
        add_plain(collector, engine_is_question(engine, id) ? REASON_UNANSWERED : REASON_UNSET,
                  NOWHERE);
}

void causes_of_value(const Explainer *explainer, SymbolId symbol, Reasons *reasons)
{
    const Collector collector = collector_for(explainer, symbol, reasons);
    const Binding *binding = engine_binding(explainer->engine, symbol);
    if (!binding || !engine_heeds_answer(explainer->engine, symbol)) {
        add_unanswered(&collector);
    } else if (engine_has_value(explainer->engine, symbol, binding->value)) {
        add_binding(&collector, binding);
        add_clauses(&collector, CLAUSE_SELECT);
    } else {
        add_overruling(&collector, binding->value);
        Reason answer = new_reason(&collector, REASON_OVERRULED);
        answer.other = (Assignment){symbol, binding->value};
        answer.place = binding->origin;
        add(&collector, answer, (Premises){{NODE_N}});
    }
}

Reason causes_chief(const Explainer *explainer, SymbolId symbol)
{
    Reasons reasons = {0};
    causes_of_value(explainer, symbol, &reasons);
    return reasons.items[0];
}

void causes_of_hiding(const Explainer *explainer, SymbolId symbol, Value least, Reasons *reasons)
{
    const Collector collector = collector_for(explainer, symbol, reasons);
    add_hiding(&collector, least);
}

void causes_of_hiding_entry(const Explainer *explainer, EntryId entry, Value least,
                            Reasons *reasons)
{
    const Collector collector =
        collector_for(explainer, rulebase_entry(explainer->rulebase, entry)->symbol, reasons);
    add_guards(&collector, entry, least);
}

void causes_against(const Explainer *explainer, SymbolId symbol, Value wanted, Reasons *reasons)
{
    const Engine *engine = explainer->engine;
    const Collector collector = collector_for(explainer, symbol, reasons);
    const uint32_t before = reasons->count;
    const Value value = engine_value(engine, symbol);
    const bool is_held_up = value_is_trit(value) && value > wanted;
    if (!engine_is_question(engine, symbol))
        add_plain(&collector, REASON_NOT_A_QUESTION, NOWHERE);
    else if (engine_binding(engine, symbol) && !engine_heeds_answer(engine, symbol) && !is_held_up)
        add_hiding(&collector, VALUE_M);
    if (reasons->count == before || !engine_is_question(engine, symbol))
        causes_of_value(explainer, symbol, reasons);
}
