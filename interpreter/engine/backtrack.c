#include "interpreter/engine/backtrack.h"

#include "interpreter/engine/attempt.h"
#include "interpreter/engine/blame.h"
#include "interpreter/engine/deduce/deduce.h"

enum { MOST_ASSUMPTIONS = 64, MOST_GUESSES = 16 };

/* The first conflict that an assumption could help with. Goals have a search of their own. */
static const Conflict *first_conflict(const Engine *engine)
{
    array_each (const Conflict, conflict, &engine->refusal) {
        const RuleId rule = rule_of_conflict(engine->rulebase, *conflict);
        if (rule == NONE || rule_kind(engine->rulebase, rule) != RULE_GOAL)
            return conflict;
    }
    return NULL;
}

/* Choices later in the menus give way first, as the earlier ones are the more fundamental. */
static void list_picks(const Engine *engine, Arena *arena, Conflict conflict, Assumptions *options)
{
    const Indices symbols = blame_symbols(engine, arena, conflict, true);
    array_each (const SymbolId, symbol, &symbols) {
        const Binding *pick = deduce_pick_of(engine, *symbol);
        if (!pick)
            continue;
        array_push(arena, options, (Assumption){*symbol, NONE, pick->rule, conflict});
        for (Assumption *at = &array_last(options);
             at > options->items && at[-1].choice < at->choice; at--) {
            const Assumption earlier = at[-1];
            at[-1] = *at;
            *at = earlier;
        }
    }
}

static bool is_assumed(const Assumptions *assumptions, SymbolId symbol, Value value)
{
    array_each (const Assumption, assumption, assumptions)
        if (assumption->symbol == symbol && assumption->value == value)
            return true;
    return false;
}

static void add_guess(const Engine *engine, Arena *arena, Assumption guess, Assumptions *options)
{
    if (!value_is_fault(guess.value) && guess.value != engine_value(engine, guess.symbol) &&
        !is_assumed(options, guess.symbol, guess.value))
        array_push(arena, options, guess);
}

/*
 * A number or a string tries what the conflict compares anything with, and what lies beside that.
 * It may be guessed again, as the next conflict can suggest a value that this one does not.
 */
static void list_data_guesses(const Engine *engine, Arena *arena, Assumption guess,
                              Assumptions *options)
{
    Values *values = engine->rulebase->values;
    const Value one = value_of_number(values, (Number){1, false});
    const DatumKind kind = value_datum(values, engine_value(engine, guess.symbol)).kind;
    const RuleId rule = rule_of_conflict(engine->rulebase, guess.conflict);
    Indices inputs = {0};
    deduce_list_inputs(engine, rule, arena, &inputs);
    walker_start(engine->walker, NODE_N);
    array_each (const NodeId, input, &inputs)
        walker_add(engine->walker, *input);
    for (NodeId id; (id = walker_next(engine->walker)) != NONE;) {
        const Value value = engine_node_value(engine, id);
        walker_add_operands(engine->walker, id);
        if (value_datum(values, value).kind != kind)
            continue;
        const Value near[] = {value, operator_apply(values, OP_ADD, value, one, 0),
                              operator_apply(values, OP_SUBTRACT, value, one, 0)};
        for (size_t at = 0; at < COUNT_OF(near); at++) {
            guess.value = near[at];
            add_guess(engine, arena, guess, options);
        }
    }
}

static bool is_guessed(const Engine *engine, SymbolId symbol)
{
    array_each (const Assumption, assumption, &engine->assumptions)
        if (assumption->symbol == symbol && assumption->value != NONE)
            return true;
    return false;
}

/* Any configuration that obeys the rule differs from this one in a question behind it. */
static void list_guesses(const Engine *engine, Arena *arena, Conflict conflict,
                         Assumptions *options)
{
    if (rule_of_conflict(engine->rulebase, conflict) == NONE)
        return;
    const Indices symbols = blame_symbols(engine, arena, conflict, true);
    array_each (const SymbolId, symbol, &symbols) {
        Assumption guess = {*symbol, VALUE_N, NONE, conflict};
        if (!engine_enforces_answer(engine, *symbol))
            continue;
        if (!value_is_trit(engine_value(engine, *symbol))) {
            list_data_guesses(engine, arena, guess, options);
            continue;
        }
        for (; guess.value <= VALUE_Y && !is_guessed(engine, *symbol); guess.value++)
            if (guess.value != VALUE_M || engine_allows_m(engine, *symbol))
                add_guess(engine, arena, guess, options);
    }
}

typedef struct {
    Engine *engine;
    void (*list_options)(const Engine *, Arena *, Conflict, Assumptions *);
    uint32_t most_depth;
    bool is_cut_short;  /* somewhere, by that depth */
    Assumptions barred; /* tried on a level above, so that trying them again would find no more */
} Backtracker;

/* The engine holds an attempt that has failed. Returns whether it now holds one that has not. */
static bool search(Backtracker *backtracker, Arena *parent)
{
    Engine *engine = backtracker->engine;
    const Conflict *conflict = first_conflict(engine);
    if (!conflict)
        return true;
    if (engine->assumptions.count == backtracker->most_depth) {
        backtracker->is_cut_short = true;
        return false;
    }
    Arena *arena = arena_child(parent);
    Assumptions options = {0};
    backtracker->list_options(engine, arena, *conflict, &options);
    const uint32_t barred = backtracker->barred.count;
    bool is_found = false;
    for (uint32_t at = 0; at < options.count && !is_found && attempt_is_affordable(engine); at++) {
        const Assumption option = options.items[at];
        if (is_assumed(&backtracker->barred, option.symbol, option.value))
            continue;
        array_push(engine->arena, &engine->assumptions, option);
        attempt_requests(engine);
        is_found = search(backtracker, parent);
        engine->assumptions.count -= !is_found;
        array_push(parent, &backtracker->barred, option);
    }
    backtracker->barred.count = barred;
    arena_free(arena);
    return is_found;
}

/* Leaves the plain attempt in the engine if it fails. */
static bool search_from_plain(Backtracker *backtracker)
{
    Engine *engine = backtracker->engine;
    Arena *arena = arena_child(engine->arena);
    const uint64_t effort = engine->effort;
    backtracker->is_cut_short = false;
    backtracker->barred = (Assumptions){0};
    const bool is_found = search(backtracker, arena);
    arena_free(arena);
    if (!is_found && engine->effort != effort)
        attempt_requests(engine);
    return is_found;
}

void backtrack_over_picks(Engine *engine)
{
    engine->assumptions.count = 0;
    attempt_requests(engine);
    if (engine->refusal.count > 0 && !engine->as_is)
        search_from_plain(&(Backtracker){engine, list_picks, .most_depth = MOST_ASSUMPTIONS});
}

/* Searching ever deeper finds the fewest guesses that will do. */
void backtrack_over_defaults(Engine *engine)
{
    backtrack_over_picks(engine);
    Backtracker backtracker = {engine, list_guesses, .is_cut_short = !engine->as_is};
    attempt_renew_effort(engine);
    while (first_conflict(engine) && backtracker.is_cut_short &&
           backtracker.most_depth++ < MOST_GUESSES)
        search_from_plain(&backtracker);
}
