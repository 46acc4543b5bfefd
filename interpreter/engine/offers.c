#include "interpreter/engine/offers.h"

#include "interpreter/engine/attempt.h"
#include "interpreter/engine/backtrack.h"
#include "interpreter/engine/blame.h"

/* Offers that were dropped early are given another chance, each at the cost of a whole attempt. */
enum { MOST_SECOND_CHANCES = 32 };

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
 * Offers that change something go before those that do not, and a number or string before a
 * switch. Then the later goes, since a saved file starts with what is most fundamental.
 */
static bool goes_before(const Engine *engine, const Request *a, const Request *b)
{
    const bool a_changes = a->value != engine_value_before(engine, a->symbol);
    if (a_changes != (b->value != engine_value_before(engine, b->symbol)))
        return a_changes;
    return value_is_trit(a->value) == value_is_trit(b->value) ? a > b : !value_is_trit(a->value);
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

void offers_give_way(Engine *engine, LastResort last_resort)
{
    if (engine->refusal.count == 0)
        return;
    Arena *scratch = arena_child(engine->arena);
    Indices dropped = {0};
    while (engine->refusal.count > 0) {
        const uint32_t before = dropped.count;
        array_each (const Conflict, conflict, &engine->refusal)
            drop(engine, scratch, find_culprit(engine, scratch, *conflict), *conflict, &dropped);
        if (dropped.count == before &&
            (last_resort == LAST_RESORT_ANY ||
             (last_resort == LAST_RESORT_AFFORDABLE && attempt_is_affordable(engine))))
            drop(engine, scratch, any_changed_offer(engine), engine->refusal.items[0], &dropped);
        if (dropped.count == before)
            break;
        backtrack_over_picks(engine);
    }
    if (engine->refusal.count == 0)
        give_second_chances(engine, &dropped);
    arena_free(scratch);
}
