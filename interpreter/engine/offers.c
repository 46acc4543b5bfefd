#include "interpreter/engine/offers.h"

#include "interpreter/engine/attempt.h"
#include "interpreter/engine/deduce/deduce.h"

/* Offers that were dropped early are given another chance, each at the cost of a whole attempt. */
enum { MOST_SECOND_CHANCES = 32 };

static Request *offer_for(const Engine *engine, uint32_t symbol)
{
    if (symbol >= engine->rulebase->symbols.count || !engine_request_for(engine, symbol))
        return NULL;
    Request *request = &engine->requests.items[engine->request_of[symbol]];
    return request->stance == STANCE_OFFER ? request : NULL;
}

static void walk_from_symbol(const Engine *engine, SymbolId symbol)
{
    walker_add(engine->walker, rulebase_symbol(engine->rulebase, symbol)->value);
}

static void start_walk(const Engine *engine, Arena *scratch, Conflict conflict)
{
    const RuleId rule = rule_of_conflict(engine->rulebase, conflict);
    Indices inputs = {0};
    walker_start(engine->walker, NODE_N);
    if (rule == NONE)
        walk_from_symbol(engine, conflict.index);
    else
        deduce_list_inputs(engine, rule, scratch, &inputs);
    array_each (const NodeId, input, &inputs)
        walker_add(engine->walker, *input);
}

/*
 * Offers that change something go before those that do not, and a number or string before a
 * switch. Then the later goes, since a saved file starts with what is most fundamental.
 */
static bool goes_before(const Engine *engine, const Request *a, const Request *b)
{
    const bool a_changes = a->value != state_value_before(engine, a->symbol);
    if (a_changes != (b->value != state_value_before(engine, b->symbol)))
        return a_changes;
    return value_is_trit(a->value) == value_is_trit(b->value) ? a > b : !value_is_trit(a->value);
}

/* The offer to drop for a conflict. NULL if there is none, or if one was dropped just now. */
static Request *find_culprit(const Engine *engine, Arena *scratch, Conflict conflict)
{
    const Rulebase *rulebase = engine->rulebase;
    Request *culprit = NULL;
    start_walk(engine, scratch, conflict);
    for (NodeId id; (id = walker_next(engine->walker)) != NONE;) {
        const Node *node = &rulebase->nodes.items[id];
        const bool reads_symbol = node->op == OP_SYMBOL || node_is_input(node);
        const Binding *top = reads_symbol ? top_of(engine, node_subject(node)) : NULL;
        walker_add_reasons(engine->walker, engine->evaluator, id);
        if (top && top->because != NONE)
            walk_from_symbol(engine, top->because);
        if (top && top->cause == CAUSE_PICK)
            walker_add(engine->walker, rulebase_symbol(rulebase, top->symbol)->visible);
        Request *offer =
            top && is_newly_bound(engine, top->symbol) ? offer_for(engine, top->owner) : NULL;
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
        if (request->stance == STANCE_OFFER && request->dropped_for.kind == CONFLICT_NONE &&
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
        attempt_requests(engine);
        if (engine->refusal.count > 0)
            offer->dropped_for = reason;
    }
    if (engine->refusal.count > 0)
        attempt_requests(engine);
}

void offers_give_way(Engine *engine)
{
    if (engine->refusal.count == 0)
        return;
    Arena *scratch = arena_child(engine->arena);
    Indices dropped = {0};
    while (engine->refusal.count > 0) {
        const uint32_t before = dropped.count;
        array_each (const Conflict, conflict, &engine->refusal)
            drop(engine, scratch, find_culprit(engine, scratch, *conflict), *conflict, &dropped);
        if (dropped.count == before)
            drop(engine, scratch, any_changed_offer(engine), engine->refusal.items[0], &dropped);
        if (dropped.count == before)
            break;
        attempt_requests(engine);
    }
    if (engine->refusal.count == 0)
        give_second_chances(engine, &dropped);
    arena_free(scratch);
}
