#include "interpreter/session/minimal.h"

/* Whether a saved file can have an answer for the symbol that counts. */
static bool can_matter(const Engine *engine, SymbolId symbol)
{
    return engine_is_saved(engine, symbol) && engine_heeds_answer(engine, symbol);
}

/* A gated symbol needs its answer just when it is visible and differs from its default. */
static void choose_gated(const Engine *engine, bool *chosen)
{
    const Rulebase *rulebase = engine_rulebase(engine);
    for (SymbolId id = 0; id < rulebase->symbols.count; id++) {
        const Symbol *symbol = rulebase_symbol(rulebase, id);
        const Binding *binding = engine_binding(engine, id);
        chosen[id] = engine_is_gated(engine, id) && engine_is_visible(engine, id) &&
                     (!binding || binding->cause == CAUSE_ANSWER) &&
                     engine_value(engine, id) != engine_node_value(engine, symbol->fallback);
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
        if (!can_matter(engine, id) || engine_is_gated(engine, id) ||
            engine_value(trial, id) == value || is_displaced(engine, id))
            continue;
        chosen[id] = true;
        engine_try(trial, (Request){.symbol = id, .value = value, .stance = STANCE_ANSWER});
    }
}

/*
 * Loads the chosen answers as a file would be, and chooses whatever comes out wrong. If that is
 * only what was chosen already, it takes everything that a whole saved file would have.
 */
static bool choose_stragglers(Engine *trial, const Engine *engine, bool *chosen)
{
    const Rulebase *rulebase = engine_rulebase(engine);
    engine_begin(trial);
    for (SymbolId id = 0; id < rulebase->symbols.count; id++)
        if (chosen[id])
            engine_set(trial, (Request){.symbol = id, .value = engine_value(engine, id)});
    engine_check(trial);
    bool found = false;
    bool is_wrong = false;
    for (SymbolId id = 0; id < rulebase->symbols.count; id++) {
        if (!can_matter(engine, id) || engine_value(trial, id) == engine_value(engine, id))
            continue;
        is_wrong = true;
        found |= !chosen[id];
        chosen[id] = true;
    }
    for (SymbolId id = 0; id < rulebase->symbols.count && is_wrong && !found; id++)
        chosen[id] = can_matter(engine, id);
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
