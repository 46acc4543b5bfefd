#include "interpreter/loading/minimal.h"

#include "common/model/suppose.h"
#include "common/model/untyped.h"
#include "interpreter/loading/losses.h"

/*
 * Whether a saved file can have an answer for the symbol that counts. A hidden default that is on
 * must not have one, since that would put it into the header; unless the base has put it there.
 */
static bool can_matter(const Engine *engine, const Engine *base, SymbolId symbol)
{
    if (!engine_enforces_answer(engine, symbol))
        return engine_heeds_answer(engine, symbol) && engine_is_saved(engine, symbol);
    return engine_is_visible(engine, symbol) || engine_value(engine, symbol) == VALUE_N ||
           engine_is_set(engine, symbol) || engine_answer(base, symbol);
}

/* Whether switching another member of its choice on will switch this symbol off anyway. */
static bool is_displaced(const Engine *engine, SymbolId symbol)
{
    return engine_value(engine, symbol) == VALUE_N &&
           rulebase_choice_of(engine_rulebase(engine), symbol) != NONE;
}

/* Optional data that is on with the value 0 reads as 0, as it does when off, but is defined. */
static bool is_switched_otherwise(const Engine *engine, SymbolId symbol, Value other)
{
    const Rulebase *rulebase = engine_rulebase(engine);
    const Binding *binding = engine_binding(engine, symbol);
    return rulebase_symbol(rulebase, symbol)->flags & SYMBOL_OPTIONAL && binding &&
           untyped_is_true(rulebase->values, binding->value) !=
               untyped_is_true(rulebase->values, other);
}

static bool differs_from_base(const Engine *engine, SymbolId symbol, Value in_base)
{
    if (is_switched_otherwise(engine, symbol, in_base))
        return true;
    if (is_displaced(engine, symbol) || engine_has_value(engine, symbol, in_base))
        return false;
    return suppose_own_value(engine_evaluator(engine), symbol, in_base) !=
           engine_value(engine, symbol);
}

/*
 * A gated symbol needs its answer just when it is visible and differs from its default, or from
 * what its answer in the base would make it.
 */
static void choose_gated(const Engine *engine, const Engine *base, bool *chosen)
{
    const Rulebase *rulebase = engine_rulebase(engine);
    for (SymbolId id = 0; id < rulebase->symbols.count; id++) {
        if (!engine_is_gated(engine, id) || !can_matter(engine, base, id))
            continue;
        const Binding *binding = engine_binding(engine, id);
        const Binding *in_base = engine_binding(base, id);
        const Value fallback = engine_node_value(engine, rulebase_symbol(rulebase, id)->fallback);
        if (in_base && in_base->cause == CAUSE_ANSWER && in_base->occasion == OCCASION_LOAD)
            chosen[id] = differs_from_base(engine, id, in_base->value);
        else if (!binding || binding->cause == CAUSE_ANSWER)
            chosen[id] =
                engine_value(engine, id) != fallback || is_switched_otherwise(engine, id, fallback);
    }
}

static void load_bases(Engine *trial, Arena *arena, const Record *record)
{
    array_each (LoadedFile *const, file, &record->files) {
        if ((*file)->use != LOAD_BASE)
            continue;
        engine_begin(trial);
        array_each (const Line, line, &(*file)->lines)
            if (line_is_answer(line))
                engine_set(trial, line_as_request(line));
        if (losses_check(trial, arena).is_accepted)
            engine_commit(trial);
        else
            engine_roll_back(trial);
    }
    engine_forget_steps(trial);
}

/* The others are answered in turn on a fresh engine, skipping what has come right by then. */
static void choose_in_turn(Engine *trial, const Engine *engine, bool *chosen)
{
    const Rulebase *rulebase = engine_rulebase(engine);
    for (SymbolId id = 0; id < rulebase->symbols.count; id++) {
        const Value value = engine_value(engine, id);
        if (!can_matter(engine, trial, id) || engine_is_gated(engine, id) ||
            engine_value(trial, id) == value || is_displaced(engine, id))
            continue;
        chosen[id] = true;
        engine_try(trial, (Request){.symbol = id, .value = value, .kind = REQUEST_ANSWER});
    }
}

/* A hidden value is saved only if it is set, so even a default can need its answer. */
static bool comes_out_wrong(const Engine *trial, const Engine *engine, SymbolId symbol)
{
    const Value value = engine_value(engine, symbol);
    if (value != engine_value(trial, symbol))
        return true;
    if (!engine_enforces_answer(engine, symbol) || value == VALUE_N ||
        engine_is_visible(engine, symbol))
        return false;
    return engine_is_set(engine, symbol) && !engine_is_set(trial, symbol);
}

/* An inferred value is saved as such, and is then weaker than an answer. */
static void load_line(Engine *trial, const Engine *engine, SymbolId symbol)
{
    static const Source file = {.name = "the minimal file"};
    const Position origin = {.source = &file};
    const Binding *binding = engine_binding(engine, symbol);
    const bool is_inferred =
        binding && (binding->cause == CAUSE_GOAL || binding->cause == CAUSE_RECALLED);
    engine_recall(trial, symbol, is_inferred ? binding->value : NONE, origin);
    if (!is_inferred)
        engine_set(trial, (Request){symbol, engine_value(engine, symbol), .origin = origin,
                                    .is_line = true});
}

/*
 * Loads the chosen answers as a file would be, and chooses whatever comes out wrong. If that is
 * only what was chosen already, it takes everything that a whole saved file would have.
 */
static bool add_mismatched_answers(Arena *arena, Engine *trial, const Engine *engine, bool *chosen)
{
    const Rulebase *rulebase = engine_rulebase(engine);
    engine_begin(trial);
    for (SymbolId id = 0; id < rulebase->symbols.count; id++)
        if (chosen[id])
            load_line(trial, engine, id);
    losses_check(trial, arena);
    bool found = false;
    bool is_wrong = false;
    for (SymbolId id = 0; id < rulebase->symbols.count; id++) {
        if (!comes_out_wrong(trial, engine, id))
            continue;
        is_wrong |= can_matter(engine, trial, id) || engine_enforces_answer(engine, id);
        found |= !chosen[id] && can_matter(engine, trial, id);
        chosen[id] |= can_matter(engine, trial, id);
    }
    for (SymbolId id = 0; id < rulebase->symbols.count && is_wrong && !found; id++)
        chosen[id] = can_matter(engine, trial, id);
    engine_roll_back(trial);
    return found;
}

/* Looks for chosen lines that can go, in one part of the rulebase. */
typedef struct {
    Arena *arena;
    Engine *trial;
    const Engine *engine;
    bool *chosen;
    const Index *symbols;
    uint32_t part;
    uint64_t effort_left; /* in symbols loaded and compared */
} Shrinker;

enum { FEW_LINES = 64, SHRINKING_EFFORT = 4000000, LOADS_BESIDES = 32 };

static bool load_part(Shrinker *shrinker)
{
    engine_begin(shrinker->trial);
    index_each (symbol, shrinker->symbols, shrinker->part) {
        shrinker->effort_left -= shrinker->effort_left > 0;
        if (shrinker->chosen[*symbol])
            load_line(shrinker->trial, shrinker->engine, *symbol);
    }
    const uint32_t *starts = shrinker->symbols->starts + shrinker->part;
    if (starts[1] - starts[0] > FEW_LINES) /* a search for fewer losses could be long */
        return engine_check(shrinker->trial);
    return losses_check(shrinker->trial, shrinker->arena).is_accepted;
}

static bool part_comes_back(Shrinker *shrinker)
{
    bool is_right = load_part(shrinker);
    index_each (symbol, shrinker->symbols, shrinker->part)
        is_right = is_right && !comes_out_wrong(shrinker->trial, shrinker->engine, *symbol);
    engine_roll_back(shrinker->trial);
    return is_right;
}

/* Drops the lines all at once if it can, and else by halves. Returns whether it dropped any. */
static bool drop_lines(Shrinker *shrinker, const SymbolId *lines, uint32_t count)
{
    if (count == 0 || shrinker->effort_left == 0)
        return false;
    for (uint32_t at = 0; at < count; at++)
        shrinker->chosen[lines[at]] = false;
    if (part_comes_back(shrinker))
        return true;
    for (uint32_t at = 0; at < count; at++)
        shrinker->chosen[lines[at]] = true;
    if (count == 1)
        return false;
    const bool dropped_later = drop_lines(shrinker, lines + count / 2, count - count / 2);
    return drop_lines(shrinker, lines, count / 2) || dropped_later;
}

/* Without its line, a value can come only from the base, from its default, or from a rule. */
static Indices list_doubtful_lines(Shrinker *shrinker)
{
    Indices lines = {0};
    index_each (symbol, shrinker->symbols, shrinker->part)
        if (shrinker->chosen[*symbol] && engine_enforces_answer(shrinker->engine, *symbol))
            array_push(shrinker->arena, &lines, *symbol);
    if (lines.count <= FEW_LINES)
        return lines;
    load_part(shrinker);
    uint32_t kept = 0;
    array_each (const SymbolId, symbol, &lines) {
        const Value value = engine_value(shrinker->engine, *symbol);
        if (value == engine_value_before(shrinker->trial, *symbol) ||
            value == suppose_own_value(engine_evaluator(shrinker->trial), *symbol, NONE) ||
            engine_needs_answer(shrinker->trial, *symbol))
            lines.items[kept++] = *symbol;
    }
    lines.count = kept;
    engine_roll_back(shrinker->trial);
    return lines;
}

/* Returns false if it has run out of effort in some part. */
static bool shrink(Arena *arena, Engine *trial, const Engine *engine, bool *chosen)
{
    bool is_any_enforced = false;
    for (SymbolId id = 0; id < engine_rulebase(engine)->symbols.count; id++)
        is_any_enforced |= chosen[id] && engine_enforces_answer(engine, id);
    if (!is_any_enforced)
        return true;
    const Parts *parts = engine_parts(trial);
    bool is_complete = true;
    for (uint32_t part = 0; part < parts->count; part++) {
        const uint64_t size = parts->symbols.starts[part + 1] - parts->symbols.starts[part];
        Shrinker shrinker = {arena,
                             trial,
                             engine,
                             NULL,
                             &parts->symbols,
                             part,
                             SHRINKING_EFFORT + LOADS_BESIDES * size};
        shrinker.chosen = chosen;
        Indices lines;
        do
            lines = list_doubtful_lines(&shrinker);
        while (drop_lines(&shrinker, lines.items, lines.count));
        is_complete &= shrinker.effort_left > 0;
    }
    return is_complete;
}

Minimal minimal_answers(Arena *arena, const Engine *engine, const Record *record)
{
    bool *chosen = arena_new(arena, bool, engine_rulebase(engine)->symbols.count);
    Arena *scratch = arena_child(arena);
    Engine *trial = engine_create(scratch, engine_rulebase(engine), false);
    load_bases(trial, scratch, record);
    choose_gated(engine, trial, chosen);
    choose_in_turn(trial, engine, chosen);
    engine_join_steps(trial, 0);
    engine_undo(trial);
    while (add_mismatched_answers(scratch, trial, engine, chosen))
        continue;
    const bool is_least = shrink(scratch, trial, engine, chosen);
    arena_free(scratch);
    return (Minimal){chosen, is_least};
}
