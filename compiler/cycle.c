#include "compiler/cycle.h"

#include "common/model/walker.h"

typedef struct {
    const Builder *builder;
    Walker *walker;
    Indices named;
} CycleReport;

typedef struct {
    const char *relation;
    Position position;
} Citation;

static bool names(CycleReport *report, NodeId formula, SymbolId symbol)
{
    report->named.count = 0;
    walker_list_symbols(report->walker, report->builder->arena, formula, &report->named);
    array_each (const SymbolId, named, &report->named)
        if (*named == symbol)
            return true;
    return false;
}

static bool cite_guard(CycleReport *report, SymbolId from, SymbolId to, Citation *citation)
{
    const Builder *builder = report->builder;
    for (EntryId entry = 0; entry < builder->rulebase->entries.count; entry++) {
        if (builder->rulebase->entries.items[entry].symbol != from)
            continue;
        for (uint32_t at = builder->details->captions.items[entry].guard; at != NONE;) {
            const Guard *guard = &builder->details->guards.items[at];
            if (names(report, guard->condition, to)) {
                *citation = (Citation){"depends on", builder->guard_positions.items[at]};
                return true;
            }
            at = guard->outer;
        }
    }
    return false;
}

static bool cite_clause(CycleReport *report, SymbolId from, SymbolId to, Citation *citation)
{
    static const char *const relations[CLAUSE_KIND_COUNT] = {
        [CLAUSE_DEFAULT] = "takes its default from", [CLAUSE_FORMULA] = "is derived from",
        [CLAUSE_RANGE] = "takes its range from",     [CLAUSE_LABEL] = "takes its range from",
        [CLAUSE_SELECT] = "is selected by",          [CLAUSE_IMPLY] = "is implied by",
    };
    const Builder *builder = report->builder;
    for (uint32_t at = 0; at < builder->details->clauses.count; at++) {
        const Clause *clause = &builder->details->clauses.items[at];
        if (clause->symbol == from &&
            (names(report, clause->condition, to) || names(report, clause->value, to) ||
             (clause->kind == CLAUSE_RANGE && names(report, clause->limit, to)))) {
            const bool indirect = clause->other != NONE && clause->other != to;
            *citation = (Citation){indirect ? "is switched on under a condition on"
                                            : relations[clause->kind],
                                   builder->clause_positions.items[at]};
            return true;
        }
    }
    return false;
}

static Citation cite(CycleReport *report, SymbolId from, SymbolId to)
{
    const Rulebase *rulebase = report->builder->rulebase;
    Citation citation = {"depends on", NOWHERE};
    const EntryId entry = rulebase_symbol(rulebase, from)->entry;
    if (!cite_guard(report, from, to, &citation) && !cite_clause(report, from, to, &citation) &&
        entry != NONE)
        citation.position = rulebase_position(rulebase, rulebase_caption(rulebase, entry)->place);
    return citation;
}

void cycle_report(const Builder *builder, const Indices *ring, Severity severity,
                  Diagnostics *diagnostics)
{
    enum { MOST_LINKS = 100 };
    const Rulebase *rulebase = builder->rulebase;
    Arena *scratch = arena_child(builder->arena);
    CycleReport report = {.builder = builder, .walker = walker_create(scratch, rulebase)};
    for (uint32_t at = 0; at < ring->count && at < MOST_LINKS; at++) {
        const SymbolId from = ring->items[at];
        const SymbolId to = ring->items[(at + 1) % ring->count];
        const Citation citation = cite(&report, from, to);
        const char *name = rulebase_symbol_name(rulebase, from);
        if (at == 0)
            (severity == SEVERITY_ERROR ? diagnostics_error : diagnostics_warning)(
                diagnostics, citation.position, "%s is part of a cycle: it %s %s", name,
                citation.relation, from == to ? "itself" : rulebase_symbol_name(rulebase, to));
        else
            diagnostics_note(diagnostics, citation.position, "%s %s %s", name, citation.relation,
                             rulebase_symbol_name(rulebase, to));
    }
    if (ring->count > MOST_LINKS)
        diagnostics_note(diagnostics, NOWHERE, "and so on, for %u more links",
                         ring->count - MOST_LINKS);
    arena_free(scratch);
}
