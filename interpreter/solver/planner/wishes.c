#include "interpreter/solver/planner/wishes.h"

typedef struct {
    Arena *arena;
    Encoding *encoding;
    const Stakes *stakes;
    bool is_repair;
    bool *is_set; /* by symbol: it is among the settings */
    WishTiers tiers;
} Wisher;

static void begin_tier(Wisher *wisher)
{
    array_push(wisher->arena, &wisher->tiers, (Literals){0});
}

static void wish(Wisher *wisher, Literal literal)
{
    if (literal != LITERAL_TRUE)
        array_push(wisher->arena, &array_last(&wisher->tiers), literal);
}

/* An unmet dependency that is there already is for a repair to mend, not for any other plan. */
static void wish_broken_rules_mended(Wisher *wisher)
{
    begin_tier(wisher);
    array_each (const Rule, rule, &wisher->encoding->rules)
        if (!literal_holds_at_rest(rule->holds) && (!rule->is_advisory || wisher->is_repair))
            wish(wisher, rule->holds);
}

static void wish_stakes_kept(Wisher *wisher)
{
    array_each (const Tier, tier, &wisher->stakes->tiers) {
        begin_tier(wisher);
        array_each (const Request, value, &tier->values)
            wish(wisher, encoding_has_value(wisher->encoding, value->symbol, value->value));
        wish(wisher, encoding_has_values(wisher->encoding, &tier->joint));
    }
}

/* That a literal stays as it is at rest. */
static Literal unmoved(Literal literal)
{
    return literal_holds_at_rest(literal) ? literal : literal_not(literal);
}

/* A choice passes on from a pick that becomes hidden, so to keep one takes an answer too. */
static Literal is_not_set_in_hiding(const Wisher *wisher, SymbolId symbol)
{
    const Encoding *encoding = wisher->encoding;
    if (!engine_enforces_answer(wisher->encoding->engine, symbol))
        return LITERAL_TRUE;
    const Binding *binding = engine_binding(wisher->encoding->engine, symbol);
    const bool is_pick = binding && binding->cause == CAUSE_PICK;
    const Term term = encoding_symbol(encoding, symbol);
    const Literal is_set =
        circuit_and(encoding->circuit, is_pick ? LITERAL_TRUE : encoding->answered[symbol],
                    term.count == 0 ? term.on : LITERAL_TRUE);
    return circuit_implies(encoding->circuit, is_set, encoding_is_visible(encoding, symbol));
}

static Literal is_unanswered(const Wisher *wisher, SymbolId symbol)
{
    return literal_not(wisher->encoding->answered[symbol]);
}

static Literal is_unchanged(const Wisher *wisher, SymbolId symbol)
{
    Circuit *circuit = wisher->encoding->circuit;
    const Term term = encoding_symbol(wisher->encoding, symbol);
    Literal stays = circuit_and(circuit, unmoved(term.on), unmoved(term.full));
    array_each (const Case, each, &term)
        if (literal_holds_at_rest(each->when))
            stays = each->when;
    return stays;
}

static Literal is_untouched(const Wisher *wisher, SymbolId symbol)
{
    if (rulebase_symbol(wisher->encoding->rulebase, symbol)->flags & SYMBOL_ANONYMOUS)
        return is_unanswered(wisher, symbol);
    return circuit_and(wisher->encoding->circuit, is_unchanged(wisher, symbol),
                       is_unanswered(wisher, symbol));
}

/* A person names the member that is wanted, not the others. Where m will do, y changes more. */
static Literal is_as_a_person_would(const Wisher *wisher, SymbolId symbol)
{
    const Encoding *encoding = wisher->encoding;
    const Term term = encoding_symbol(encoding, symbol);
    if (term.on != term.full)
        return literal_holds_at_rest(term.full) ? term.on : literal_not(term.full);
    if (rulebase_choice_of(encoding->rulebase, symbol) != NONE)
        return circuit_implies(encoding->circuit, encoding->answered[symbol], term.on);
    return LITERAL_TRUE;
}

static void wish_of_each_symbol(Wisher *wisher, Literal (*wish_of)(const Wisher *, SymbolId))
{
    begin_tier(wisher);
    for (SymbolId symbol = 0; symbol < wisher->encoding->rulebase->symbols.count; symbol++)
        if (!wisher->is_set[symbol])
            wish(wisher, wish_of(wisher, symbol));
}

WishTiers wishes_list(Arena *arena, Encoding *encoding, const Aim *aim, const Stakes *stakes)
{
    Wisher wisher = {arena, encoding, stakes, aim->settings.count == 0,
                     .is_set = arena_new(arena, bool, encoding->rulebase->symbols.count)};
    array_each (const Request, setting, &aim->settings)
        wisher.is_set[setting->symbol] = true;
    wish_broken_rules_mended(&wisher);
    wish_stakes_kept(&wisher);
    wish_of_each_symbol(&wisher, is_not_set_in_hiding);
    wish_of_each_symbol(&wisher, is_untouched);
    wish_of_each_symbol(&wisher, is_unanswered);
    wish_of_each_symbol(&wisher, is_as_a_person_would);
    array_each (const Literal, passes, &encoding->passes_candidate)
        wish(&wisher, literal_not(*passes));
    return wisher.tiers;
}
