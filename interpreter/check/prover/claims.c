#include "interpreter/check/prover/claims.h"

#include "common/model/walker.h"

/* Neighbours stay together, since a model that settles one often settles the next. */
enum { SYMBOLS_DEALT_AT_ONCE = 32 };

typedef struct {
    Encoding *encoding;
    const ClaimScope *scope;
    const Rulebase *rulebase;
    bool *is_deducible; /* by symbol: a rule may switch it on */
    bool *has_advice;   /* by symbol: an unmet dependency of it earns a warning */
    Claims claims;
} Lister;

static void add(Lister *lister, Claim claim)
{
    const Clauses clauses = rulebase_clauses(lister->rulebase, claim.symbol);
    const uint64_t clause = claim.clause ? (uint64_t)(claim.clause - clauses.items) : 0;
    claim.order = (uint64_t)claim.kind << 60 | (uint64_t)claim.symbol << 30 | clause;
    array_push(lister->encoding->arena, &lister->claims, claim);
}

static bool is_in_share(const Lister *lister, SymbolId id)
{
    const ClaimScope *scope = lister->scope;
    return scope->shares <= 1 || id / SYMBOLS_DEALT_AT_ONCE % scope->shares == scope->share;
}

static Literal holds(const Lister *lister, NodeId node)
{
    return lister->encoding->nodes[node].on;
}

/* A switch is alive when it is on; a number or a text when it is asked for, saved or on. */
static Literal is_alive(const Lister *lister, SymbolId id)
{
    const Symbol *symbol = rulebase_symbol(lister->rulebase, id);
    Circuit *circuit = lister->encoding->circuit;
    if (type_is_logical(symbol->type))
        return holds(lister, symbol->value);
    if (!(symbol->flags & SYMBOL_QUESTION))
        return LITERAL_TRUE;
    return circuit_or(circuit, holds(lister, symbol->visible), holds(lister, symbol->saved));
}

static Fact fact_of_life(const Lister *lister, SymbolId id)
{
    return (Fact){FACT_ALIVE, is_alive(lister, id)};
}

static void claim_reachable(Lister *lister, SymbolId id)
{
    const Symbol *symbol = rulebase_symbol(lister->rulebase, id);
    Encoding *encoding = lister->encoding;
    const Literal is_not_set_hidden =
        circuit_implies(encoding->circuit, encoding->answered[id], holds(lister, symbol->visible));
    const Literal is_reached =
        circuit_and(encoding->circuit, is_alive(lister, id), is_not_set_hidden);
    add(lister, (Claim){FINDING_DEAD, id, .fault = "can be on only if it is set while it is hidden",
                        .evidence = {FACT_ALIVE_UNLESS_SET_HIDDEN, is_reached},
                        .premise = fact_of_life(lister, id), .can_clear = true});
}

static const char *fault_of_dead(const Rulebase *rulebase, SymbolId id)
{
    if (!type_is_logical(rulebase_symbol(rulebase, id)->type))
        return "can never be asked for or saved";
    return rulebase_choice_of(rulebase, id) != NONE ? "can never be chosen" : "can never be on";
}

static void claim_alive(Lister *lister, SymbolId id)
{
    const bool is_switch = type_is_logical(rulebase_symbol(lister->rulebase, id)->type);
    /* A question that heeds an answer while hidden is as good as dead if nothing else helps it. */
    const bool needs_view = is_switch && engine_enforces_answer(lister->encoding->engine, id) &&
                            !lister->is_deducible[id];
    add(lister, (Claim){FINDING_DEAD, id, .fault = fault_of_dead(lister->rulebase, id),
                        .evidence = fact_of_life(lister, id), .premise = FACT_TRUE,
                        .can_clear = !needs_view});
    if (needs_view)
        claim_reachable(lister, id);
}

static void claim_optional(Lister *lister, SymbolId id)
{
    const Symbol *symbol = rulebase_symbol(lister->rulebase, id);
    if (!(symbol->flags & SYMBOL_QUESTION) || !type_is_logical(symbol->type))
        return;
    const Literal visible = holds(lister, symbol->visible);
    const Literal off = literal_not(holds(lister, symbol->value));
    const char *fault = rulebase_choice_of(lister->rulebase, id) != NONE
                            ? "is the only member that can be chosen whenever it is shown"
                            : "looks optional, but is on whenever it is shown";
    const Literal is_declined = circuit_and(lister->encoding->circuit, visible, off);
    add(lister,
        (Claim){FINDING_FORCED, id, .fault = fault, .evidence = {FACT_SHOWN_AND_OFF, is_declined},
                .premise = {FACT_SHOWN, visible}, .can_clear = true});
}

/*
 * Where selects heed dependencies, nothing warns of them, and `depends on m` is the way to pass a
 * select on as m. That is no mistake.
 */
static bool is_capped_on_purpose(const Lister *lister, const Clause *select)
{
    const Term limit = lister->encoding->nodes[select->limit];
    return !lister->has_advice[select->symbol] && limit.full == LITERAL_FALSE;
}

/* One symbol may have thousands of selects, so these are dealt out by the selector. */
static void claim_selects_met(Lister *lister, SymbolId id)
{
    Encoding *encoding = lister->encoding;
    const Clauses clauses = rulebase_clauses(lister->rulebase, id);
    array_each (const Clause, clause, &clauses) {
        if (clause->kind != CLAUSE_SELECT || clause->other == NONE ||
            !is_in_share(lister, clause->other) || is_capped_on_purpose(lister, clause))
            continue;
        const Literal is_met = encoding_compare(
            encoding, OP_AT_MOST, encoding->nodes[clause->value], encoding->nodes[clause->limit]);
        if (is_met != LITERAL_TRUE)
            add(lister,
                (Claim){FINDING_UNMET, id, clause, "can be selected beyond its dependencies",
                        .evidence = {FACT_SELECT_UNMET, literal_not(is_met)},
                        .premise = FACT_TRUE});
    }
}

/* Whether the symbol is as its default would have it. Of a switch, only on or off counts. */
static Literal follows(const Lister *lister, const Clause *clause)
{
    Encoding *encoding = lister->encoding;
    const Term value = encoding_symbol(encoding, clause->symbol);
    const Term wished = encoding->nodes[clause->value];
    if (value.count == 0 && wished.count == 0)
        return circuit_same(encoding->circuit, value.on, wished.on);
    /* Data of mixed types may be converted on its way, so nothing is claimed of its value. */
    if (!type_is_numeric(rulebase_symbol(lister->rulebase, clause->symbol)->type))
        return LITERAL_TRUE;
    return encoding_compare(encoding, OP_EQUAL, value, wished);
}

static void claim_defaults_apply(Lister *lister, SymbolId id)
{
    Circuit *circuit = lister->encoding->circuit;
    const Clauses clauses = rulebase_clauses(lister->rulebase, id);
    Literal none_earlier = LITERAL_TRUE;
    array_each (const Clause, clause, &clauses) {
        if (clause->kind != CLAUSE_DEFAULT)
            continue;
        const Literal condition = holds(lister, clause->condition);
        const Literal is_first = circuit_and(circuit, none_earlier, condition);
        const Literal applies = circuit_and(circuit, is_first, follows(lister, clause));
        const Fact alive = fact_of_life(lister, id);
        add(lister, (Claim){FINDING_DEFAULT, id, clause, "can never take its default",
                            .evidence = {FACT_DEFAULT_TAKEN, applies}, .premise = alive,
                            .can_clear = true});
        none_earlier = circuit_and(circuit, none_earlier, literal_not(condition));
    }
}

Position claim_position(const Rulebase *rulebase, const Claim *claim)
{
    const EntryId entry = rulebase_symbol(rulebase, claim->symbol)->entry;
    if (claim->clause)
        return rulebase_position(rulebase, claim->clause->place);
    if (entry != NONE)
        return rulebase_position(rulebase, rulebase_caption(rulebase, entry)->place);
    const Clauses clauses = rulebase_clauses(rulebase, claim->symbol);
    return clauses.count > 0 ? rulebase_position(rulebase, clauses.items[0].place) : NOWHERE;
}

static bool *find_deducible(Arena *arena, const Rulebase *rulebase)
{
    bool *is_deducible = arena_new(arena, bool, rulebase->symbols.count);
    Walker *walker = walker_create(arena, rulebase);
    walker_start(walker, NODE_N);
    array_each (const Constraint, constraint, &rulebase->constraints)
        walker_add(walker, constraint->condition);
    array_each (const Link, link, &rulebase->links)
        walker_add(walker, rulebase_symbol(rulebase, link->ancestor)->value);
    for (NodeId id; (id = walker_next(walker)) != NONE;) {
        const Node *node = &rulebase->nodes.items[id];
        if (node->op == OP_ANSWER)
            is_deducible[node_subject(node)] = true;
        else
            walker_add_operands(walker, id);
    }
    return is_deducible;
}

static bool *find_advised(Arena *arena, const Rulebase *rulebase)
{
    bool *has_advice = arena_new(arena, bool, rulebase->symbols.count);
    array_each (const Constraint, constraint, &rulebase->constraints)
        if (constraint->kind == CONSTRAINT_ADVISORY && constraint->symbol != NONE)
            has_advice[constraint->symbol] = true;
    return has_advice;
}

Claims claims_list(Encoding *encoding, const ClaimScope *scope)
{
    static void (*const makers[FINDING_KIND_COUNT])(Lister *, SymbolId) = {
        [FINDING_DEAD] = claim_alive,
        [FINDING_FORCED] = claim_optional,
        [FINDING_UNMET] = claim_selects_met,
        [FINDING_DEFAULT] = claim_defaults_apply};
    const Rulebase *rulebase = encoding->rulebase;
    Lister lister = {encoding, scope, rulebase, find_deducible(encoding->arena, rulebase),
                     .has_advice = find_advised(encoding->arena, rulebase)};
    for (FindingKind kind = 0; kind < FINDING_KIND_COUNT; kind++) {
        if (!scope->wanted[kind] || !makers[kind])
            continue;
        for (SymbolId id = 0; id < rulebase->symbols.count; id++) {
            const bool is_ours = kind == FINDING_UNMET || is_in_share(&lister, id);
            if (is_ours && !(rulebase_symbol(rulebase, id)->flags & SYMBOL_ANONYMOUS))
                makers[kind](&lister, id);
        }
    }
    return lister.claims;
}
