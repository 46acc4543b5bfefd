/*
 * The agenda. A rule is looked at when a node that it watches changes, so an answer costs what it
 * touches. Deduction ends because what it binds is chilled, and then is not bound again.
 */
#include "interpreter/engine/state.h"

static RuleId first_link(const Rulebase *rulebase)
{
    return rulebase->constraints.count;
}

static RuleId first_choice(const Rulebase *rulebase)
{
    return first_link(rulebase) + rulebase->links.count;
}

RuleId deduce_rule_count(const Rulebase *rulebase)
{
    return first_choice(rulebase) + rulebase->choices.count;
}

Conflict deduce_rule(const Engine *engine, RuleId rule)
{
    const Rulebase *rulebase = engine->rulebase;
    if (rule >= first_choice(rulebase))
        return (Conflict){CONFLICT_CHOICE, rule - first_choice(rulebase)};
    if (rule >= first_link(rulebase))
        return (Conflict){CONFLICT_LINK, rule - first_link(rulebase)};
    return (Conflict){CONFLICT_CONSTRAINT, rule};
}

bool deduce_rule_holds(const Engine *engine, RuleId rule)
{
    const Rulebase *rulebase = engine->rulebase;
    const Conflict which = deduce_rule(engine, rule);
    if (which.kind == CONFLICT_CHOICE)
        return choice_holds(engine, &rulebase->choices.items[which.index]);
    if (which.kind == CONFLICT_LINK)
        return link_holds(engine, &rulebase->links.items[which.index]);
    return engine_holds(engine, rulebase->constraints.items[which.index].condition);
}

static void watch_constraint(Index *watchers, const Engine *engine, RuleId rule)
{
    const Rulebase *rulebase = engine->rulebase;
    walker_start(engine->walker, rulebase->constraints.items[rule].condition);
    for (NodeId id; (id = walker_next(engine->walker)) != NONE;) {
        const Node *node = &rulebase->nodes.items[id];
        if (node->op == OP_SYMBOL || node_is_input(node))
            index_add(watchers, id, rule);
        else
            walker_add_operands(engine->walker, id);
    }
}

static void list_watchers(Index *watchers, const void *context)
{
    const Engine *engine = context;
    const Rulebase *rulebase = engine->rulebase;
    RuleId rule = 0;
    for (; rule < rulebase->constraints.count; rule++)
        if (rulebase->constraints.items[rule].kind != CONSTRAINT_ADVISORY)
            watch_constraint(watchers, engine, rule);
    array_each (const Link, link, &rulebase->links) {
        index_add(watchers, rulebase_symbol(rulebase, link->dependent)->value, rule);
        index_add(watchers, rulebase_symbol(rulebase, link->ancestor)->value, rule++);
    }
    array_each (const Choice, choice, &rulebase->choices) {
        for (uint32_t at = 0; at < choice->count; at++) {
            const Symbol *member = rulebase_symbol(rulebase, rulebase_member(rulebase, choice, at));
            index_add(watchers, member->value, rule);
            index_add(watchers, member->visible, rule);
        }
        index_add(watchers, choice->needed, rule++);
    }
}

void deduce_prepare(Engine *engine)
{
    engine->rules = arena_new(engine->arena, RuleState, deduce_rule_count(engine->rulebase));
    index_build(engine->arena, &engine->watchers, engine->rulebase->nodes.count, list_watchers,
                engine);
}

void deduce_schedule(Engine *engine, RuleId rule, Stage stage)
{
    if (engine->rules[rule].waiting & 1U << stage)
        return;
    engine->rules[rule].waiting |= (uint8_t)(1U << stage);
    if (stage == STAGE_PICK)
        heap_push(engine->arena, &engine->unpicked, rule);
    else
        array_push(engine->arena, &engine->queues[stage].rules, rule);
}

void deduce_wake(Engine *engine, NodeId node)
{
    index_each (rule, &engine->watchers, node) {
        const ConflictKind kind = deduce_rule(engine, *rule).kind;
        deduce_schedule(engine, *rule, kind == CONFLICT_CONSTRAINT ? STAGE_REQUIRE : STAGE_LOWER);
        if (kind == CONFLICT_CHOICE)
            deduce_schedule(engine, *rule, STAGE_PICK);
    }
}

static void mend(Engine *engine, RuleId rule, Stage stage)
{
    const Conflict which = deduce_rule(engine, rule);
    if (stage == STAGE_PICK)
        choice_complete(engine, which.index);
    else if (engine->as_is)
        return;
    else if (which.kind == CONFLICT_CONSTRAINT)
        force_constraint(engine, which.index);
    else if (which.kind == CONFLICT_CHOICE)
        choice_exclude(engine, which.index);
    else if (stage == STAGE_RAISE)
        link_raise_ancestor(engine, which.index);
    else if (!link_lower_dependent(engine, which.index))
        deduce_schedule(engine, rule, STAGE_RAISE);
}

static void look_at(Engine *engine, RuleId rule, Stage stage)
{
    RuleState *state = &engine->rules[rule];
    state->waiting &= (uint8_t) ~(1U << stage);
    mend(engine, rule, stage);
    engine_refresh(engine);
    /* A rule that is waiting for another look will be judged then. */
    if (state->waiting || state->suspect || deduce_rule_holds(engine, rule))
        return;
    state->suspect = true;
    array_push(engine->arena, &engine->suspects, rule);
}

void deduce_consequences(Engine *engine)
{
    for (Stage stage = 0; stage < STAGE_PICK;) {
        Queue *queue = &engine->queues[stage];
        if (queue->next < queue->rules.count) {
            look_at(engine, queue->rules.items[queue->next++], stage);
            stage = 0;
        } else {
            queue->next = queue->rules.count = 0;
            stage++;
        }
    }
}

void deduce_all(Engine *engine)
{
    for (deduce_consequences(engine); engine->unpicked.count > 0; deduce_consequences(engine))
        look_at(engine, heap_pop(&engine->unpicked), STAGE_PICK);
    deduce_review_suspects(engine);
}

void deduce_review_suspects(Engine *engine)
{
    uint32_t kept = 0;
    array_each (const RuleId, rule, &engine->suspects) {
        engine->rules[*rule].suspect = !deduce_rule_holds(engine, *rule);
        if (engine->rules[*rule].suspect)
            engine->suspects.items[kept++] = *rule;
    }
    engine->suspects.count = kept;
}

void deduce_reset(Engine *engine)
{
    array_each (const RuleId, rule, &engine->suspects)
        engine->rules[*rule].suspect = false;
    array_each (const uint32_t, choice, &engine->picked)
        engine->rules[first_choice(engine->rulebase) + *choice].picks = 0;
    engine->suspects.count = 0;
    engine->picked.count = 0;
}

void deduce_bind(Engine *engine, Binding binding)
{
    const Binding *cause = binding.because == NONE ? NULL : top_of(engine, binding.because);
    if (!cause && engine->requests.count > 0)
        cause = top_of(engine, array_last(&engine->requests).symbol);
    binding.owner =
        cause && binding.firmness != FIRMNESS_FROZEN ? cause->owner : root_owner(engine);
    binding.redundant = engine_value(engine, binding.symbol) == binding.value;
    journal_bind(&engine->journal, binding);
}

/* Zero for a symbol that nobody has bound, or only a choice's default has. */
static uint32_t seniority(const Engine *engine, SymbolId symbol)
{
    const Binding *top = top_of(engine, symbol);
    return top && !is_automatic(engine, top) ? engine->journal.top[symbol] + 1 : 0;
}

bool deduce_outranks(const Engine *engine, SymbolId a, SymbolId b)
{
    const Firmness first = firmness_of(engine, a);
    const Firmness second = firmness_of(engine, b);
    if (first != second && (first >= FIRMNESS_OFFERED || second >= FIRMNESS_OFFERED))
        return first > second;
    return seniority(engine, a) > seniority(engine, b);
}
