#include "interpreter/engine/losses.h"

#include "interpreter/engine/attempt.h"
#include "interpreter/engine/backtrack.h"
#include "interpreter/engine/offers.h"

enum { MOST_DEPTH = 24, MOST_SUSPECTS = 8 };

/* Compared field by field, so that a choice is never given up for any number of other lines. */
typedef struct {
    uint32_t choice_lines;
    uint32_t lines;
    uint32_t first_choice_line; /* the later the better: a file starts with its foundations */
} Loss;

/* A line that is dropped from the start, though it could hold. */
typedef struct {
    uint32_t line;
    Conflict reason;
} Sacrifice;

typedef ARRAY(Sacrifice) Sacrifices;

typedef struct {
    Engine *engine;
    Arena *arena;
    Indices insisted;  /* requests, by their place */
    bool *is_given_up; /* by request: the search is past the outcomes that keep it */
    Loss least;
    Indices best;           /* what was insisted on for that loss */
    LastResort best_resort; /* and with which last resort */
    Sacrifices best_sacrifices;
    LastResort last_resort;
    Sacrifices sacrifices;
    Conflict *troubles; /* by request: the last thing that it gave way to, in any attempt */
    bool has_improved;
} Minimizer;

static bool is_less(Loss a, Loss b)
{
    if (a.choice_lines != b.choice_lines)
        return a.choice_lines < b.choice_lines;
    return a.lines != b.lines ? a.lines < b.lines : a.first_choice_line > b.first_choice_line;
}

static Loss with_line(const Engine *engine, Loss loss, uint32_t at)
{
    loss.lines++;
    if (rulebase_choice_of(engine->rulebase, engine->requests.items[at].symbol) != NONE) {
        loss.choice_lines++;
        loss.first_choice_line = at < loss.first_choice_line ? at : loss.first_choice_line;
    }
    return loss;
}

/* Of two members of one choice, the later line wins, and the earlier counts for nothing. */
static bool is_superseded(const Engine *engine, const Request *request)
{
    const EntryId choice = rulebase_choice_of(engine->rulebase, request->symbol);
    if (choice == NONE || request->value == VALUE_N)
        return false;
    for (EntryId id = choice + 1; id < rulebase_entry(engine->rulebase, choice)->end; id++) {
        const Entry *entry = rulebase_entry(engine->rulebase, id);
        const Request *rival = entry->parent == choice && entry->symbol != NONE
                                   ? engine_request_for(engine, entry->symbol)
                                   : NULL;
        if (rival && rival > request && rival->value != VALUE_N)
            return true;
    }
    return false;
}

static bool is_lost(const Engine *engine, const Request *request)
{
    return request->kind == REQUEST_OFFER && engine_enforces_answer(engine, request->symbol) &&
           !engine_has_value(engine, request->symbol, request->value) &&
           !is_superseded(engine, request);
}

/* Lists the lines that the present attempt loses or has dropped in vain, and sums the loss. */
static Loss list_lost(const Engine *engine, Arena *arena, Indices *lost)
{
    Loss loss = {.first_choice_line = NONE};
    for (uint32_t at = 0; at < engine->requests.count; at++) {
        const Request *line = &engine->requests.items[at];
        if (is_lost(engine, line))
            loss = with_line(engine, loss, at);
        if (is_lost(engine, line) ||
            (engine->refusal.count > 0 && line->dropped_for.kind != CONFLICT_NONE))
            array_push(arena, lost, at);
    }
    return loss;
}

/* Returns whether the lines all hold. Conflicts may remain, for insisting on more to mend. */
static bool attempt_insisting(Engine *engine, const Indices *lines, LastResort last_resort,
                              const Sacrifices *sacrifices)
{
    array_each (Request, request, &engine->requests) {
        request->is_insisted_on = false;
        request->dropped_for.kind = CONFLICT_NONE;
    }
    array_each (const uint32_t, at, lines)
        engine->requests.items[*at].is_insisted_on = true;
    array_each (const Sacrifice, sacrifice, sacrifices)
        engine->requests.items[sacrifice->line].dropped_for = sacrifice->reason;
    backtrack_over_picks(engine);
    offers_give_way(engine, lines->count == 0 ? LAST_RESORT_ANY : last_resort);
    bool holds = true;
    array_each (const uint32_t, at, lines)
        holds &= !is_lost(engine, &engine->requests.items[*at]);
    return holds;
}

/* The rule that a lost line has given way to, if any has. */
static Conflict cause_of_loss(const Engine *engine, const Request *line)
{
    const Binding *top = top_of(engine, line->symbol);
    const bool is_deduced = top && top->cause != CAUSE_ANSWER && top->cause != CAUSE_RECALLED;
    return line->dropped_for.kind == CONFLICT_NONE && is_deduced ? engine_rule_of(engine, top)
                                                                 : line->dropped_for;
}

static void note_troubles(const Minimizer *minimizer)
{
    const Engine *engine = minimizer->engine;
    for (uint32_t at = 0; at < engine->requests.count; at++) {
        const Request *line = &engine->requests.items[at];
        const Conflict cause =
            is_lost(engine, line) ? cause_of_loss(engine, line) : line->dropped_for;
        if (cause.kind != CONFLICT_NONE)
            minimizer->troubles[at] = cause;
    }
}

static void keep_as_best(Minimizer *minimizer, Loss loss)
{
    minimizer->least = loss;
    minimizer->best.count = 0;
    minimizer->best_resort = minimizer->last_resort;
    minimizer->best_sacrifices.count = 0;
    array_each (const Sacrifice, sacrifice, &minimizer->sacrifices)
        array_push(minimizer->arena, &minimizer->best_sacrifices, *sacrifice);
    minimizer->has_improved = true;
    array_each (const uint32_t, at, &minimizer->insisted)
        array_push(minimizer->arena, &minimizer->best, *at);
}

/*
 * Branch and bound, from the attempt in the engine. `certain` is what the lines that are given up
 * come to. It stops at the first improvement, so that independent conflicts are mended in turn.
 */
static void search(Minimizer *minimizer, Loss certain, uint32_t depth)
{
    Engine *engine = minimizer->engine;
    Indices lost = {0};
    Indices given_up = {0};
    const Loss loss = list_lost(engine, minimizer->arena, &lost);
    note_troubles(minimizer);
    if (engine->refusal.count == 0 && is_less(loss, minimizer->least))
        keep_as_best(minimizer, loss);
    for (uint32_t next = 0; next < lost.count && depth > 0 && !minimizer->has_improved &&
                            is_less(certain, minimizer->least) && attempt_is_affordable(engine);
         next++) {
        const uint32_t line = lost.items[next];
        if (minimizer->is_given_up[line])
            continue;
        array_push(minimizer->arena, &minimizer->insisted, line);
        if (!engine_is_frozen(engine, engine->requests.items[line].symbol) &&
            attempt_insisting(engine, &minimizer->insisted, minimizer->last_resort,
                              &minimizer->sacrifices))
            search(minimizer, certain, depth - 1);
        minimizer->insisted.count--;
        minimizer->is_given_up[line] = true;
        array_push(minimizer->arena, &given_up, line);
        certain = with_line(engine, certain, line);
    }
    array_each (const uint32_t, line, &given_up)
        minimizer->is_given_up[*line] = false;
}

/* Searches on from the lines of `start`, and returns whether that found a better outcome. */
static bool improve(Minimizer *minimizer, const Indices *start, uint32_t depth)
{
    minimizer->insisted.count = 0;
    minimizer->has_improved = false;
    array_each (const uint32_t, at, start)
        array_push(minimizer->arena, &minimizer->insisted, *at);
    if (!attempt_is_affordable(minimizer->engine))
        return false;
    attempt_insisting(minimizer->engine, &minimizer->insisted, minimizer->last_resort,
                      &minimizer->sacrifices);
    search(minimizer, (Loss){.first_choice_line = NONE}, depth);
    return minimizer->has_improved;
}

/* Single improvements come first: they are nearly all there is, and the effort is limited. */
static void improve_fully(Minimizer *minimizer)
{
    while (improve(minimizer, &minimizer->best, 1) || improve(minimizer, &(Indices){0}, MOST_DEPTH))
        continue;
}

/* Searches afresh without the lines that are to be sacrificed, and then empties that list. */
static void improve_without(Minimizer *minimizer)
{
    array_each (const Sacrifice, sacrifice, &minimizer->sacrifices)
        minimizer->is_given_up[sacrifice->line] = true;
    improve(minimizer, &(Indices){0}, MOST_DEPTH);
    while (minimizer->sacrifices.count > 0)
        minimizer->is_given_up[array_pop(&minimizer->sacrifices).line] = false;
}

/*
 * A line can stand in the way of a choice's lines though no conflict names it, as by keeping the
 * choice in view. So the search is repeated without each line that holds, or held before.
 */
static void try_sacrifices(Minimizer *minimizer)
{
    Engine *engine = minimizer->engine;
    attempt_renew_effort(engine);
    attempt_insisting(engine, &minimizer->best, minimizer->best_resort,
                      &minimizer->best_sacrifices);
    Indices held = {0};
    Conflict reason = {CONFLICT_NONE, 0};
    for (uint32_t at = 0; at < engine->requests.count; at++) {
        const Request *line = &engine->requests.items[at];
        if (is_lost(engine, line) && reason.kind == CONFLICT_NONE &&
            rulebase_choice_of(engine->rulebase, line->symbol) != NONE)
            reason = cause_of_loss(engine, line);
        if (line->kind == REQUEST_OFFER &&
            (!is_lost(engine, line) || line->value == engine_value_before(engine, line->symbol)))
            array_push(minimizer->arena, &held, at);
    }
    while (held.count > 0 && reason.kind != CONFLICT_NONE && attempt_is_affordable(engine)) {
        array_push(minimizer->arena, &minimizer->sacrifices, (Sacrifice){array_pop(&held), reason});
        improve_without(minimizer);
    }
}

/*
 * Deduction can go another way with a line than without it, even if the line holds in both. So
 * where only a few lines have ever been in trouble, each set of them is left out in turn.
 */
static void try_sets_of_sacrifices(Minimizer *minimizer)
{
    Engine *engine = minimizer->engine;
    Sacrifices suspects = {0};
    for (uint32_t at = 0; at < engine->requests.count; at++)
        if (minimizer->troubles[at].kind != CONFLICT_NONE)
            array_push(minimizer->arena, &suspects, (Sacrifice){at, minimizer->troubles[at]});
    if (suspects.count > MOST_SUSPECTS)
        return;
    attempt_renew_effort(engine);
    for (uint32_t set = 1; set < 1U << suspects.count && attempt_is_affordable(engine); set++) {
        for (uint32_t at = 0; at < suspects.count; at++)
            if (set >> at & 1)
                array_push(minimizer->arena, &minimizer->sacrifices, suspects.items[at]);
        improve_without(minimizer);
    }
}

void losses_minimize(Engine *engine)
{
    bool loses_any = false;
    array_each (const Request, request, &engine->requests)
        loses_any = loses_any || is_lost(engine, request);
    if (!loses_any || engine->requests.count == 1)
        return;
    Arena *arena = arena_child(engine->arena);
    Minimizer minimizer = {engine, arena,
                           .is_given_up = arena_new(arena, bool, engine->requests.count),
                           .troubles = arena_new(arena, Conflict, engine->requests.count),
                           .least = list_lost(engine, arena, &(Indices){0})};
    attempt_renew_effort(engine);
    improve_fully(&minimizer);
    minimizer.last_resort = LAST_RESORT_AFFORDABLE;
    improve_fully(&minimizer);
    if (minimizer.least.choice_lines > 0)
        try_sacrifices(&minimizer);
    if (minimizer.least.lines > 1 || minimizer.least.choice_lines > 0)
        try_sets_of_sacrifices(&minimizer);
    attempt_renew_effort(engine);
    attempt_insisting(engine, &minimizer.best, minimizer.best_resort, &minimizer.best_sacrifices);
    /* A search that ran out of effort may take another turn when it is repeated with more. */
    if (engine->refusal.count > 0)
        attempt_insisting(engine, &(Indices){0}, LAST_RESORT_ANY, &(Sacrifices){0});
    arena_free(arena);
}
