#include "interpreter/engine/minimal.h"

static bool is_question(const Rulebase *rulebase, SymbolId symbol)
{
    return rulebase_symbol(rulebase, symbol)->flags & SYMBOL_QUESTION;
}

/* A gated symbol needs an answer just when it is visible and differs from its default. */
static void choose_gated(const Engine *engine, bool *chosen)
{
    const Rulebase *rulebase = engine_rulebase(engine);
    for (SymbolId id = 0; id < rulebase->symbols.count; id++) {
        const Symbol *symbol = rulebase_symbol(rulebase, id);
        chosen[id] = symbol->flags & SYMBOL_GATED && engine_is_visible(engine, id) &&
                     engine_value(engine, id) != engine_evaluator(engine)->values[symbol->fallback];
    }
}

/* Whether switching another member of its choice on will switch this symbol off anyway. */
static bool is_displaced(const Engine *engine, SymbolId symbol)
{
    const Binding *binding = engine_binding(engine, symbol);
    return (binding && binding->cause == CAUSE_EXCLUSION) ||
           (engine_value(engine, symbol) == VALUE_N &&
            rulebase_choice_of(engine_rulebase(engine), symbol) != NONE);
}

/* The others are answered in turn on a fresh engine, skipping what has come right by then. */
static void choose_in_turn(Engine *trial, const Engine *engine, bool *chosen)
{
    const Rulebase *rulebase = engine_rulebase(engine);
    for (SymbolId id = 0; id < rulebase->symbols.count; id++) {
        const Value value = engine_value(engine, id);
        if (!is_question(rulebase, id) || rulebase_symbol(rulebase, id)->flags & SYMBOL_GATED ||
            engine_value(trial, id) == value || is_displaced(engine, id))
            continue;
        chosen[id] = true;
        engine_try(trial, (Request){.symbol = id, .value = value, .stance = STANCE_ANSWER});
    }
}

/* Loads the chosen answers as a file would be, and chooses whatever comes out wrong. */
static bool choose_stragglers(Engine *trial, const Engine *engine, bool *chosen)
{
    const Rulebase *rulebase = engine_rulebase(engine);
    engine_begin(trial);
    for (SymbolId id = 0; id < rulebase->symbols.count; id++)
        if (chosen[id])
            engine_set(trial, (Request){.symbol = id, .value = engine_value(engine, id)});
    engine_check(trial);
    bool found = false;
    for (SymbolId id = 0; id < rulebase->symbols.count; id++) {
        const bool can_matter = is_question(rulebase, id) && !chosen[id] &&
                                (!(rulebase_symbol(rulebase, id)->flags & SYMBOL_GATED) ||
                                 engine_is_visible(engine, id));
        if (can_matter && engine_value(trial, id) != engine_value(engine, id))
            found = chosen[id] = true;
    }
    engine_roll_back(trial);
    return found;
}

const bool *minimal_answers(Arena *arena, const Engine *engine)
{
    const Rulebase *rulebase = engine_rulebase(engine);
    bool *chosen = arena_new(arena, bool, rulebase->symbols.count);
    Arena *scratch = arena_child(arena);
    Engine *trial = engine_create(scratch, rulebase, false);
    choose_gated(engine, chosen);
    choose_in_turn(trial, engine, chosen);
    engine_join_steps(trial, 0);
    engine_undo(trial);
    while (choose_stragglers(trial, engine, chosen))
        continue;
    arena_free(scratch);
    return chosen;
}
