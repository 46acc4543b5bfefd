#include "interpreter/engine/search.h"

#include "interpreter/engine/attempt.h"
#include "interpreter/engine/blame.h"
#include "interpreter/engine/state.h"

enum { MOST_ASSUMPTIONS = 200, MOST_GUESSES = 16 };

/* The first conflict that an assumption could help with. Goals have a search of their own. */
static const Conflict *first_conflict(const Engine *engine)
{
    array_each (const Conflict, conflict, &engine->task.conflicts) {
        const RuleId rule = rule_of_conflict(engine->rulebase, *conflict);
        if (rule == NONE || rule_kind(engine->rulebase, rule) != RULE_GOAL)
            return conflict;
    }
    return NULL;
}

static bool is_assumed(const Assumptions *assumptions, SymbolId symbol, Value value)
{
    array_each (const Assumption, assumption, assumptions)
        if (assumption->symbol == symbol && assumption->value == value)
            return true;
    return false;
}

static bool is_guessed(const Engine *engine, SymbolId symbol)
{
    array_each (const Assumption, assumption, &engine->task.assumptions)
        if (assumption->symbol == symbol && assumption->value != NONE)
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
    walker_start(engine->walker, NODE_N);
    walker_add_rule(engine->walker, rule_of_conflict(engine->rulebase, guess.conflict));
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

/* Choices later in the menus give way first, as the earlier ones are the more fundamental. */
static void add_pick(Arena *arena, Assumption pass, Assumptions *options)
{
    array_push(arena, options, pass);
    Assumption *at = &array_last(options);
    for (; at > options->items && at[-1].choice < pass.choice; at--)
        *at = at[-1];
    *at = pass;
}

static void list_picks(const Engine *engine, Arena *arena, Conflict conflict, bool only_new,
                       Assumptions *options)
{
    const Indices symbols = blame_symbols(engine, arena, conflict, BLAME_ALL);
    array_each (const SymbolId, symbol, &symbols) {
        const Binding *pick = journal_find(&engine->journal, *symbol, CAUSE_PICK);
        if (pick && (!only_new || state_base_value(engine, *symbol) == VALUE_N))
            add_pick(arena, (Assumption){*symbol, NONE, pick->rule, conflict}, options);
    }
}

/* Any configuration that obeys the rule differs from this one in a question behind it. */
static void list_guesses(const Engine *engine, Arena *arena, Conflict conflict,
                         Assumptions *options)
{
    if (rule_of_conflict(engine->rulebase, conflict) == NONE)
        return;
    const Indices symbols = blame_symbols(engine, arena, conflict, BLAME_ALL);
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
    list_picks(engine, arena, conflict, false, options);
}

static void list_new_picks(const Engine *engine, Arena *arena, Conflict conflict, Assumptions *list)
{
    list_picks(engine, arena, conflict, true, list);
}

static bool has_come_and_gone(const Engine *engine, const Binding *binding)
{
    if (binding->is_live || binding->rule == NONE || binding->cause == CAUSE_PICK)
        return false;
    return firmness_of(engine, binding->symbol) < FIRMNESS_OFFERED &&
           state_turns(engine, binding->rule) > 1 && !is_guessed(engine, binding->symbol);
}

/* What takes away its own support may still be needed, most likely if it keeps an old value. */
static void list_oscillations_and_picks(const Engine *engine, Arena *arena, Conflict conflict,
                                        Assumptions *options)
{
    const RuleId rule = rule_of_conflict(engine->rulebase, conflict);
    const BindingId end = engine->journal.bindings.count;
    for (int keeps = 1; keeps >= 0 && rule != NONE && state_is_out_of_turns(engine, rule); keeps--)
        for (BindingId id = engine->task.start.bindings; id < end; id++) {
            const Binding *gone = journal_binding(&engine->journal, id);
            if (has_come_and_gone(engine, gone) &&
                (gone->value == state_base_value(engine, gone->symbol)) == keeps)
                add_guess(engine, arena, (Assumption){gone->symbol, gone->value, NONE, conflict},
                          options);
        }
    list_picks(engine, arena, conflict, false, options);
}

typedef void OptionLister(const Engine *engine, Arena *arena, Conflict conflict,
                          Assumptions *options);

typedef struct {
    Engine *engine;
    Arena *arena;
    OptionLister *list_options;
    uint32_t most_depth;
    bool is_too_deep;   /* somewhere, it would have gone on beyond that */
    Assumptions barred; /* tried on a level above, so that trying them again would find no more */
    Assumptions best;   /* of the attempt with the fewest conflicts */
    uint32_t fewest;
} Search;

void search_repeat(Engine *engine, const Assumptions *assumptions, bool may_keep_released)
{
    array_copy(engine->arena, &engine->task.assumptions, assumptions);
    engine->task.may_keep_released = may_keep_released;
    attempt_task(engine);
}

/* The engine holds an attempt that has failed. Returns whether it now holds one that has not. */
static bool descend(Search *search)
{
    Engine *engine = search->engine;
    Task *task = &engine->task;
    const Conflict *conflict = first_conflict(engine);
    if (!conflict)
        return true;
    if (task->conflicts.count < search->fewest) {
        search->fewest = task->conflicts.count;
        array_copy(search->arena, &search->best, &task->assumptions);
    }
    Arena *arena = arena_child(search->arena);
    Assumptions options = {0};
    search->list_options(engine, arena, *conflict, &options);
    const bool may_go_on = task->assumptions.count < search->most_depth;
    search->is_too_deep |= options.count > 0 && !may_go_on;
    const uint32_t barred = search->barred.count;
    bool is_found = false;
    for (uint32_t at = 0; at < options.count && may_go_on && !is_found; at++) {
        const Assumption option = options.items[at];
        task->is_cut_short |= task->effort_left == 0;
        if (task->effort_left == 0 || is_assumed(&search->barred, option.symbol, option.value))
            continue;
        array_push(engine->arena, &task->assumptions, option);
        attempt_task(engine);
        is_found = descend(search);
        task->assumptions.count -= !is_found;
        array_push(search->arena, &search->barred, option);
    }
    search->barred.count = barred;
    arena_free(arena);
    return is_found;
}

typedef enum { SEARCH_FOUND, SEARCH_FAILED, SEARCH_TOO_DEEP } SearchResult;

/* Starts from the plain attempt. Failing, it returns to that, or with `settles` to the best. */
static SearchResult run(Engine *engine, OptionLister *list_options, uint32_t most_depth,
                        bool settles)
{
    Search search = {engine, arena_child(engine->arena), list_options, most_depth,
                     .fewest = UINT32_MAX};
    const uint32_t plain_attempt = engine->attempt;
    const bool is_found = descend(&search);
    if (!is_found && engine->attempt != plain_attempt)
        search_repeat(engine, settles ? &search.best : &(Assumptions){0},
                      engine->task.may_keep_released);
    arena_free(search.arena);
    if (is_found)
        return SEARCH_FOUND;
    return search.is_too_deep ? SEARCH_TOO_DEEP : SEARCH_FAILED;
}

/* Searching ever deeper finds the fewest guesses that will do. */
static SearchResult guess_at_start(Engine *engine)
{
    SearchResult result = SEARCH_TOO_DEEP;
    attempt_grant_effort(engine);
    for (uint32_t depth = 1; depth <= MOST_GUESSES && result == SEARCH_TOO_DEEP; depth++)
        result = run(engine, list_guesses, depth, false);
    return result;
}

/* A side effect that has lost its cause stays only if the choices that have just picked need it. */
void search_task(Engine *engine)
{
    Task *task = &engine->task;
    task->assumptions.count = 0;
    task->may_keep_released = false;
    attempt_task(engine);
    if (first_conflict(engine) && task->wants_released &&
        run(engine, list_new_picks, MOST_ASSUMPTIONS, false) != SEARCH_FOUND) {
        task->may_keep_released = true;
        attempt_task(engine);
    }
    if (!first_conflict(engine))
        return;
    const bool starts = task->occasion == OCCASION_START;
    SearchResult result = run(engine, list_oscillations_and_picks, MOST_ASSUMPTIONS, !starts);
    if (result != SEARCH_FOUND && starts)
        result = guess_at_start(engine);
    task->is_cut_short |= result == SEARCH_TOO_DEEP;
}
