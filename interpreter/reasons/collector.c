#include "interpreter/reasons/collector.h"

#include "interpreter/reasons/premises.h"

/* A symbol that hundreds select, or that lies very deep, gets only the first few reasons. */
enum { MOST_REASONS = 16 };

Collector collector_create(const Explainer *explainer, SymbolId symbol, Reasons *reasons)
{
    return (Collector){.explainer = explainer,
                       .engine = explainer->engine,
                       .rulebase = explainer->rulebase,
                       .symbol = symbol,
                       .reasons = reasons,
                       .first = reasons->count};
}

Reason collector_reason(const Collector *collector, ReasonKind kind)
{
    return explainer_reason(collector->explainer, kind, collector->symbol);
}

bool collector_is_full(const Collector *collector)
{
    return collector->reasons->count - collector->first >= MOST_REASONS;
}

void collector_add(const Collector *collector, Reason reason, Premises premises)
{
    if (collector_is_full(collector))
        return;
    reason.premises[0] = premises.nodes[0];
    reason.premises[1] = premises.nodes[1];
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
    if (collector_is_full(collector))
        return;
    Reason reason = collector_reason(collector, kind);
    cite_clause(collector->explainer, clause, &reason);
    collector_add(collector, reason, premises_of_clause(collector->explainer, clause));
}

void collector_add_due_to(const Collector *collector, Reason reason, SymbolId other)
{
    const NodeId node = other == NONE ? NODE_N : rulebase_symbol(collector->rulebase, other)->value;
    reason.other = explainer_assignment(collector->explainer, other);
    collector_add(collector, reason, (Premises){.nodes = {node}});
}
