/*
 * Dependency links. When a dependent exceeds its ancestor, the one with the weaker claim moves:
 * the dependent down, or the ancestor up.
 */
#include "interpreter/engine/deduce/force.h"
#include "interpreter/engine/suppose.h"

static const Symbol *record(const Engine *engine, SymbolId symbol)
{
    return rulebase_symbol(engine->rulebase, symbol);
}

/* The smallest value of the ancestor that allows what the dependent has. */
static Value floor_for(const Engine *engine, const Link *link)
{
    if (!engine_allows_m(engine, link->ancestor))
        return VALUE_Y;
    return record(engine, link->dependent)->type == TYPE_TRIT
               ? engine_value(engine, link->dependent)
               : VALUE_M;
}

/* Whether the ancestor would have to be y even if trits were switched on later. */
static bool needs_y_for_good(const Engine *engine, const Link *link)
{
    const NodeId trits = engine->rulebase->heading.trits;
    return floor_for(engine, link) == VALUE_Y &&
           (record(engine, link->ancestor)->type != TYPE_TRIT ||
            record(engine, link->dependent)->type == TYPE_TRIT ||
            evaluator_firmness(engine->evaluator, trits) == FIRMNESS_FROZEN);
}

static void list_inputs(const Rulebase *rulebase, uint32_t index, Arena *arena, Indices *nodes)
{
    const Link *link = &rulebase->links.items[index];
    array_push(arena, nodes, rulebase_symbol(rulebase, link->dependent)->value);
    array_push(arena, nodes, rulebase_symbol(rulebase, link->ancestor)->value);
}

static bool holds(const Engine *engine, uint32_t index)
{
    const Link *link = &engine->rulebase->links.items[index];
    const Value dependent = engine_value(engine, link->dependent);
    return dependent <= engine_ceiling(engine, index) || !value_is_trit(dependent);
}

static bool is_logical_question(const Engine *engine, SymbolId symbol)
{
    return record(engine, symbol)->flags & SYMBOL_QUESTION &&
           type_is_logical(record(engine, symbol)->type);
}

/* Whether this transaction bound the symbol, and not merely through a choice's default. */
static bool is_newly_chosen(const Engine *engine, SymbolId symbol)
{
    return is_newly_bound(engine, symbol) && !is_automatic(engine, top_of(engine, symbol));
}

static bool has_fallen(const Engine *engine, SymbolId symbol)
{
    return value_compare(engine->rulebase->values, engine_value(engine, symbol),
                         state_base_value(engine, symbol)) < 0;
}

/* A value that links gave as m is only a bound, so they may move it further the same way. */
static bool can_move(const Engine *engine, SymbolId symbol, Cause way)
{
    const Binding *top = top_of(engine, symbol);
    return !top || top->firmness < FIRMNESS_CHILLED ||
           (top->firmness == FIRMNESS_CHILLED && top->value == VALUE_M && top->cause == way);
}

/* Binds one end of a link on account of the other. What a frozen end forces outright is frozen. */
static void bind_end(Engine *engine, uint32_t index, Cause way, Value value, Firmness firmness)
{
    const Link *link = &engine->rulebase->links.items[index];
    const bool raises = way == CAUSE_DEPENDENT;
    const SymbolId because = raises ? link->dependent : link->ancestor;
    const bool is_outright = raises ? needs_y_for_good(engine, link) : value == VALUE_N;
    if (is_outright && firmness_of(engine, because) == FIRMNESS_FROZEN)
        firmness = FIRMNESS_FROZEN;
    deducer_bind(engine, (Binding){.symbol = raises ? link->ancestor : link->dependent,
                                   .value = value,
                                   .firmness = (uint8_t)firmness,
                                   .cause = (uint8_t)way,
                                   .rule = index,
                                   .because = because});
}

/*
 * A link that holds still leaves a mark in two cases. An ancestor that is on only by default is
 * kept on for a dependent that was set. And a dependent whose default an answer has just capped
 * is kept down, so that it does not spring back when something else raises the ancestor.
 */
static void confirm(Engine *engine, uint32_t index)
{
    const Link *link = &engine->rulebase->links.items[index];
    const Value dependent = engine_value(engine, link->dependent);
    const Value ancestor = engine_value(engine, link->ancestor);
    const Binding *support = top_of(engine, link->ancestor);
    if (dependent != VALUE_N && is_newly_chosen(engine, link->dependent) &&
        is_logical_question(engine, link->ancestor)) {
        const bool freezes = engine_is_frozen(engine, link->dependent) &&
                             !engine_is_frozen(engine, link->ancestor) &&
                             needs_y_for_good(engine, link);
        if (!support || is_automatic(engine, support) || freezes)
            bind_end(engine, index, CAUSE_DEPENDENT, ancestor, FIRMNESS_FREE);
    } else if (!top_of(engine, link->dependent) && is_newly_chosen(engine, link->ancestor) &&
               has_fallen(engine, link->ancestor) && dependent == engine_ceiling(engine, index) &&
               engine->evaluator->values[record(engine, link->dependent)->fallback] >
                   engine_ceiling(engine, index)) {
        bind_end(engine, index, CAUSE_ANCESTOR, dependent, FIRMNESS_CHILLED);
    }
}

static void lower(Engine *engine, uint32_t index)
{
    const Link *link = &engine->rulebase->links.items[index];
    if (can_move(engine, link->dependent, CAUSE_ANCESTOR))
        bind_end(engine, index, CAUSE_ANCESTOR, engine_ceiling(engine, index), FIRMNESS_CHILLED);
}

static bool dependent_prevails(const Engine *engine, const Link *link)
{
    if (is_logical_question(engine, link->ancestor))
        return !deducer_outranks(engine, link->ancestor, link->dependent) ||
               !can_move(engine, link->dependent, CAUSE_ANCESTOR);
    return firmness_of(engine, link->dependent) >= FIRMNESS_OFFERED;
}

static bool raise_ancestor(Engine *engine, uint32_t index)
{
    const Link *link = &engine->rulebase->links.items[index];
    if (!(record(engine, link->ancestor)->flags & SYMBOL_QUESTION))
        return force_ancestor(engine, index, floor_for(engine, link));
    if (!is_logical_question(engine, link->ancestor) ||
        !can_move(engine, link->ancestor, CAUSE_DEPENDENT))
        return false;
    bind_end(engine, index, CAUSE_DEPENDENT, floor_for(engine, link), FIRMNESS_CHILLED);
    return true;
}

/*
 * A value that a link gave is a bound, and stands while the link would be broken beyond it. CML2
 * has two exceptions. Dependents that went off with an answer to their ancestor do not spring back
 * when another dependent raises it. And switching a question off leaves its ancestors as they are,
 * or it would vanish from the menu as it was answered.
 */
static bool supports(Engine *engine, const Binding *binding)
{
    const Link *link = &engine->rulebase->links.items[binding->rule];
    const Binding *basis = journal_binding(&engine->journal, binding->basis);
    const bool is_due_to_answer = basis && binding->owner < engine->rulebase->symbols.count &&
                                  basis->firmness != FIRMNESS_OFFERED;
    if (binding->cause == CAUSE_ANCESTOR)
        return engine_ceiling(engine, binding->rule) <= binding->value ||
               (is_due_to_answer && !engine_has_value(engine, basis->symbol, basis->value) &&
                (basis->cause == CAUSE_ANSWER || basis->cause == CAUSE_ANCESTOR));
    if (binding->cause != CAUSE_DEPENDENT)
        return true;
    if (engine_value(engine, link->dependent) == VALUE_N)
        return is_due_to_answer && top_of(engine, link->dependent)->cause == CAUSE_ANSWER;
    const NodeId ancestor = record(engine, link->ancestor)->value;
    const Value without = supposed_value(suppose_withdrawn(engine, binding, ancestor), ancestor);
    if (binding->symbol == link->ancestor)
        return binding->value <= floor_for(engine, link) || without == binding->value;
    return without == NONE || without < floor_for(engine, link) || binding->redundant;
}

static Stage mend(Engine *engine, uint32_t index, Stage stage)
{
    const Link *link = &engine->rulebase->links.items[index];
    const Binding *top = top_of(engine, link->dependent);
    if (holds(engine, index)) {
        confirm(engine, index);
    } else if (top && top->cause == CAUSE_PICK && top->firmness == FIRMNESS_FREE) {
        journal_back_out(&engine->journal, top->owner);
    } else if (!dependent_prevails(engine, link)) {
        lower(engine, index);
    } else if (stage == STAGE_LOWER) {
        return STAGE_RAISE;
    } else if (!raise_ancestor(engine, index)) {
        if (stage != STAGE_YIELD && top && top->firmness == FIRMNESS_OFFERED)
            return STAGE_YIELD;
        lower(engine, index);
    }
    return STAGE_COUNT;
}

const Deducer link_deducer = {.stages = 1U << STAGE_LOWER,
                              .list_inputs = list_inputs,
                              .holds = holds,
                              .mend = mend,
                              .supports = supports};
