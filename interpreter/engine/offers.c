#include "interpreter/engine/offers.h"

#include "interpreter/engine/attempt.h"
#include "interpreter/engine/backtrack.h"
#include "interpreter/engine/blame.h"

#include <stdlib.h>

/* Offers that were dropped early are given another chance, each at the cost of a whole attempt. */
enum { MOST_SECOND_CHANCES = 32 };

/* A conflict that outlasts so many drops is a count, and may need thousands. */
enum { MOST_SINGLE_DROPS = 32 };

static bool can_be_dropped(const Request *request)
{
    return request->kind == REQUEST_OFFER && !request->is_insisted_on;
}

/* A symbol's own offer, even if something has covered it; or NULL. */
static Request *offer_for(const Engine *engine, uint32_t symbol)
{
    if (symbol >= engine->rulebase->symbols.count || !engine_request_for(engine, symbol))
        return NULL;
    Request *request = &engine->requests.items[engine->request_of[symbol]];
    return can_be_dropped(request) && engine->journal.latest[symbol] != NONE &&
                   engine->journal.latest[symbol] >= engine->start.bindings
               ? request
               : NULL;
}

/* The offer that a symbol's present binding comes from, or else the one that it covers; or NULL. */
static Request *offer_behind(const Engine *engine, SymbolId symbol)
{
    if (!is_newly_bound(engine, symbol))
        return NULL;
    Request *offer = offer_for(engine, top_of(engine, symbol)->owner);
    return offer ? offer : offer_for(engine, symbol);
}

/*
 * The highest goes first. Offers that change something go before those that do not, and a number or
 * string before a switch. Then the later goes, since a saved file starts with what is most
 * fundamental. The low half is the offer's place among the requests.
 */
static uint64_t rank_of(const Engine *engine, const Request *offer)
{
    const uint64_t changes = offer->value != engine_value_before(engine, offer->symbol);
    const uint64_t is_data = !value_is_trit(offer->value);
    return changes << 33 | is_data << 32 | (uint64_t)(offer - engine->requests.items);
}

static bool goes_before(const Engine *engine, const Request *a, const Request *b)
{
    return rank_of(engine, a) > rank_of(engine, b);
}

/* The offer to drop for a conflict. NULL if there is none, or if one was dropped just now. */
static Request *find_culprit(const Engine *engine, Arena *scratch, Conflict conflict)
{
    const Indices symbols = blame_symbols(engine, scratch, conflict, false);
    Request *culprit = NULL;
    array_each (const SymbolId, symbol, &symbols) {
        Request *offer = offer_behind(engine, *symbol);
        if (offer && offer->dropped_for.kind != CONFLICT_NONE)
            return NULL;
        if (offer && (!culprit || goes_before(engine, offer, culprit)))
            culprit = offer;
    }
    return culprit;
}

/* A conflict that only backing out has exposed can be blamed on nothing but a changed answer. */
static Request *any_changed_offer(const Engine *engine)
{
    Request *culprit = NULL;
    array_each (Request, request, &engine->requests)
        if (can_be_dropped(request) && request->dropped_for.kind == CONFLICT_NONE &&
            (!culprit || goes_before(engine, request, culprit)))
            culprit = request;
    return culprit;
}

static void drop(Engine *engine, Arena *scratch, Request *offer, Conflict conflict,
                 Indices *dropped)
{
    if (!offer)
        return;
    offer->dropped_for = conflict;
    array_push(scratch, dropped, (uint32_t)(offer - engine->requests.items));
}

static int compare_ranks(const void *a, const void *b)
{
    return (*(const uint64_t *)a < *(const uint64_t *)b) -
           (*(const uint64_t *)a > *(const uint64_t *)b);
}

/* The places of the offers behind a conflict, in the order in which they would be dropped. */
static Indices list_suspects(const Engine *engine, Arena *scratch, Conflict conflict)
{
    const Indices symbols = blame_symbols(engine, scratch, conflict, false);
    ARRAY(uint64_t) ranks = {0};
    array_each (const SymbolId, symbol, &symbols) {
        const Request *offer = offer_behind(engine, *symbol);
        if (offer && offer->dropped_for.kind == CONFLICT_NONE)
            array_push(scratch, &ranks, rank_of(engine, offer));
    }
    if (ranks.count > 1)
        qsort(ranks.items, ranks.count, sizeof *ranks.items, compare_ranks);
    Indices suspects = {0};
    array_each (const uint64_t, rank, &ranks)
        if (rank == ranks.items || *rank != rank[-1])
            array_push(scratch, &suspects, (uint32_t)*rank);
    return suspects;
}

static void attempt_without_first(Engine *engine, const Indices *suspects, uint32_t count,
                                  Conflict conflict)
{
    for (uint32_t at = 0; at < suspects->count; at++)
        engine->requests.items[suspects->items[at]].dropped_for =
            at < count ? conflict : (Conflict){CONFLICT_NONE, 0};
    backtrack_over_picks(engine);
}

/* Finds by halving how many offers it takes to end a conflict, and drops all but the last. */
static void drop_many(Engine *engine, Arena *scratch, Conflict conflict, Indices *dropped)
{
    const Indices suspects = list_suspects(engine, scratch, conflict);
    uint32_t too_few = 0;
    for (uint32_t enough = suspects.count; too_few + 1 < enough;) {
        const uint32_t middle = too_few + (enough - too_few) / 2;
        attempt_without_first(engine, &suspects, middle, conflict);
        *(conflicts_include(&engine->refusal, conflict) ? &too_few : &enough) = middle;
    }
    attempt_without_first(engine, &suspects, too_few, conflict);
    for (uint32_t at = 0; at < too_few; at++)
        array_push(scratch, dropped, suspects.items[at]);
}

static void give_second_chances(Engine *engine, const Indices *dropped)
{
    if (dropped->count < 2 || dropped->count > MOST_SECOND_CHANCES)
        return;
    array_each (const uint32_t, at, dropped) {
        Request *offer = &engine->requests.items[*at];
        const Conflict reason = offer->dropped_for;
        offer->dropped_for.kind = CONFLICT_NONE;
        backtrack_over_picks(engine);
        if (engine->refusal.count > 0)
            offer->dropped_for = reason;
    }
    if (engine->refusal.count > 0)
        backtrack_over_picks(engine);
}

static void drop_until_accepted(Engine *engine, Arena *scratch, LastResort last_resort,
                                Indices *dropped)
{
    for (uint32_t streak = 0; engine->refusal.count > 0;) {
        const uint32_t before = dropped->count;
        const Conflict first = engine->refusal.items[0];
        array_each (const Conflict, conflict, &engine->refusal)
            drop(engine, scratch, find_culprit(engine, scratch, *conflict), *conflict, dropped);
        if (dropped->count == before &&
            (last_resort == LAST_RESORT_ANY ||
             (last_resort == LAST_RESORT_AFFORDABLE && attempt_is_affordable(engine))))
            drop(engine, scratch, any_changed_offer(engine), first, dropped);
        if (dropped->count == before)
            return;
        backtrack_over_picks(engine);
        streak = conflicts_include(&engine->refusal, first) ? streak + 1 : 0;
        if (streak == MOST_SINGLE_DROPS)
            drop_many(engine, scratch, first, dropped);
    }
}

void offers_give_way(Engine *engine, LastResort last_resort)
{
    if (engine->refusal.count == 0)
        return;
    Arena *scratch = arena_child(engine->arena);
    Indices dropped = {0};
    drop_until_accepted(engine, scratch, last_resort, &dropped);
    if (engine->refusal.count == 0) {
        give_second_chances(engine, &dropped);
        /* The attempt that succeeded may not succeed again, with less effort left. */
        drop_until_accepted(engine, scratch, last_resort, &dropped);
    }
    arena_free(scratch);
}
