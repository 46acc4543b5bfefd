#include "interpreter/solver/contradiction.h"

#include "common/model/walker.h"
#include "interpreter/solver/encoding.h"
#include "interpreter/solver/optimize.h"
#include "interpreter/solver/planner.h"

/* After this long, a contradiction is shown as it is, though fewer rules might make it. */
enum { SECONDS_TO_SHORTEN = 3 };

typedef enum { PARTY_RULE, PARTY_SETTING, PARTY_VISIBILITY } PartyKind;

/* Something that may have a part in the contradiction. */
typedef struct {
    PartyKind kind;
    Literal holds;
    Conflict rule;
    const Request *setting;
} Party;

typedef struct {
    Arena *arena;
    const Engine *engine;
    const Rulebase *rulebase;
    Walker *walker;
    ARRAY(Party) parties;
    bool *is_involved; /* by symbol */
    Reasons reasons;
} Inquiry;

/* A value that was frozen by deduction says less than the rule and the answer that froze it. */
static bool is_hearsay(const Engine *engine, const Rule *rule)
{
    return rule->conflict.kind == CONFLICT_FROZEN &&
           engine_binding(engine, rule->conflict.index)->cause != CAUSE_ANSWER;
}

static void list_parties(Inquiry *inquiry, Encoding *encoding, const Requests *settings,
                         bool with_hearsay)
{
    array_each (const Request, setting, settings) {
        const Literal holds = encoding_has_value(encoding, setting->symbol, setting->value);
        array_push(inquiry->arena, &inquiry->parties,
                   (Party){PARTY_SETTING, holds, .setting = setting});
        if (planner_must_show(inquiry->rulebase, setting))
            array_push(inquiry->arena, &inquiry->parties,
                       (Party){PARTY_VISIBILITY, encoding_is_visible(encoding, setting->symbol),
                               .setting = setting});
    }
    /* Backwards, so that a formula is cited before those that it reads. */
    for (uint32_t at = encoding->rules.count; at-- > 0;) {
        const Rule *rule = &encoding->rules.items[at];
        const bool counts =
            settings->count > 0 ? literal_holds_at_rest(rule->holds) : !rule->is_advisory;
        if (counts && (with_hearsay || !is_hearsay(inquiry->engine, rule)))
            array_push(inquiry->arena, &inquiry->parties,
                       (Party){PARTY_RULE, rule->holds, .rule = rule->conflict});
    }
}

static void keep_the_guilty(Inquiry *inquiry, const SatLibrary *library, Circuit *circuit)
{
    Sat *sat = sat_create(inquiry->arena, library, circuit);
    Literals suspects = {0};
    array_each (const Party, party, &inquiry->parties)
        array_push(inquiry->arena, &suspects, party->holds);
    sat_allow(sat, LIMIT_PLAN_SECONDS);
    if (sat_solve(sat, &suspects) == VERDICT_IMPOSSIBLE) {
        sat_allow(sat, SECONDS_TO_SHORTEN);
        optimize_blame(&(Optimizer){inquiry->arena, circuit, sat}, &suspects);
    } else {
        suspects.count = 0;
    }

    bool *is_guilty = arena_new(inquiry->arena, bool, 2 * (size_t)circuit->gates.count);
    array_each (const Literal, literal, &suspects)
        is_guilty[*literal] = true;
    uint32_t kept = 0;
    array_each (const Party, party, &inquiry->parties) {
        const Literal holds = party->holds;
        if (is_guilty[holds])
            inquiry->parties.items[kept++] = *party;
        is_guilty[holds] = false;
    }
    inquiry->parties.count = kept;
}

static Indices symbols_in(const Inquiry *inquiry, NodeId formula)
{
    Indices symbols = {0};
    walker_list_symbols(inquiry->walker, inquiry->arena, formula, &symbols);
    return symbols;
}

static void mark_involved(const Inquiry *inquiry, const Party *party)
{
    if (party->setting) {
        inquiry->is_involved[party->setting->symbol] = true;
    } else if (party->rule.kind >= CONFLICT_FROZEN) {
        inquiry->is_involved[party->rule.index] = true;
    } else {
        const Reason rule = reason_of_conflict(inquiry->engine, inquiry->arena, party->rule);
        for (size_t at = 0; at < COUNT_OF(rule.rests_on); at++) {
            const Indices symbols = symbols_in(inquiry, rule.rests_on[at]);
            array_each (const SymbolId, symbol, &symbols)
                inquiry->is_involved[*symbol] = true;
        }
    }
}

static bool bears_on_it(const Inquiry *inquiry, NodeId condition)
{
    const Indices symbols = symbols_in(inquiry, condition);
    array_each (const SymbolId, symbol, &symbols)
        if (inquiry->is_involved[*symbol])
            return true;
    return symbols.count == 0 && !engine_holds(inquiry->engine, condition);
}

static void add_reason(Inquiry *inquiry, const char *text, Position position)
{
    array_push(inquiry->arena, &inquiry->reasons, (Reason){text, .position = position});
}

static void cite(Inquiry *inquiry, SymbolId symbol, const char *verb, Prose text, Place place)
{
    const Rulebase *rulebase = inquiry->rulebase;
    add_reason(inquiry,
               string_format(inquiry->arena, "%s %s '%s'", rulebase_symbol_name(rulebase, symbol),
                             verb, rulebase_prose(rulebase, text)),
               rulebase_position(rulebase, place));
}

static bool fails_now(const Inquiry *inquiry, NodeId condition)
{
    return engine_evaluator(inquiry->engine)->values[condition] != VALUE_Y;
}

/* Returns whether any of the symbol's guards passes the test. */
static bool cite_guards_if(Inquiry *inquiry, SymbolId symbol, bool (*test)(const Inquiry *, NodeId))
{
    const Rulebase *rulebase = inquiry->rulebase;
    const Guard *guards = rulebase_details(rulebase)->guards.items;
    const uint32_t before = inquiry->reasons.count;
    index_each (entry, rulebase_entries_of(rulebase), symbol)
        for (uint32_t at = rulebase_caption(rulebase, *entry)->guard; at != NONE;
             at = guards[at].outer)
            if (test(inquiry, guards[at].condition))
                cite(inquiry, symbol, "needs", guards[at].text, guards[at].place);
    return inquiry->reasons.count > before;
}

static void cite_guards(Inquiry *inquiry, SymbolId symbol)
{
    if (!cite_guards_if(inquiry, symbol, bears_on_it))
        cite_guards_if(inquiry, symbol, fails_now);
}

/* A default binds only what cannot be answered, and all that could switch a symbol on must fail. */
static bool clause_matters(const Inquiry *inquiry, const Clause *clause)
{
    const Engine *engine = inquiry->engine;
    const bool is_on = value_is_on(inquiry->rulebase->values, engine_value(engine, clause->symbol));
    if (clause->other != NONE)
        return inquiry->is_involved[clause->other] ||
               (!is_on && bears_on_it(inquiry, clause->condition));
    return clause->kind != CLAUSE_DEFAULT ||
           !(rulebase_symbol(inquiry->rulebase, clause->symbol)->flags & SYMBOL_QUESTION) ||
           (is_on && !engine_is_visible(engine, clause->symbol));
}

static void cite_clauses(Inquiry *inquiry, SymbolId symbol)
{
    static const char *const verbs[CLAUSE_KIND_COUNT] = {[CLAUSE_DEFAULT] = "has the default",
                                                         [CLAUSE_FORMULA] = "is derived from",
                                                         [CLAUSE_RANGE] = "is kept within",
                                                         [CLAUSE_SELECT] = "is selected by",
                                                         [CLAUSE_IMPLY] = "is implied by"};
    const Clauses clauses = rulebase_clauses(inquiry->rulebase, symbol);
    array_each (const Clause, clause, &clauses)
        if (verbs[clause->kind] && clause_matters(inquiry, clause))
            cite(inquiry, symbol, verbs[clause->kind], clause->text, clause->place);
}

static void cite_entry(Inquiry *inquiry, SymbolId symbol, const char *fact, EntryId entry)
{
    const Rulebase *rulebase = inquiry->rulebase;
    add_reason(inquiry,
               string_format(inquiry->arena, "%s %s", rulebase_symbol_name(rulebase, symbol), fact),
               entry == NONE
                   ? NOWHERE
                   : rulebase_position(rulebase, rulebase_caption(rulebase, entry)->place));
}

/* A formula is made of many rules. Cites those that name other symbols of the contradiction. */
static void cite_formula(Inquiry *inquiry, SymbolId id)
{
    const Symbol *symbol = rulebase_symbol(inquiry->rulebase, id);
    const EntryId choice = rulebase_choice_of(inquiry->rulebase, id);
    if (!(symbol->flags & SYMBOL_QUESTION) && symbol->entry != NONE)
        cite_entry(inquiry, id, "is not a question", symbol->entry);
    cite_guards(inquiry, id);
    cite_clauses(inquiry, id);
    if (choice != NONE)
        cite_entry(inquiry, id, "is in a choice that takes one member", choice);
    const NodeId trits = inquiry->rulebase->heading.trits;
    if (symbol->type == TYPE_TRIT && bears_on_it(inquiry, trits))
        cite_entry(inquiry, id, "can be m only while trits are on", symbol->entry);
    if (inquiry->reasons.count == 0)
        cite_entry(inquiry, id, "is bound by its definition", symbol->entry);
}

static void cite_party(Inquiry *inquiry, const Party *party)
{
    const Request *setting = party->setting;
    if (party->kind == PARTY_VISIBILITY) {
        cite_guards(inquiry, setting->symbol);
    } else if (party->kind == PARTY_SETTING) {
        if (setting->origin.source)
            add_reason(inquiry,
                       rulebase_setting(inquiry->rulebase->arena, inquiry->rulebase,
                                        setting->symbol, setting->value),
                       setting->origin);
    } else if (party->rule.kind == CONFLICT_INEFFECTIVE) {
        cite_formula(inquiry, party->rule.index);
    } else {
        const Reason rule = reason_of_conflict(inquiry->engine, inquiry->arena, party->rule);
        add_reason(inquiry, rule.text, rule.position);
    }
}

Reasons contradiction_explain(Arena *arena, const SatLibrary *library, const Engine *engine,
                              const Requests *settings)
{
    const Rulebase *rulebase = engine_rulebase(engine);
    Inquiry inquiry = {arena,
                       engine,
                       rulebase,
                       walker_create(arena, rulebase),
                       .is_involved = arena_new(arena, bool, rulebase->symbols.count),
                       .reasons = {.arena = arena}};
    Encoding *encoding = encoding_create(arena, engine, (EncodingOptions){settings, true});
    for (int with_hearsay = 0; with_hearsay <= 1 && inquiry.parties.count == 0; with_hearsay++) {
        list_parties(&inquiry, encoding, settings, with_hearsay);
        keep_the_guilty(&inquiry, library, encoding->circuit);
    }
    array_each (const Party, party, &inquiry.parties)
        mark_involved(&inquiry, party);
    array_each (const Party, party, &inquiry.parties)
        cite_party(&inquiry, party);
    return inquiry.reasons;
}
