#include "interpreter/solver/planner/contradiction.h"

#include "common/process.h"
#include "interpreter/reasons/citation.h"
#include "interpreter/solver/encoder/encoding.h"
#include "interpreter/solver/planner/aim.h"
#include "interpreter/solver/sat/optimize.h"

/* After this long, a contradiction is shown as it is, though fewer rules might make it. */
enum { SECONDS_TO_SHORTEN = 3 };

typedef enum { PART_RULE, PART_SETTING, PART_VISIBILITY } PartKind;

/* Something that may have a part in the contradiction. */
typedef struct {
    PartKind kind;
    Literal holds;
    Conflict rule;
    const Request *setting;
} Part;

typedef struct {
    Arena *arena;
    Arena *results;
    const Engine *engine;
    const Rulebase *rulebase;
    Explainer explainer;
    double deadline;
    ARRAY(Part) parts;
    bool *is_involved; /* by symbol */
    Reasons reasons;
} Analysis;

/* A value that was frozen by deduction says less than the rule and the answer that froze it. */
static bool is_deduced_freeze(const Engine *engine, const Rule *rule)
{
    return rule->conflict.kind == CONFLICT_FROZEN &&
           engine_binding(engine, rule->conflict.index)->cause != CAUSE_ANSWER;
}

static void list_parts(Analysis *analysis, Encoding *encoding, const Requests *settings,
                       bool with_deduced)
{
    array_each (const Request, setting, settings) {
        const Literal holds = encoding_has_value(encoding, setting->symbol, setting->value);
        array_push(analysis->arena, &analysis->parts,
                   (Part){PART_SETTING, holds, .setting = setting});
        if (aim_must_show(analysis->engine, setting))
            array_push(analysis->arena, &analysis->parts,
                       (Part){PART_VISIBILITY, encoding_is_visible(encoding, setting->symbol),
                              .setting = setting});
    }
    /* Backwards, so that a formula is cited before those that it reads. */
    for (uint32_t at = encoding->rules.count; at-- > 0;) {
        const Rule *rule = &encoding->rules.items[at];
        const bool counts =
            settings->count > 0 ? literal_holds_at_rest(rule->holds) : !rule->is_advisory;
        if (counts && (with_deduced || !is_deduced_freeze(analysis->engine, rule)))
            array_push(analysis->arena, &analysis->parts,
                       (Part){PART_RULE, rule->holds, .rule = rule->conflict});
    }
}

static void keep_unsatisfiable_core(Analysis *analysis, const SatLibrary *library, Circuit *circuit)
{
    Sat *sat = sat_create(analysis->arena, library, circuit);
    Literals assumptions = {0};
    array_each (const Part, part, &analysis->parts)
        array_push(analysis->arena, &assumptions, part->holds);
    sat_stop_at(sat, analysis->deadline);
    if (sat_solve(sat, &assumptions) == VERDICT_IMPOSSIBLE) {
        const double soon = process_clock() + SECONDS_TO_SHORTEN;
        sat_stop_at(sat, soon < analysis->deadline ? soon : analysis->deadline);
        optimize_blame(&(Optimizer){analysis->arena, circuit, sat}, &assumptions);
    } else {
        assumptions.count = 0;
    }

    bool *is_in_core = arena_new(analysis->arena, bool, 2 * (size_t)circuit->gates.count);
    array_each (const Literal, literal, &assumptions)
        is_in_core[*literal] = true;
    uint32_t kept = 0;
    array_each (const Part, part, &analysis->parts) {
        const Literal holds = part->holds;
        if (is_in_core[holds])
            analysis->parts.items[kept++] = *part;
        is_in_core[holds] = false;
    }
    analysis->parts.count = kept;
}

static Indices symbols_in(const Analysis *analysis, NodeId formula)
{
    Indices symbols = {0};
    walker_list_symbols(analysis->explainer.walker, analysis->arena, formula, &symbols);
    return symbols;
}

static void mark_involved(const Analysis *analysis, const Part *part)
{
    if (part->setting) {
        analysis->is_involved[part->setting->symbol] = true;
    } else if (part->rule.kind >= CONFLICT_FROZEN) {
        analysis->is_involved[part->rule.index] = true;
    } else {
        const Premises premises = cite_conflict(&analysis->explainer, part->rule, &(Reason){0});
        for (size_t at = 0; at < COUNT_OF(premises.nodes); at++) {
            const Indices symbols = symbols_in(analysis, premises.nodes[at]);
            array_each (const SymbolId, symbol, &symbols)
                analysis->is_involved[*symbol] = true;
        }
    }
}

static bool bears_on_it(const Analysis *analysis, NodeId condition)
{
    const Indices symbols = symbols_in(analysis, condition);
    array_each (const SymbolId, symbol, &symbols)
        if (analysis->is_involved[*symbol])
            return true;
    return symbols.count == 0 && !engine_holds(analysis->engine, condition);
}

/* The new reason, which is valid until the next is added. */
static Reason *add_obstacle(Analysis *analysis, SymbolId symbol)
{
    array_push(analysis->results, &analysis->reasons,
               explainer_reason(&analysis->explainer, REASON_OBSTACLE, symbol));
    return &array_last(&analysis->reasons);
}

static bool fails_now(const Analysis *analysis, NodeId condition)
{
    return engine_node_value(analysis->engine, condition) != VALUE_Y;
}

/* Returns whether any of the symbol's guards passes the test. */
static bool cite_guards_if(Analysis *analysis, SymbolId symbol,
                           bool (*test)(const Analysis *, NodeId))
{
    const Rulebase *rulebase = analysis->rulebase;
    const Guard *guards = rulebase_details(rulebase)->guards.items;
    const uint32_t before = analysis->reasons.count;
    index_each (entry, rulebase_entries_of(rulebase), symbol)
        for (uint32_t at = rulebase_caption(rulebase, *entry)->guard; at != NONE;
             at = guards[at].outer)
            if (test(analysis, guards[at].condition))
                cite_guard(&analysis->explainer, &guards[at], add_obstacle(analysis, symbol));
    return analysis->reasons.count > before;
}

static void cite_guards(Analysis *analysis, SymbolId symbol)
{
    if (!cite_guards_if(analysis, symbol, bears_on_it))
        cite_guards_if(analysis, symbol, fails_now);
}

/* A default binds only what cannot be answered, and all that could switch a symbol on must fail. */
static bool clause_matters(const Analysis *analysis, const Clause *clause)
{
    const Engine *engine = analysis->engine;
    const bool is_on =
        value_is_on(analysis->rulebase->values, engine_value(engine, clause->symbol));
    if (clause->other != NONE)
        return analysis->is_involved[clause->other] ||
               (!is_on && bears_on_it(analysis, clause->condition));
    return clause->kind != CLAUSE_DEFAULT ||
           !(rulebase_symbol(analysis->rulebase, clause->symbol)->flags & SYMBOL_QUESTION) ||
           (is_on && !engine_is_visible(engine, clause->symbol));
}

static void cite_clauses(Analysis *analysis, SymbolId symbol)
{
    const Clauses clauses = rulebase_clauses(analysis->rulebase, symbol);
    array_each (const Clause, clause, &clauses)
        if (clause->kind != CLAUSE_LABEL && clause_matters(analysis, clause))
            cite_clause(&analysis->explainer, clause, add_obstacle(analysis, symbol));
}

static void cite_entry(Analysis *analysis, SymbolId symbol, CitationKind kind, EntryId entry)
{
    const Rulebase *rulebase = analysis->rulebase;
    Reason *reason = add_obstacle(analysis, symbol);
    reason->rule = (Citation){kind, .symbol = symbol};
    if (entry != NONE)
        reason->place = rulebase_position(rulebase, rulebase_caption(rulebase, entry)->place);
}

/* A formula is made of many rules. Cites those that name other symbols of the contradiction. */
static void cite_formula(Analysis *analysis, SymbolId id)
{
    const Symbol *symbol = rulebase_symbol(analysis->rulebase, id);
    const EntryId choice = rulebase_choice_of(analysis->rulebase, id);
    if (!(symbol->flags & SYMBOL_QUESTION) && symbol->entry != NONE)
        cite_entry(analysis, id, CITES_NO_PROMPT, symbol->entry);
    cite_guards(analysis, id);
    cite_clauses(analysis, id);
    if (choice != NONE)
        cite_entry(analysis, id, CITES_MEMBERSHIP, choice);
    const NodeId trits = analysis->rulebase->heading.trits;
    if (symbol->type == TYPE_TRIT && bears_on_it(analysis, trits))
        cite_entry(analysis, id, CITES_TRIT_TYPE, symbol->entry);
    if (analysis->reasons.count == 0)
        cite_entry(analysis, id, CITES_DEFINITION, symbol->entry);
}

static void cite_part(Analysis *analysis, const Part *part)
{
    const Request *setting = part->setting;
    if (part->kind == PART_VISIBILITY) {
        cite_guards(analysis, setting->symbol);
    } else if (part->kind == PART_SETTING) {
        if (setting->is_line)
            array_push(
                analysis->results, &analysis->reasons,
                reason_about(REASON_SETTING, setting->symbol, setting->value, setting->origin));
    } else if (part->rule.kind == CONFLICT_INEFFECTIVE) {
        cite_formula(analysis, part->rule.index);
    } else {
        cite_conflict(&analysis->explainer, part->rule, add_obstacle(analysis, NONE));
    }
}

Reasons contradiction_explain(Arena *results, const SatLibrary *library, const Engine *engine,
                              const Requests *settings, double deadline)
{
    const Rulebase *rulebase = engine_rulebase(engine);
    Arena *arena = arena_child(results);
    Analysis analysis = {arena,
                         results,
                         engine,
                         rulebase,
                         explainer_create(arena, engine),
                         deadline,
                         .is_involved = arena_new(arena, bool, rulebase->symbols.count)};
    Encoding *encoding =
        encoding_create(arena, engine, (EncodingOptions){settings, .formulas_are_rules = true});
    for (int with_deduced = 0; with_deduced <= 1 && analysis.parts.count == 0; with_deduced++) {
        list_parts(&analysis, encoding, settings, with_deduced);
        keep_unsatisfiable_core(&analysis, library, encoding->circuit);
    }
    array_each (const Part, part, &analysis.parts)
        mark_involved(&analysis, part);
    array_each (const Part, part, &analysis.parts)
        cite_part(&analysis, part);
    arena_free(arena);
    return analysis.reasons;
}
