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

bool deduce_is_goal(const Engine *engine, RuleId rule)
{
    return rule < first_link(engine->rulebase) &&
           constraint_is_goal(&engine->rulebase->constraints.items[rule]);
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
    const NodeId condition = rulebase->constraints.items[rule].condition;
    if (deduce_is_goal(engine, rule))
        index_add(watchers, condition, rule);
    walker_start(engine->walker, condition);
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
        heap_push(engine->arena, &engine->queues[stage].rules, rule);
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
        else if (deduce_is_goal(engine, *rule))
            deduce_schedule(engine, *rule, STAGE_LOWER);
    }
}

/* Offers count as fixed at first. Only if that leads nowhere may they be what moves. */
static Stage mend_constraint(Engine *engine, uint32_t index, Stage stage)
{
    const NodeId condition = engine->rulebase->constraints.items[index].condition;
    if (force_constraint(engine, index, FIRMNESS_OFFERED) || engine_holds(engine, condition))
        return STAGE_COUNT;
    if (stage == STAGE_YIELD)
        force_constraint(engine, index, FIRMNESS_CHILLED);
    else if (evaluator_firmness(engine->evaluator, condition) == FIRMNESS_OFFERED)
        return STAGE_YIELD;
    return STAGE_COUNT;
}

static void mend(Engine *engine, RuleId rule, Stage stage)
{
    const Conflict which = deduce_rule(engine, rule);
    Stage next = STAGE_COUNT;
    if (stage == STAGE_PICK)
        choice_complete(engine, which.index);
    else if (engine->as_is)
        return;
    else if (which.kind == CONFLICT_CHOICE)
        choice_exclude(engine, which.index);
    else if (deduce_is_goal(engine, rule))
        next = infer_mend(engine, rule, stage);
    else
        next =
            (which.kind == CONFLICT_LINK ? link_mend : mend_constraint)(engine, which.index, stage);
    if (next != STAGE_COUNT)
        deduce_schedule(engine, rule, next);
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

/* The next rule waiting at a stage, or NONE. */
static RuleId take_rule(Engine *engine, Stage stage)
{
    Queue *queue = &engine->queues[stage];
    if (queue->next == queue->rules.count) {
        queue->next = queue->rules.count = 0;
        return NONE;
    }
    return stage == STAGE_PICK ? heap_pop(&queue->rules) : queue->rules.items[queue->next++];
}

static void work_through(Engine *engine, Stage end)
{
    for (Stage stage = 0; stage < end;) {
        const RuleId rule = take_rule(engine, stage);
        if (rule != NONE)
            look_at(engine, rule, stage);
        stage = rule == NONE ? stage + 1 : 0;
    }
}

void deduce_consequences(Engine *engine)
{
    work_through(engine, STAGE_PICK);
}

void deduce_all(Engine *engine)
{
    do {
        work_through(engine, STAGE_COUNT);
        deduce_review_suspects(engine);
    } while (!engine->as_is && infer_leftovers(engine));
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

/*
 * A deduction hangs where its cause does. But an old cause can only be getting back what backing
 * out took from it; anything more is the doing of the answer in hand.
 */
static uint32_t owner_for(const Engine *engine, const Binding *binding)
{
    const Binding *cause = binding->because == NONE ? NULL : top_of(engine, binding->because);
    const bool restores = binding->cause == CAUSE_DEPENDENT ||
                          binding->value == engine_value_before(engine, binding->symbol);
    if (cause && (is_newly_bound(engine, binding->because) || restores))
        return cause->owner;
    const SymbolId answered =
        engine->requests.count > 0 ? array_last(&engine->requests).symbol : NONE;
    if (answered != NONE && !engine_is_frozen(engine, answered))
        return answered;
    return cause ? cause->owner : root_owner(engine);
}

void deduce_bind(Engine *engine, Binding binding)
{
    binding.owner =
        binding.firmness == FIRMNESS_FROZEN ? root_owner(engine) : owner_for(engine, &binding);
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
