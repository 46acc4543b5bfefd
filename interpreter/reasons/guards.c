#include "interpreter/reasons/guards.h"

#include "interpreter/reasons/clauses.h"

/* One definition of the symbol, and those of its guards that are to be named, innermost first. */
typedef struct {
    EntryId entry;
    Indices guards;
} Definition;

typedef ARRAY(Definition) Definitions;

static const Guard *guard_at(const Collector *collector, uint32_t index)
{
    return &rulebase_details(collector->rulebase)->guards.items[index];
}

static Value guard_value(const Collector *collector, uint32_t index)
{
    return engine_node_value(collector->engine, guard_at(collector, index)->condition);
}

static Definition definition_at(const Collector *collector, EntryId entry, Value least)
{
    Definition definition = {.entry = entry};
    for (uint32_t at = rulebase_caption(collector->rulebase, entry)->guard; at != NONE;
         at = guard_at(collector, at)->outer)
        if (guard_value(collector, at) < least && guard_value(collector, at) < VALUE_Y)
            array_push(collector->explainer->arena, &definition.guards, at);
    return definition;
}

/* Walking the formulas */

/* Takes the next step, left to right, through the nodes that keep a formula below `least`. */
static NodeId next_limiting(const Collector *collector, Value least)
{
    Walker *walker = collector->explainer->walker;
    const NodeId id = walker_next(walker);
    if (id == NONE)
        return NONE;
    const Node *node = &collector->rulebase->nodes.items[id];
    if (node->op == OP_ANSWER) {
        walker_add(walker, node->operands[1]);
    } else if (node->op == OP_MIN) {
        for (uint32_t left = 2; left > 0; left--)
            if (engine_node_value(collector->engine, node->operands[left - 1]) < least)
                walker_add(walker, node->operands[left - 1]);
    } else if (node->op != OP_SYMBOL) {
        walker_add_reasons(walker, engine_evaluator(collector->engine), id);
    }
    return id;
}

static void finish_walk(const Collector *collector, Value least)
{
    while (next_limiting(collector, least) != NONE)
        continue;
}

/* Whether a select or an imply asks for something, even if the dialect then voids it. */
static bool is_asking(const Engine *engine, const Clause *pull)
{
    return pull->other != NONE && engine_value(engine, pull->other) != VALUE_N &&
           engine_holds(engine, pull->condition);
}

/*
 * The guards of a selector that is off are not the symbol's, so the walk stays out of them. A guard
 * that is always n has been folded away, together with what it holds down.
 */
static void start_walk_of_value(const Collector *collector)
{
    const Rulebase *rulebase = collector->rulebase;
    Walker *walker = collector->explainer->walker;
    const NodeId own = rulebase_symbol(rulebase, collector->symbol)->value;
    walker_start(walker, rulebase->nodes.items[own].operands[0]);
    const Clauses clauses = rulebase_clauses(rulebase, collector->symbol);
    array_each (const Clause, clause, &clauses) {
        if (clause->kind == CLAUSE_DEFAULT && clause->condition == NODE_N)
            walker_add(walker, NODE_N);
        if (clause_is_pull(clause) && clause->value != NODE_N &&
            !is_asking(collector->engine, clause))
            walker_claim(walker, clause->value);
    }
}

/* Choosing the guards */

/* Those of a definition's guards that the latest walk has come to. */
static Definition visited_part(const Collector *collector, const Definition *whole)
{
    Definition part = {.entry = whole->entry};
    array_each (const uint32_t, at, &whole->guards)
        if (walker_has_visited(collector->explainer->walker, guard_at(collector, *at)->condition))
            array_push(collector->explainer->arena, &part.guards, *at);
    return part;
}

static Definitions visited_definitions(const Collector *collector, Value least)
{
    Definitions definitions = {0};
    finish_walk(collector, least);
    index_each (entry, rulebase_entries_of(collector->rulebase), collector->symbol) {
        const Definition whole = definition_at(collector, *entry, least);
        array_push(collector->explainer->arena, &definitions, visited_part(collector, &whole));
    }
    return definitions;
}

static bool has_prompt(const Collector *collector, EntryId entry)
{
    return rulebase_caption(collector->rulebase, entry)->prompt != 0;
}

/* A question is as visible as the most visible of its prompts, so only those decide. */
static Definitions deciding_prompts(const Collector *collector, Value least)
{
    const Rulebase *rulebase = collector->rulebase;
    const bool is_visible = engine_is_visible(collector->engine, collector->symbol);
    Definitions definitions = {0};
    index_each (entry, rulebase_entries_of(rulebase), collector->symbol)
        if (has_prompt(collector, *entry) &&
            engine_holds(collector->engine, rulebase_entry(rulebase, *entry)->visible) ==
                is_visible)
            array_push(collector->explainer->arena, &definitions,
                       definition_at(collector, *entry, least));
    return definitions;
}

/* The definition that the default which applies stands in, or NONE. */
static EntryId entry_of_default(const Collector *collector)
{
    const Clause *clause = clauses_first(collector->engine, collector->symbol, CLAUSE_DEFAULT);
    EntryId found = NONE;
    if (!clause || clause->other != NONE)
        return NONE;
    index_each (entry, rulebase_entries_of(collector->rulebase), collector->symbol) {
        const Place place = rulebase_caption(collector->rulebase, *entry)->place;
        if (place.file == clause->place.file && place.line <= clause->place.line)
            found = *entry;
    }
    return found;
}

/* A guard at m is no reason for a symbol to be n. */
static bool can_lead(const Collector *collector, uint32_t guard)
{
    return guard_value(collector, guard) == VALUE_N ||
           engine_value(collector->engine, collector->symbol) == VALUE_M;
}

/* The condition of the first of a definition's guards that the walk comes to, or NONE. */
static NodeId first_in_walk(const Collector *collector, const Definition *definition, Value least)
{
    Walker *walker = collector->explainer->walker;
    Indices order = {0};
    for (NodeId id; (id = next_limiting(collector, least)) != NONE;)
        array_push(collector->explainer->arena, &order, id);
    walker_start(walker, NODE_N);
    array_each (const uint32_t, at, &definition->guards)
        if (can_lead(collector, *at))
            walker_claim(walker, guard_at(collector, *at)->condition);
    array_each (const NodeId, id, &order)
        if (walker_has_visited(walker, *id))
            return *id;
    return NONE;
}

/*
 * The guard to name first, or NONE if any will do. The formula of an entry's visibility has the
 * dependencies from the outside in, and then what hides the prompt, so it is the first in that.
 * An inner guard that is a part of it says the same more exactly.
 */
static uint32_t leading_guard(const Collector *collector, const Definition *definition, Value least)
{
    Walker *walker = collector->explainer->walker;
    if (definition->guards.count < 2 ||
        engine_enforces_answer(collector->engine, collector->symbol))
        return NONE;
    const NodeId visible = rulebase_entry(collector->rulebase, definition->entry)->visible;
    if (visible == NODE_N)
        start_walk_of_value(collector);
    else
        walker_start(walker, visible);
    const NodeId first = first_in_walk(collector, definition, least);
    if (first == NONE)
        return NONE;
    walker_start(walker, first);
    finish_walk(collector, least);
    array_each (const uint32_t, at, &definition->guards)
        if (can_lead(collector, *at) &&
            walker_has_visited(walker, guard_at(collector, *at)->condition))
            return *at;
    return NONE;
}

/* Adding them */

static void add_guard(const Collector *collector, uint32_t index)
{
    if (collector_is_full(collector))
        return;
    Reason reason = collector_reason(
        collector, guard_value(collector, index) == VALUE_N ? REASON_HIDDEN : REASON_LIMITED);
    const Premises premises = cite_guard(collector->explainer, guard_at(collector, index), &reason);
    collector_add(collector, reason, premises);
}

/* Adds a definition's guards, the lowest first, after the leading one if that is not NONE. */
static void add_definition(const Collector *collector, const Definition *definition,
                           uint32_t leading)
{
    if (leading != NONE)
        add_guard(collector, leading);
    for (Value value = VALUE_N; value < VALUE_Y; value++)
        array_each (const uint32_t, at, &definition->guards)
            if (*at != leading && guard_value(collector, *at) == value)
                add_guard(collector, *at);
}

/* Each definition must be blocked for the symbol to be, so the first guard of each comes first. */
static void add_definitions(const Collector *collector, const Definitions *definitions, Value least)
{
    Reasons *reasons = collector->reasons;
    const uint32_t start = reasons->count;
    uint32_t leading = start;
    array_each (const Definition, definition, definitions) {
        const uint32_t before = reasons->count;
        if (definition->guards.count == 0 || collector_is_full(collector))
            continue;
        add_definition(collector, definition, leading_guard(collector, definition, least));
        Reason first = reasons->items[before];
        first.is_joint = leading > start;
        for (uint32_t at = before; at > leading; at--)
            reasons->items[at] = reasons->items[at - 1];
        reasons->items[leading++] = first;
    }
}

void guards_add_of_entry(const Collector *collector, EntryId entry, Value least)
{
    const Definition definition = definition_at(collector, entry, least);
    add_definition(collector, &definition, NONE);
}

void guards_add_hiding(const Collector *collector, Value least)
{
    const Definitions definitions = deciding_prompts(collector, least);
    add_definitions(collector, &definitions, least);
}

/* The formula of a member is that of its whole choice, and tells nothing of its own guards. */
static bool keep_to_dependencies(const Collector *collector, Definitions *definitions, Value least)
{
    bool has_any = false;
    if (rulebase_choice_of(collector->rulebase, collector->symbol) != NONE)
        return false;
    start_walk_of_value(collector);
    finish_walk(collector, least);
    array_each (Definition, definition, definitions) {
        const Definition part = visited_part(collector, definition);
        if (part.guards.count > 0) {
            *definition = part;
            has_any = true;
        }
    }
    return has_any;
}

bool guards_add_blocking(const Collector *collector, Value least)
{
    Definitions definitions = deciding_prompts(collector, least);
    const EntryId applying = entry_of_default(collector);
    array_each (const Definition, definition, &definitions) {
        if (definition->entry == applying && definition->guards.count > 0) {
            definitions.items[0] = *definition;
            definitions.count = 1;
            break;
        }
    }
    const bool holds_value_down = keep_to_dependencies(collector, &definitions, least);
    add_definitions(collector, &definitions, least);
    return holds_value_down;
}

void guards_add_limiting(const Collector *collector, Value least)
{
    start_walk_of_value(collector);
    const Definitions definitions = visited_definitions(collector, least);
    add_definitions(collector, &definitions, least);
}

void guards_add_limiting_all(const Collector *collector, Value least)
{
    start_walk_of_value(collector);
    const Definitions definitions = visited_definitions(collector, least);
    array_each (const Definition, definition, &definitions)
        if (definition->guards.count == 0)
            return;
    add_definitions(collector, &definitions, least);
}

void guards_add_unmet(const Collector *collector, Value least)
{
    const Clauses clauses = rulebase_clauses(collector->rulebase, collector->symbol);
    array_each (const Clause, clause, &clauses) {
        if (!clause_is_pull(clause))
            continue;
        walker_start(collector->explainer->walker, clause->limit);
        const Definitions definitions = visited_definitions(collector, least);
        add_definitions(collector, &definitions, least);
        return;
    }
}
