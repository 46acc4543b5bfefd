/*
 * The search goes down from the top of the formula, carrying the values that each node may have.
 * Where either of two operands could make the difference it stops, except that an implication
 * whose left side holds is always mended on its right.
 */
#include "interpreter/engine/deduce/force.h"

enum { WANT_N = 1 << VALUE_N, WANT_M = 1 << VALUE_M, WANT_Y = 1 << VALUE_Y };
enum { WANT_ON = WANT_M | WANT_Y, WANT_ANY = WANT_N | WANT_ON };

/* A node, and the values that it must end up with. */
typedef struct {
    NodeId node;
    uint8_t wanted;   /* a bit for each trit that would do */
    Firmness premise; /* how firm the reasons for wanting that are */
} Target;

/* A question that is left with one value. */
typedef struct {
    SymbolId symbol;
    Value value;
    Firmness premise;
} Demand;

/* There is one for each engine, so that its arrays are used again. */
typedef struct Forcing {
    Engine *engine;
    const Node *nodes;
    const Value *values;
    Firmness fixed; /* what is at least this firm counts as a constant */
    ARRAY(Target) targets;
    ARRAY(Demand) demands;
} Forcing;

static Firmness firmness(const Forcing *forcing, NodeId node)
{
    return evaluator_firmness(forcing->engine->evaluator, node);
}

/* A target that stands only while `reason` keeps its value. */
static Target given(const Forcing *forcing, Target target, NodeId reason)
{
    if (firmness(forcing, reason) < target.premise)
        target.premise = firmness(forcing, reason);
    return target;
}

static Target subtarget(Target target, NodeId node, unsigned wanted)
{
    return (Target){node, (uint8_t)wanted, target.premise};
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
    return wanted & WANT_N ? WANT_ANY : wanted & WANT_M ? WANT_ON : wanted;
}

static unsigned up_to_largest(unsigned wanted)
{
    return mirrored(from_smallest(mirrored(wanted)));
}

static bool is_question(const Forcing *forcing, NodeId id)
{
    const Node *node = &forcing->nodes[id];
    return node->op == OP_SYMBOL &&
           rulebase_symbol(forcing->engine->rulebase, node_subject(node))->flags & SYMBOL_QUESTION;
}

/* A formula is forced only where it is compared with a constant; elsewhere it is a given. */
static bool side_can_move(const Forcing *forcing, const Node *comparison, unsigned side)
{
    const NodeId id = comparison->operands[side];
    return firmness(forcing, id) < forcing->fixed &&
           (is_question(forcing, id) ||
            (value_is_trit(forcing->values[id]) &&
             forcing->nodes[comparison->operands[!side]].op == OP_CONSTANT));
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

static void demand(Forcing *forcing, NodeId question, Value value, Firmness premise)
{
    array_push(forcing->engine->arena, &forcing->demands,
               (Demand){node_subject(&forcing->nodes[question]), value, premise});
}

static void pursue_symbol(Forcing *forcing, Target target)
{
    const Node *node = &forcing->nodes[target.node];
    if (!is_question(forcing, target.node)) {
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
            demand(forcing, target.node, trit, target.premise);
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
        const unsigned if_unequal = node->op == OP_EQUAL     ? WANT_N
                                    : node->op == OP_UNEQUAL ? WANT_Y
                                                             : target.wanted;
        if (!(target.wanted & if_unequal) && !value_is_fault(sides[!side]))
            demand(forcing, operand, sides[!side], target.premise);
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
        if (forcing->values[operands[1]] == VALUE_N)
            target.wanted = (target.wanted & WANT_N) | (target.wanted & WANT_Y ? WANT_ON : 0);
        pursue_later(forcing, subtarget(target, operands[0], target.wanted));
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
    return target.premise >= FIRMNESS_OFFERED && firmness(forcing, target.node) < target.premise;
}

static void list_demands(Engine *engine, Target top, Firmness fixed)
{
    if (!engine->deduction->forcing)
        engine->deduction->forcing = arena_new(engine->arena, Forcing, 1);
    Forcing *forcing = engine->deduction->forcing;
    forcing->engine = engine;
    forcing->nodes = engine->rulebase->nodes.items;
    forcing->values = engine->evaluator->values;
    forcing->fixed = fixed;
    forcing->targets.count = forcing->demands.count = 0;
    walker_start(engine->walker, top.node);
    pursue_later(forcing, top);
    while (forcing->targets.count > 0) {
        const Target target = array_pop(&forcing->targets);
        if (is_worth_pursuing(forcing, target) && walker_claim(engine->walker, target.node))
            pursue(forcing, target);
    }
}

/* A frozen symbol is never answered again, so what hangs on it could never be backed out. */
static bool is_better_cause(const Engine *engine, SymbolId a, SymbolId b)
{
    if (engine_is_frozen(engine, a) != engine_is_frozen(engine, b))
        return engine_is_frozen(engine, b);
    return engine->journal.top[a] > engine->journal.top[b];
}

/* The latest-bound symbol behind a formula's value, other than those in demand; or NONE. */
static SymbolId find_cause(Engine *engine, NodeId formula)
{
    const BindingId *top = engine->journal.top;
    SymbolId cause = NONE;
    walker_start(engine->walker, formula);
    array_each (const Demand, each, &engine->deduction->forcing->demands)
        walker_claim(engine->walker, rulebase_symbol(engine->rulebase, each->symbol)->value);
    NodeId id;
    for (int steps = 0; (id = walker_next(engine->walker)) != NONE; steps++) {
        const Node *node = &engine->rulebase->nodes.items[id];
        const SymbolId symbol = node->op == OP_SYMBOL ? node_subject(node) : NONE;
        if (symbol != NONE && top[symbol] != NONE)
            cause = cause == NONE || is_better_cause(engine, symbol, cause) ? symbol : cause;
        else if (id == formula && engine_holds(engine, id))
            walker_add_operands(engine->walker, id);
        else if (symbol == NONE || steps < USUAL_STEPS)
            walker_add_reasons(engine->walker, engine->evaluator, id);
    }
    return cause;
}

/* When backing out exposes a clash, an older binding does not override a newer one. */
static bool may_override(const Engine *engine, SymbolId target, SymbolId cause)
{
    const Binding *top = top_of(engine, target);
    if (!top || is_automatic(engine, top) || top->firmness == FIRMNESS_OFFERED)
        return true;
    return cause != NONE && (is_newly_bound(engine, cause) ||
                             engine->journal.top[cause] > engine->journal.top[target]);
}

/* Binds the demands, with `model` giving their cause. Returns whether any value changes. */
static bool bind_demands(Engine *engine, Binding model)
{
    bool moved = false;
    array_each (const Demand, each, &engine->deduction->forcing->demands) {
        const Binding *top = top_of(engine, each->symbol);
        const bool moves = engine_value(engine, each->symbol) != each->value;
        const bool freezes = each->premise == FIRMNESS_FROZEN;
        if (top && top->firmness >= (freezes && !moves ? FIRMNESS_FROZEN : FIRMNESS_CHILLED))
            continue;
        if (!freezes && (moves ? !may_override(engine, each->symbol, model.because)
                               : is_newly_bound(engine, each->symbol)))
            continue;
        /* Confirming a bound value does not chill it, or each answer would ripple without end. */
        const bool chills = moves || (!top && each->premise == FIRMNESS_CHILLED);
        model.symbol = each->symbol;
        model.value = each->value;
        model.firmness = freezes ? FIRMNESS_FROZEN : chills ? FIRMNESS_CHILLED : FIRMNESS_FREE;
        deducer_bind(engine, model);
        moved |= moves;
    }
    return moved;
}

/* Whether any demand has a premise that is no firmer than that. */
static bool rests_on(const Forcing *forcing, Firmness firmness)
{
    array_each (const Demand, each, &forcing->demands)
        if (each->premise <= firmness)
            return true;
    return false;
}

/* Whether the demands rest on defaults, among which are members that a choice may yet pick. */
static bool is_premature(Engine *engine, NodeId condition)
{
    const Forcing *forcing = engine->deduction->forcing;
    if (!rests_on(forcing, FIRMNESS_FREE) || engine->agenda.queues[STAGE_PICK].rules.count == 0)
        return false;
    const Indices *questions = deducer_questions_behind(engine, condition, USUAL_STEPS);
    array_each (const SymbolId, symbol, questions) {
        bool is_demanded = false;
        array_each (const Demand, each, &forcing->demands)
            is_demanded |= each->symbol == *symbol;
        if (!is_demanded && deducer_defers_on(engine, *symbol))
            return true;
    }
    return false;
}

/* Looks only a little way behind derived symbols, since the lists that this adds to are kept. */
static void watch_behind_derived(Engine *engine, RuleId rule, NodeId formula)
{
    enum { MOST_STEPS = 256 };
    if (engine->agenda.rules[rule].is_reviewer)
        return;
    const uint32_t direct = deducer_questions_behind(engine, formula, 0)->count;
    const Indices *questions = deducer_questions_behind(engine, formula, MOST_STEPS);
    if (questions->count > direct)
        agenda_add_reviewer(&engine->agenda, rule, questions);
    engine->agenda.rules[rule].is_reviewer = true;
}

/* Demands that rest on defaults can take away one another's grounds, so they are reviewed. */
static bool enforce(Engine *engine, RuleId rule, NodeId formula, Binding model)
{
    const Forcing *forcing = engine->deduction->forcing;
    if (forcing->demands.count > 1 && rests_on(forcing, FIRMNESS_ANSWERED))
        agenda_schedule(&engine->agenda, rule, STAGE_REVIEW);
    watch_behind_derived(engine, rule, formula);
    return bind_demands(engine, model);
}

bool force_constraint(Engine *engine, uint32_t index, Firmness fixed, bool may_wait)
{
    const NodeId condition = engine->rulebase->constraints.items[index].condition;
    list_demands(engine, (Target){condition, WANT_ON, FIRMNESS_FROZEN}, fixed);
    if (engine->deduction->forcing->demands.count == 0 ||
        (may_wait && is_premature(engine, condition)))
        return false;
    return enforce(engine, index, condition,
                   (Binding){.cause = CAUSE_REQUIREMENT,
                             .rule = index,
                             .because = find_cause(engine, condition)});
}

bool force_ancestor(Engine *engine, uint32_t link, Value least)
{
    const Link *record = &engine->rulebase->links.items[link];
    const Target target = {rulebase_symbol(engine->rulebase, record->ancestor)->value,
                           (uint8_t)from_smallest(1U << least),
                           firmness_of(engine, record->dependent)};
    list_demands(engine, target, FIRMNESS_OFFERED);
    return enforce(engine, rule_of_link(engine->rulebase, link), target.node,
                   (Binding){.cause = CAUSE_DEPENDENT, .rule = link, .because = record->dependent});
}
