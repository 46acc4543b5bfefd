/*
 * The search goes down from the top of the formula, carrying the values that each node may have.
 * Where either of two operands could make the difference it stops, except that an implication
 * whose left side holds is always mended on its right.
 */
#include "interpreter/engine/deduce/force.h"

#include "interpreter/engine/deduce/choice.h"
#include "interpreter/engine/deduce/support.h"

enum { WANT_N = 1 << VALUE_N, WANT_M = 1 << VALUE_M, WANT_Y = 1 << VALUE_Y };
enum { WANT_ON = WANT_M | WANT_Y, WANT_ANY = WANT_N | WANT_ON };

/* A node that the search has taken as a constant. Those on the way to a target form a list. */
typedef struct {
    NodeId node;
    uint32_t earlier; /* or NONE */
} Given;

/* Why something is wanted. */
typedef struct {
    uint32_t last_given; /* or NONE */
    Firmness firmness;   /* of the weakest of them */
} Grounds;

/* A node, and the values that it must end up with. */
typedef struct {
    NodeId node;
    uint8_t wanted; /* a bit for each trit that would do */
    Grounds grounds;
} Target;

/* A question that is left with one value. */
typedef struct {
    SymbolId symbol;
    Value value;
    Grounds grounds;
} Demand;

/* There is one for each engine, so that its arrays are used again. */
typedef struct Forcing {
    Engine *engine;
    const Node *nodes;
    const Value *values;
    Firmness fixed; /* what is at least this firm counts as a constant */
    ARRAY(Given) givens;
    ARRAY(Target) targets;
    ARRAY(Demand) demands;
} Forcing;

static Firmness firmness(const Forcing *forcing, NodeId node)
{
    return evaluator_firmness(forcing->engine->evaluator, node);
}

/* A target that stands only while `reason` keeps its value. */
static Target given(Forcing *forcing, Target target, NodeId reason)
{
    array_push(forcing->engine->arena, &forcing->givens,
               (Given){reason, target.grounds.last_given});
    target.grounds.last_given = forcing->givens.count - 1;
    if (firmness(forcing, reason) < target.grounds.firmness)
        target.grounds.firmness = firmness(forcing, reason);
    return target;
}

static Target subtarget(Target target, NodeId node, unsigned wanted)
{
    return (Target){node, (uint8_t)wanted, target.grounds};
}

static void pursue_later(Forcing *forcing, Target target)
{
    if (target.wanted != WANT_ANY)
        array_push(forcing->engine->arena, &forcing->targets, target);
}

static bool is_met(const Forcing *forcing, Target target)
{
    const Value value = forcing->values[target.node];
    return value_is_trit(value) && target.wanted & 1U << value;
}

static unsigned mirrored(unsigned wanted)
{
    return (wanted & WANT_N ? WANT_Y : 0) | (wanted & WANT_M) | (wanted & WANT_Y ? WANT_N : 0);
}

/* The trits that are at least the smallest wanted one, and at most the largest. */
static unsigned from_smallest(unsigned wanted)
{
    if (wanted & WANT_N)
        return WANT_ANY;
    return wanted & WANT_M ? WANT_ON : wanted;
}

static unsigned up_to_largest(unsigned wanted)
{
    return mirrored(from_smallest(mirrored(wanted)));
}

/* A formula is forced only where it is compared with a constant; elsewhere it is a given. */
static bool side_can_move(const Forcing *forcing, const Node *comparison, unsigned side)
{
    const NodeId id = comparison->operands[side];
    if (firmness(forcing, id) >= forcing->fixed)
        return false;
    if (is_question_node(forcing->engine, id))
        return true;
    return value_is_trit(forcing->values[id]) &&
           forcing->nodes[comparison->operands[!side]].op == OP_CONSTANT;
}

static bool is_hopeless(const Forcing *forcing, Target target)
{
    const Node *node = &forcing->nodes[target.node];
    if (is_met(forcing, target))
        return false;
    if (operator_is_comparison(node->op))
        return !side_can_move(forcing, node, 0) && !side_can_move(forcing, node, 1);
    return firmness(forcing, target.node) >= forcing->fixed;
}

static void pursue_both(Forcing *forcing, Target left, Target right)
{
    pursue_later(forcing, right);
    pursue_later(forcing, left);
}

static void pursue_either(Forcing *forcing, Target left, Target right, bool prefer_right)
{
    if (is_hopeless(forcing, right))
        pursue_later(forcing, given(forcing, left, right.node));
    else if (is_hopeless(forcing, left) || (prefer_right && !is_met(forcing, left)))
        pursue_later(forcing, given(forcing, right, left.node));
}

/* A value that is right already is confirmed only on firm grounds, which cannot rest on itself. */
static void demand(Forcing *forcing, NodeId question, Value value, Grounds grounds)
{
    if (value != forcing->values[question] || grounds.firmness >= FIRMNESS_OFFERED)
        array_push(forcing->engine->arena, &forcing->demands,
                   (Demand){node_subject(&forcing->nodes[question]), value, grounds});
}

static void pursue_symbol(Forcing *forcing, Target target)
{
    const Node *node = &forcing->nodes[target.node];
    if (!is_question_node(forcing->engine, target.node)) {
        pursue_later(forcing, subtarget(target, node->operands[0], target.wanted));
        return;
    }
    const unsigned legal =
        engine_allows_m(forcing->engine, node_subject(node)) ? WANT_ANY : WANT_N | WANT_Y;
    const Rulebase *rulebase = forcing->engine->rulebase;
    if (target.wanted & ~legal && rulebase_symbol(rulebase, node_subject(node))->type == TYPE_TRIT)
        target = given(forcing, target, rulebase->heading.trits);
    for (Value trit = VALUE_N; trit <= VALUE_Y && value_is_trit(forcing->values[target.node]);
         trit++)
        if ((target.wanted & legal) == 1U << trit)
            demand(forcing, target.node, trit, target.grounds);
}

static bool wants_equality(const Node *comparison, Target target)
{
    if (comparison->op == OP_EQUAL)
        return !(target.wanted & WANT_N);
    return comparison->op == OP_UNEQUAL && !(target.wanted & WANT_Y);
}

static void pursue_comparison(Forcing *forcing, Target target)
{
    const Node *node = &forcing->nodes[target.node];
    const unsigned side = side_can_move(forcing, node, 1);
    if (side_can_move(forcing, node, 0) == side)
        return;
    const NodeId operand = node->operands[side];
    Value sides[2] = {forcing->values[node->operands[0]], forcing->values[node->operands[1]]};
    target = given(forcing, target, node->operands[!side]);
    if (!value_is_trit(sides[side])) {
        if (wants_equality(node, target) && !value_is_fault(sides[!side]))
            demand(forcing, operand, sides[!side], target.grounds);
        return;
    }
    unsigned wanted = 0;
    for (sides[side] = VALUE_N; sides[side] <= VALUE_Y; sides[side]++) {
        const Value result =
            operator_apply(forcing->engine->rulebase->values, node->op, sides[0], sides[1], 0);
        if (value_is_trit(result) && target.wanted & 1U << result)
            wanted |= 1U << sides[side];
    }
    pursue_later(forcing, subtarget(target, operand, wanted));
}

/* A minimum is kept up by both operands and down by either. A maximum is its mirror image. */
static void pursue_extremum(Forcing *forcing, Target target)
{
    const Node *node = &forcing->nodes[target.node];
    const bool is_minimum = node->op == OP_MIN;
    const unsigned of_both =
        is_minimum ? from_smallest(target.wanted) : up_to_largest(target.wanted);
    const unsigned of_one =
        is_minimum ? up_to_largest(target.wanted) : from_smallest(target.wanted);
    const bool implies = node->op == OP_IMPLIES;
    pursue_both(forcing,
                subtarget(target, node->operands[0], implies ? mirrored(of_both) : of_both),
                subtarget(target, node->operands[1], of_both));
    if (of_one != WANT_ANY)
        pursue_either(forcing,
                      subtarget(target, node->operands[0], implies ? mirrored(of_one) : of_one),
                      subtarget(target, node->operands[1], of_one), implies);
}

/* While trits are off, m counts as y. That matters only where m is wanted and y is not. */
static void pursue_raised(Forcing *forcing, Target target)
{
    const NodeId *operands = forcing->nodes[target.node].operands;
    unsigned wanted = target.wanted;
    if (forcing->values[operands[1]] == VALUE_N)
        wanted = wanted & WANT_Y ? wanted | WANT_M : wanted & WANT_N;
    if (target.wanted & ~wanted || (wanted & WANT_ON) == WANT_Y)
        target = given(forcing, target, operands[1]);
    pursue_later(forcing, subtarget(target, operands[0], wanted));
}

static void pursue(Forcing *forcing, Target target)
{
    const Node *node = &forcing->nodes[target.node];
    const NodeId *operands = node->operands;
    switch (node->op) {
    case OP_SYMBOL:
        pursue_symbol(forcing, target);
        break;
    case OP_NOT:
        pursue_later(forcing, subtarget(target, operands[0], mirrored(target.wanted)));
        break;
    case OP_MIN:
    case OP_MAX:
    case OP_IMPLIES:
        pursue_extremum(forcing, target);
        break;
    case OP_SIMILAR:
        if (!(target.wanted & WANT_N))
            pursue_both(forcing, subtarget(target, operands[0], target.wanted),
                        subtarget(target, operands[1], target.wanted));
        break;
    case OP_RAISE:
        pursue_raised(forcing, target);
        break;
    case OP_IF:
        target = given(forcing, target, operands[0]);
        pursue_later(forcing,
                     subtarget(target, operands[forcing->values[operands[0]] != VALUE_N ? 1 : 2],
                               target.wanted));
        break;
    default:
        if (operator_is_comparison(node->op))
            pursue_comparison(forcing, target);
    }
}

/* A target that is met is followed only to confirm, and so to chill or freeze, what it entails. */
static bool is_worth_pursuing(const Forcing *forcing, Target target)
{
    if (!is_met(forcing, target))
        return !is_hopeless(forcing, target);
    /* An offer chills nothing, so each rule on a long chain would walk all of it in vain. */
    const bool is_derived = forcing->nodes[target.node].op == OP_SYMBOL &&
                            !is_question_node(forcing->engine, target.node);
    return target.grounds.firmness >= (is_derived ? FIRMNESS_CHILLED : FIRMNESS_OFFERED) &&
           firmness(forcing, target.node) < target.grounds.firmness;
}

static Forcing *begin(Engine *engine, Firmness fixed)
{
    if (!engine->forcing)
        engine->forcing = arena_new(engine->arena, Forcing, 1);
    Forcing *forcing = engine->forcing;
    forcing->engine = engine;
    forcing->nodes = engine->rulebase->nodes.items;
    forcing->values = engine->evaluator->values;
    forcing->fixed = fixed;
    forcing->givens.count = forcing->targets.count = forcing->demands.count = 0;
    return forcing;
}

static Target top_target(NodeId node, unsigned wanted)
{
    return (Target){node, (uint8_t)wanted, {NONE, FIRMNESS_FROZEN}};
}

static void list_demands(Forcing *forcing, Target top)
{
    Walker *walker = forcing->engine->walker;
    walker_start(walker, top.node);
    pursue_later(forcing, top);
    while (forcing->targets.count > 0) {
        const Target target = array_pop(&forcing->targets);
        if (is_worth_pursuing(forcing, target) && walker_claim(walker, target.node))
            pursue(forcing, target);
    }
}

static void gather_support(const Forcing *forcing, Grounds grounds)
{
    support_begin(forcing->engine);
    for (uint32_t at = grounds.last_given; at != NONE; at = forcing->givens.items[at].earlier)
        support_add_firm(forcing->engine, forcing->givens.items[at].node);
}

/* When backing out exposes a clash, an older binding does not override a newer one. */
static bool may_override(const Engine *engine, const Binding *top, Grounds grounds)
{
    if (!top || top->is_automatic || top->firmness == FIRMNESS_OFFERED)
        return true;
    const Binding *basis = state_latest_in(engine, &engine->support);
    return grounds.firmness >= FIRMNESS_OFFERED || is_new(engine, basis) ||
           (basis && basis->rank > top->rank);
}

/* One confirmation is enough to make a value count as set. More would only wake its rules again. */
static bool is_worth_confirming(const Engine *engine, const Binding *top)
{
    if (!top)
        return true;
    if (is_new(engine, top) || top->cause == CAUSE_ANSWER)
        return false;
    return top->is_automatic ||
           (engine->task.occasion == OCCASION_ANSWER && top->occasion != OCCASION_ANSWER);
}

/* How firmly a demand is to be bound. Returns false if it is not to be. */
static bool can_bind(const Forcing *forcing, const Demand *demand, Firmness *firmness)
{
    const Engine *engine = forcing->engine;
    const Binding *top = top_of(engine, demand->symbol);
    const Firmness held = firmness_of(engine, demand->symbol);
    const bool moves = engine_value(engine, demand->symbol) != demand->value;
    *firmness = FIRMNESS_CHILLED;
    if (held == FIRMNESS_FROZEN || (held == FIRMNESS_CHILLED && moves))
        return false;
    if (demand->grounds.firmness == FIRMNESS_FROZEN)
        *firmness = FIRMNESS_FROZEN;
    else if (!moves && !is_worth_confirming(engine, top))
        return false;
    else if (!moves && (top || demand->grounds.firmness != FIRMNESS_CHILLED))
        *firmness = FIRMNESS_FREE;
    gather_support(forcing, demand->grounds);
    return !moves || may_override(engine, top, demand->grounds);
}

/* Returns whether any value changes. */
static bool bind_demands(const Forcing *forcing, RuleId rule, Cause cause)
{
    Engine *engine = forcing->engine;
    bool has_moved = false;
    array_each (const Demand, demand, &forcing->demands) {
        Firmness firmness;
        if (!can_bind(forcing, demand, &firmness))
            continue;
        has_moved |= engine_value(engine, demand->symbol) != demand->value;
        support_bind(engine, (Binding){demand->symbol, demand->value, rule, (uint8_t)firmness,
                                       .cause = (uint8_t)cause});
    }
    return has_moved;
}

/* Whether the demands rest on defaults, among which are members that a choice may yet pick. */
static bool is_premature(const Forcing *forcing)
{
    const Engine *engine = forcing->engine;
    const Agenda *agenda = &engine->agenda;
    if (agenda->queues[STAGE_PICK].rules.count == 0 && agenda->choices.count == 0)
        return false;
    walker_start(engine->walker, NODE_N);
    array_each (const Demand, demand, &forcing->demands)
        for (uint32_t at = demand->grounds.last_given;
             at != NONE && demand->grounds.firmness == FIRMNESS_FREE;
             at = forcing->givens.items[at].earlier)
            walker_add(engine->walker, forcing->givens.items[at].node);
    for (NodeId id; (id = walker_next(engine->walker)) != NONE;) {
        if (firmness(forcing, id) != FIRMNESS_FREE)
            continue;
        if (!is_question_node(forcing->engine, id))
            walker_add_operands(engine->walker, id);
        else if (choice_is_pending(engine, node_subject(&forcing->nodes[id])))
            return true;
    }
    return false;
}

bool force_constraint(Engine *engine, RuleId rule, Firmness fixed, bool may_wait)
{
    Forcing *forcing = begin(engine, fixed);
    list_demands(forcing, top_target(engine->rulebase->constraints.items[rule].condition, WANT_ON));
    if (forcing->demands.count == 0 || (may_wait && is_premature(forcing)))
        return false;
    return bind_demands(forcing, rule, CAUSE_REQUIREMENT);
}

bool force_ancestor(Engine *engine, RuleId rule, Value least)
{
    const Link *link = rule_link(engine->rulebase, rule);
    Forcing *forcing = begin(engine, FIRMNESS_OFFERED);
    const Target top = top_target(node_of(engine, link->ancestor), from_smallest(1U << least));
    list_demands(forcing, given(forcing, top, node_of(engine, link->dependent)));
    return bind_demands(forcing, rule, CAUSE_DEPENDENT);
}
