#include "interpreter/check/prover/neighbourhood.h"

#include "interpreter/solver/sat/optimize.h"

#include <float.h>

/* Whatever passes one of these is left to the search of the whole. */
enum { MOST_CONFLICTS = 100, MOST_GATES_OF_LITERAL = 128, MOST_RULES = 32 };

static void list_rules(Index *rules_of, const void *context)
{
    const Neighbourhood *neighbourhood = context;
    for (uint32_t at = 0; at < neighbourhood->encoding->rules.count; at++) {
        const Rule *rule = &neighbourhood->encoding->rules.items[at];
        excerpt_clear(neighbourhood->excerpt);
        if (!rule->is_advisory &&
            excerpt_take(neighbourhood->excerpt, rule->holds, MOST_GATES_OF_LITERAL))
            array_each (const SymbolId, symbol, &neighbourhood->excerpt->symbols)
                index_add(rules_of, *symbol, at);
    }
}

Neighbourhood *neighbourhood_create(Arena *arena, const SatLibrary *library,
                                    const Encoding *encoding)
{
    const uint32_t symbols = encoding->rulebase->symbols.count;
    Neighbourhood *neighbourhood = arena_new(arena, Neighbourhood, 1);
    *neighbourhood = (Neighbourhood){library, encoding, .excerpt = excerpt_create(arena, encoding)};
    index_build(arena, &neighbourhood->rules_of, symbols, list_rules, neighbourhood);
    neighbourhood->has_rules = neighbourhood->rules_of.starts[symbols] > 0;
    return neighbourhood;
}

/* A solver for a copy of the excerpt. */
static Optimizer start_solver(const Neighbourhood *neighbourhood, Arena *arena)
{
    Circuit *circuit = excerpt_copy(neighbourhood->excerpt, arena);
    Sat *sat = sat_create(arena, neighbourhood->library, circuit);
    sat_stop_at(sat, DBL_MAX);
    sat_stop_after(sat, MOST_CONFLICTS);
    return (Optimizer){arena, circuit, sat};
}

/* Guessing */

static Literal is_answered(const Excerpt *excerpt, SymbolId symbol)
{
    return excerpt_literal(excerpt, excerpt->encoding->answered[symbol]);
}

/* A model of the copy with the fewest answers, or NULL. */
static const Lanes *find_model(const Neighbourhood *neighbourhood, Arena *arena, Literal literal)
{
    const Excerpt *excerpt = neighbourhood->excerpt;
    const Optimizer solver = start_solver(neighbourhood, arena);
    sat_require(solver.sat, excerpt_literal(excerpt, literal));
    sat_require(solver.sat,
                literal_not(excerpt_literal(excerpt, excerpt->encoding->terms.relaxed)));
    if (sat_solve(solver.sat, &(Literals){0}) != VERDICT_POSSIBLE)
        return NULL;
    Literals wishes = {0};
    array_each (const SymbolId, symbol, &excerpt->symbols)
        array_push(arena, &wishes, literal_not(is_answered(excerpt, *symbol)));
    return optimize_count(&solver, &wishes, USUAL_PATIENCE) == VERDICT_POSSIBLE
               ? sat_model(solver.sat)
               : NULL;
}

static Value read_answer(const Excerpt *excerpt, SymbolId symbol, const Lanes *model)
{
    const Term answer = excerpt->encoding->answers[symbol];
    array_each (const Case, each, &answer)
        if (model_holds(model, excerpt_literal(excerpt, each->when)))
            return each->candidate.sample;
    const Term trit =
        term_of_trit(excerpt_literal(excerpt, answer.on), excerpt_literal(excerpt, answer.full));
    return term_read(&trit, model);
}

Guess neighbourhood_guess(Neighbourhood *neighbourhood, Arena *arena, Literal literal,
                          uint32_t most_gates)
{
    Excerpt *excerpt = neighbourhood->excerpt;
    excerpt_clear(excerpt);
    Guess guess = {.saw_all = excerpt_take(excerpt, literal, most_gates)};
    guess.is_exact =
        guess.saw_all && !excerpt->is_met[literal_gate(excerpt->encoding->terms.relaxed)];
    Arena *scratch = arena_child(arena);
    const Lanes *model = find_model(neighbourhood, scratch, literal);
    guess.is_found = model != NULL;
    array_each (const SymbolId, symbol, &excerpt->symbols)
        if (model && model_holds(model, is_answered(excerpt, *symbol)))
            array_push(
                arena, &guess.answers,
                (Request){*symbol, read_answer(excerpt, *symbol, model), .kind = REQUEST_ANSWER});
    arena_free(scratch);
    return guess;
}

/* Refuting */

static bool is_among(uint32_t wanted, const Indices *items)
{
    array_each (const uint32_t, item, items)
        if (*item == wanted)
            return true;
    return false;
}

/* Takes the rules that read the answers in the excerpt, then those that read theirs, and so on. */
static Indices take_rules(const Neighbourhood *neighbourhood, Arena *arena)
{
    Excerpt *excerpt = neighbourhood->excerpt;
    Indices rules = {0};
    for (uint32_t at = 0; at < excerpt->symbols.count; at++) {
        const SymbolId symbol = excerpt->symbols.items[at];
        index_each (rule, &neighbourhood->rules_of, symbol) {
            if (rules.count == MOST_RULES)
                return rules;
            if (is_among(*rule, &rules))
                continue;
            heap_push(arena, &rules, *rule);
            excerpt_take(excerpt, excerpt->encoding->rules.items[*rule].holds, UINT32_MAX);
        }
    }
    return rules;
}

/* Strikes a literal of the copy off a list, so that it is counted once. Returns if it was there. */
static bool strike_off(Literals *list, Literal literal)
{
    array_each (Literal, item, list) {
        if (*item == literal) {
            *item = array_pop(list);
            return true;
        }
    }
    return false;
}

Core neighbourhood_refute(Neighbourhood *neighbourhood, Arena *arena, const Literals *literals)
{
    Excerpt *excerpt = neighbourhood->excerpt;
    const Rule *all_rules = neighbourhood->encoding->rules.items;
    Core core = {0};
    excerpt_clear(excerpt);
    array_each (const Literal, literal, literals)
        if (!excerpt_take(excerpt, *literal, MOST_GATES_OF_LITERAL))
            return core;

    Arena *scratch = arena_child(arena);
    Indices rules = take_rules(neighbourhood, scratch);
    const Optimizer solver = start_solver(neighbourhood, scratch);
    Literals needed = {0};
    array_each (const Literal, literal, literals)
        array_push(scratch, &needed, excerpt_literal(excerpt, *literal));
    array_each (const uint32_t, rule, &rules)
        array_push(scratch, &needed, excerpt_literal(excerpt, all_rules[*rule].holds));
    core.is_found = sat_solve(solver.sat, &needed) == VERDICT_IMPOSSIBLE;
    if (core.is_found) {
        optimize_blame(&solver, &needed);
        array_each (const Literal, literal, literals)
            if (strike_off(&needed, excerpt_literal(excerpt, *literal)))
                array_push(arena, &core.literals, *literal);
        while (rules.count > 0) {
            const uint32_t rule = heap_pop(&rules);
            if (strike_off(&needed, excerpt_literal(excerpt, all_rules[rule].holds)))
                array_push(arena, &core.rules, rule);
        }
    }
    arena_free(scratch);
    return core;
}
