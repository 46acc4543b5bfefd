#include "interpreter/reasons/collector.h"

/* A symbol that hundreds select, or that lies very deep, gets only the first few reasons. */
enum { MOST_REASONS = 16 };

Collector collector_create(const Explainer *explainer, SymbolId symbol, Reasons *reasons)
{
    return (Collector){explainer, explainer->engine, explainer->rulebase,
                       symbol,    reasons,           reasons->count,
                       VALUE_N};
}

Reason collector_reason(const Collector *collector, ReasonKind kind)
{
    return explainer_reason(collector->explainer, kind, collector->symbol);
}

static bool is_full(const Collector *collector)
{
    return collector->reasons->count - collector->first >= MOST_REASONS;
}

void collector_add(const Collector *collector, Reason reason, Premises premises)
{
    if (is_full(collector))
        return;
    reason.grounds = citation_grounds(collector->explainer, premises, collector->symbol);
    array_push(collector->explainer->arena, collector->reasons, reason);
}

void collector_add_plain(const Collector *collector, ReasonKind kind, Position place)
{
    Reason reason = collector_reason(collector, kind);
    reason.place = place;
    collector_add(collector, reason, (Premises){.nodes = {NODE_N}});
}

void collector_add_clause(const Collector *collector, ReasonKind kind, const Clause *clause)
{
    Reason reason = collector_reason(collector, kind);
    const Premises premises = cite_clause(collector->explainer, clause, &reason);
    collector_add(collector, reason, premises);
}

void collector_add_due_to(const Collector *collector, Reason reason, SymbolId other)
{
    const NodeId node = other == NONE ? NODE_N : rulebase_symbol(collector->rulebase, other)->value;
    reason.other = explainer_assignment(collector->explainer, other);
    collector_add(collector, reason, (Premises){.nodes = {node}});
}

void collector_add_guards(const Collector *collector, EntryId entry, Value least)
{
    const Guard *guards = rulebase_details(collector->rulebase)->guards.items;
    for (Value value = collector->lowest_guard; value < least && value < VALUE_Y; value++) {
        for (uint32_t at = rulebase_caption(collector->rulebase, entry)->guard;
             at != NONE && !is_full(collector); at = guards[at].outer) {
            if (engine_node_value(collector->engine, guards[at].condition) != value)
                continue;
            Reason reason =
                collector_reason(collector, value == VALUE_N ? REASON_HIDDEN : REASON_LIMITED);
            const Premises premises = cite_guard(collector->explainer, &guards[at], &reason);
            collector_add(collector, reason, premises);
        }
    }
}

/* A question is as visible as the most visible of its prompts, so only those decide. */
static bool decides_visibility(const Collector *collector, EntryId entry)
{
    const Rulebase *rulebase = collector->rulebase;
    const NodeId visible = rulebase_symbol(rulebase, collector->symbol)->visible;
    if (!engine_is_question(collector->engine, collector->symbol))
        return true;
    return rulebase_caption(rulebase, entry)->prompt &&
           engine_holds(collector->engine, rulebase_entry(rulebase, entry)->visible) ==
               engine_holds(collector->engine, visible);
}

/* Each definition must be hidden for the symbol to be, so the first guard of each comes first. */
void collector_add_hiding(const Collector *collector, Value least)
{
    Reasons *reasons = collector->reasons;
    const uint32_t start = reasons->count;
    uint32_t leading = start;
    index_each (entry, rulebase_entries_of(collector->rulebase), collector->symbol) {
        const uint32_t before = reasons->count;
        if (decides_visibility(collector, *entry))
            collector_add_guards(collector, *entry, least);
        if (reasons->count == before)
            continue;
        Reason first = reasons->items[before];
        first.is_joint = leading > start;
        for (uint32_t at = before; at > leading; at--)
            reasons->items[at] = reasons->items[at - 1];
        reasons->items[leading++] = first;
    }
}
