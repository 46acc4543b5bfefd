#include "interpreter/check/prover/obstacles.h"

#include "interpreter/reasons/clauses.h"

/* Of the entries, and of the clauses. */
enum { MOST_CITED = 4 };

typedef struct {
    const Explainer *explainer;
    Prover *prover;
    SymbolId symbol;
    Reasons reasons;
} Inquest;

/* The new reason, which is valid until the next is added. */
static Reason *add(Inquest *inquest, ReasonKind kind)
{
    array_push(inquest->explainer->arena, &inquest->reasons,
               reason_about(kind, inquest->symbol, VALUE_N, NOWHERE));
    return &array_last(&inquest->reasons);
}

static Literal holds(const Inquest *inquest, NodeId node)
{
    return inquest->prover->encoding->nodes[node].on;
}

static bool is_among(Literal literal, const Literals *literals)
{
    array_each (const Literal, each, literals)
        if (*each == literal)
            return true;
    return false;
}

/* Cites the fewest guards of an entry that cannot hold together, if there are any. */
static void cite_guards(Inquest *inquest, EntryId entry)
{
    const Rulebase *rulebase = inquest->explainer->rulebase;
    const Guard *guards = rulebase_details(rulebase)->guards.items;
    const uint32_t innermost = rulebase_caption(rulebase, entry)->guard;
    Literals conditions = {0};
    for (uint32_t at = innermost; at != NONE; at = guards[at].outer)
        array_push(inquest->explainer->arena, &conditions, holds(inquest, guards[at].condition));
    Literal never = LITERAL_FALSE;
    if (is_among(never, &conditions))
        conditions = (Literals){&never, 1, 1};
    else if (!prover_excludes(inquest->prover, inquest->explainer->arena, &conditions))
        return;
    uint32_t cited = 0;
    for (uint32_t at = innermost; at != NONE && cited < conditions.count; at = guards[at].outer) {
        if (!is_among(holds(inquest, guards[at].condition), &conditions))
            continue;
        ReasonKind kind = REASON_OBSTACLE;
        if (++cited == conditions.count)
            kind = cited == 1 ? REASON_NEVER_HOLDS : REASON_NEVER_TOGETHER;
        cite_guard(inquest->explainer, &guards[at], add(inquest, kind));
    }
}

/* As the symbol is dead, no select of it can apply. Returns how many clauses could set it. */
static uint32_t cite_clauses(Inquest *inquest, bool with_defaults)
{
    const Clauses clauses = rulebase_clauses(inquest->explainer->rulebase, inquest->symbol);
    uint32_t count = 0;
    array_each (const Clause, clause, &clauses) {
        const bool is_own = clause->kind == CLAUSE_DEFAULT || clause->kind == CLAUSE_FORMULA;
        const bool counts = clause->kind == CLAUSE_SELECT ||
                            (with_defaults && (is_own || clause->kind == CLAUSE_IMPLY));
        if (counts && ++count <= MOST_CITED)
            cite_clause(inquest->explainer, clause, add(inquest, REASON_NEVER_SETS));
    }
    if (count > MOST_CITED)
        add(inquest, REASON_OTHERS_NEVER_SET);
    return count;
}

Reasons obstacles_explain(const Explainer *explainer, Prover *prover, const Claim *claim)
{
    Inquest inquest = {explainer, prover, .symbol = claim->symbol};
    const Rulebase *rulebase = explainer->rulebase;
    uint32_t entries = 0;
    index_each (each, rulebase_entries_of(rulebase), claim->symbol)
        if (++entries <= MOST_CITED)
            cite_guards(&inquest, *each);

    const Position definition = claim_position(rulebase, claim);
    const bool is_question = engine_is_question(explainer->engine, claim->symbol);
    const bool is_switch = type_is_logical(rulebase_symbol(rulebase, claim->symbol)->type);
    /* Defaults matter only where neither an answer nor a guard explains it. */
    const bool rests_on_clauses = !is_question && inquest.reasons.count == 0;
    const uint32_t setters = is_switch ? cite_clauses(&inquest, rests_on_clauses) : 0;
    if (is_switch && rests_on_clauses && setters == 0)
        add(&inquest, REASON_NOTHING_SETS)->place = definition;

    const Conflicts rules = prover_blame_rules(prover, explainer->arena, claim->evidence.literal);
    array_each (const Conflict, rule, &rules)
        cite_conflict(explainer, *rule, add(&inquest, REASON_OBSTACLE));
    if (inquest.reasons.count == 0) {
        const bool is_member = rulebase_choice_of(rulebase, claim->symbol) != NONE;
        Reason *reason = add(&inquest, REASON_OBSTACLE);
        reason->rule.kind = is_member ? CITES_MEMBERSHIP : CITES_DEFINITION;
        reason->rule.symbol = claim->symbol;
        reason->place = definition;
    }
    return inquest.reasons;
}
