/*
 * Forcing through requirements, as the CML2 paper has it: what is frozen or chilled counts as a
 * constant, and a symbol is bound when the rule then leaves it exactly one value.
 *
 * The search goes down from the top of the rule, carrying the values that each node may have.
 * Where either of two operands could make the difference it stops, except that an implication
 * whose left side holds is always mended on its right.
 */
#include "interpreter/engine/state.h"

enum { WANT_N = 1 << VALUE_N, WANT_M = 1 << VALUE_M, WANT_Y = 1 << VALUE_Y };
enum { WANT_ON = WANT_M | WANT_Y, WANT_ANY = WANT_N | WANT_ON };

typedef struct {
    Engine *engine;
    const Node *nodes;
    const Value *values;
    Firmness fixed; /* what is at least this firm counts as a constant */
} Search;

static Firmness firmness(const Search *search, NodeId node)
{
    return evaluator_firmness(search->engine->evaluator, node);
}

/* A goal that stands only while `reason` keeps its value. */
static Goal given(const Search *search, Goal goal, NodeId reason)
{
    if (firmness(search, reason) < goal.premise)
        goal.premise = firmness(search, reason);
    return goal;
}

static Goal subgoal(Goal goal, NodeId node, unsigned wanted)
{
    return (Goal){node, (uint8_t)wanted, goal.premise};
}

static void pursue_later(const Search *search, Goal goal)
{
    if (goal.wanted != WANT_ANY)
        array_push(search->engine->arena, &search->engine->goals, goal);
}

static bool is_met(const Search *search, Goal goal)
{
    const Value value = search->values[goal.node];
    return value_is_trit(value) && goal.wanted & 1U << value;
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

static bool is_question(const Search *search, NodeId id)
{
    const Node *node = &search->nodes[id];
    return node->op == OP_SYMBOL &&
           rulebase_symbol(search->engine->rulebase, node_subject(node))->flags & SYMBOL_QUESTION;
}

/* A formula is forced only where it is compared with a constant; elsewhere it is a given. */
static bool side_can_move(const Search *search, const Node *comparison, unsigned side)
{
    const NodeId id = comparison->operands[side];
    return firmness(search, id) < search->fixed &&
           (is_question(search, id) ||
            (value_is_trit(search->values[id]) &&
             search->nodes[comparison->operands[!side]].op == OP_CONSTANT));
}

static bool is_hopeless(const Search *search, Goal goal)
{
    const Node *node = &search->nodes[goal.node];
    if (is_met(search, goal))
        return false;
    if (operator_is_comparison(node->op))
        return !side_can_move(search, node, 0) && !side_can_move(search, node, 1);
    return firmness(search, goal.node) >= search->fixed;
}

static void pursue_both(const Search *search, Goal left, Goal right)
{
    pursue_later(search, right);
    pursue_later(search, left);
}

static void pursue_either(const Search *search, Goal left, Goal right, bool prefer_right)
{
    if (is_hopeless(search, right))
        pursue_later(search, given(search, left, right.node));
    else if (is_hopeless(search, left) || (prefer_right && !is_met(search, left)))
        pursue_later(search, given(search, right, left.node));
}

static void demand(const Search *search, NodeId question, Value value, Firmness premise)
{
    Engine *engine = search->engine;
    array_push(engine->arena, &engine->demands,
               (Demand){node_subject(&search->nodes[question]), value, premise});
}

static void pursue_symbol(const Search *search, Goal goal)
{
    const Node *node = &search->nodes[goal.node];
    if (!is_question(search, goal.node)) {
        pursue_later(search, subgoal(goal, node->operands[0], goal.wanted));
        return;
    }
    const unsigned legal =
        engine_allows_m(search->engine, node_subject(node)) ? WANT_ANY : WANT_N | WANT_Y;
    const Rulebase *rulebase = search->engine->rulebase;
    if (goal.wanted & ~legal && rulebase_symbol(rulebase, node_subject(node))->type == TYPE_TRIT)
        goal = given(search, goal, rulebase->heading.trits);
    for (Value trit = VALUE_N; trit <= VALUE_Y && value_is_trit(search->values[goal.node]); trit++)
        if ((goal.wanted & legal) == 1U << trit)
            demand(search, goal.node, trit, goal.premise);
}

static void pursue_comparison(const Search *search, Goal goal)
{
    const Node *node = &search->nodes[goal.node];
    const unsigned side = side_can_move(search, node, 1);
    if (side_can_move(search, node, 0) == side)
        return;
    const NodeId target = node->operands[side];
    Value sides[2] = {search->values[node->operands[0]], search->values[node->operands[1]]};
    goal = given(search, goal, node->operands[!side]);
    if (!value_is_trit(sides[side])) {
        const unsigned if_unequal = node->op == OP_EQUAL     ? WANT_N
                                    : node->op == OP_UNEQUAL ? WANT_Y
                                                             : goal.wanted;
        if (!(goal.wanted & if_unequal) && !value_is_fault(sides[!side]))
            demand(search, target, sides[!side], goal.premise);
        return;
    }
    unsigned wanted = 0;
    for (sides[side] = VALUE_N; sides[side] <= VALUE_Y; sides[side]++) {
        const Value result =
            operator_apply(search->engine->rulebase->values, node->op, sides[0], sides[1], 0);
        if (value_is_trit(result) && goal.wanted & 1U << result)
            wanted |= 1U << sides[side];
    }
    pursue_later(search, subgoal(goal, target, wanted));
}

/* A minimum is kept up by both operands and down by either. A maximum is its mirror image. */
static void pursue_extremum(const Search *search, Goal goal)
{
    const Node *node = &search->nodes[goal.node];
    const bool is_minimum = node->op == OP_MIN;
    const unsigned of_both = is_minimum ? from_smallest(goal.wanted) : up_to_largest(goal.wanted);
    const unsigned of_one = is_minimum ? up_to_largest(goal.wanted) : from_smallest(goal.wanted);
    const bool implies = node->op == OP_IMPLIES;
    pursue_both(search, subgoal(goal, node->operands[0], implies ? mirrored(of_both) : of_both),
                subgoal(goal, node->operands[1], of_both));
    if (of_one != WANT_ANY)
        pursue_either(search, subgoal(goal, node->operands[0], implies ? mirrored(of_one) : of_one),
                      subgoal(goal, node->operands[1], of_one), implies);
}

static void pursue(const Search *search, Goal goal)
{
    const Node *node = &search->nodes[goal.node];
    const NodeId *operands = node->operands;
    switch (node->op) {
    case OP_SYMBOL:
        pursue_symbol(search, goal);
        break;
    case OP_NOT:
        pursue_later(search, subgoal(goal, operands[0], mirrored(goal.wanted)));
        break;
    case OP_MIN:
    case OP_MAX:
    case OP_IMPLIES:
        pursue_extremum(search, goal);
        break;
    case OP_SIMILAR:
        if (!(goal.wanted & WANT_N))
            pursue_both(search, subgoal(goal, operands[0], goal.wanted),
                        subgoal(goal, operands[1], goal.wanted));
        break;
    case OP_RAISE:
        if (search->values[operands[1]] == VALUE_N)
            goal.wanted = (goal.wanted & WANT_N) | (goal.wanted & WANT_Y ? WANT_ON : 0);
        pursue_later(search, subgoal(goal, operands[0], goal.wanted));
        break;
    case OP_IF:
        goal = given(search, goal, operands[0]);
        pursue_later(search, subgoal(goal, operands[search->values[operands[0]] != VALUE_N ? 1 : 2],
                                     goal.wanted));
        break;
    default:
        if (operator_is_comparison(node->op))
            pursue_comparison(search, goal);
    }
}

/* A goal that is met is followed only to confirm, and so to chill or freeze, what it entails. */
static bool is_worth_pursuing(const Search *search, Goal goal)
{
    if (!is_met(search, goal))
        return !is_hopeless(search, goal);
    return goal.premise >= FIRMNESS_OFFERED && firmness(search, goal.node) < goal.premise;
}

static void list_demands(Engine *engine, Goal top, Firmness fixed)
{
    const Search search = {engine, engine->rulebase->nodes.items, engine->evaluator->values, fixed};
    engine->demands.count = 0;
    walker_start(engine->walker, top.node);
    pursue_later(&search, top);
    while (engine->goals.count > 0) {
        const Goal goal = array_pop(&engine->goals);
        if (is_worth_pursuing(&search, goal) && walker_claim(engine->walker, goal.node))
            pursue(&search, goal);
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
    /* A long chain of derived symbols must not be walked in full for each rule on it. */
    enum { MOST_STEPS = 2000 };
    const BindingId *top = engine->journal.top;
    SymbolId cause = NONE;
    walker_start(engine->walker, formula);
    array_each (const Demand, wish, &engine->demands)
        walker_claim(engine->walker, rulebase_symbol(engine->rulebase, wish->symbol)->value);
    NodeId id;
    for (int steps = 0; (id = walker_next(engine->walker)) != NONE; steps++) {
        const Node *node = &engine->rulebase->nodes.items[id];
        const SymbolId symbol = node->op == OP_SYMBOL ? node_subject(node) : NONE;
        if (symbol != NONE && top[symbol] != NONE)
            cause = cause == NONE || is_better_cause(engine, symbol, cause) ? symbol : cause;
        else if (id == formula && engine_holds(engine, id))
            walker_add_operands(engine->walker, id);
        else if (symbol == NONE || steps < MOST_STEPS)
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
    array_each (const Demand, wish, &engine->demands) {
        const Binding *top = top_of(engine, wish->symbol);
        const bool moves = engine_value(engine, wish->symbol) != wish->value;
        const bool freezes = wish->premise == FIRMNESS_FROZEN;
        if (top && top->firmness >= (freezes && !moves ? FIRMNESS_FROZEN : FIRMNESS_CHILLED))
            continue;
        if (!freezes && (moves ? !may_override(engine, wish->symbol, model.because)
                               : is_newly_bound(engine, wish->symbol)))
            continue;
        /* Confirming a bound value does not chill it, or each answer would ripple without end. */
        const bool chills = moves || (!top && wish->premise == FIRMNESS_CHILLED);
        model.symbol = wish->symbol;
        model.value = wish->value;
        model.firmness = freezes ? FIRMNESS_FROZEN : chills ? FIRMNESS_CHILLED : FIRMNESS_FREE;
        deduce_bind(engine, model);
        moved |= moves;
    }
    return moved;
}

bool force_constraint(Engine *engine, uint32_t index, Firmness fixed)
{
    const NodeId condition = engine->rulebase->constraints.items[index].condition;
    list_demands(engine, (Goal){condition, WANT_ON, FIRMNESS_FROZEN}, fixed);
    return engine->demands.count > 0 &&
           bind_demands(engine, (Binding){.cause = CAUSE_REQUIREMENT,
                                          .rule = index,
                                          .because = find_cause(engine, condition)});
}

bool force_ancestor(Engine *engine, uint32_t link, Value least)
{
    const Link *record = &engine->rulebase->links.items[link];
    const Goal goal = {rulebase_symbol(engine->rulebase, record->ancestor)->value,
                       (uint8_t)from_smallest(1U << least), firmness_of(engine, record->dependent)};
    list_demands(engine, goal, FIRMNESS_OFFERED);
    return bind_demands(
        engine, (Binding){.cause = CAUSE_DEPENDENT, .rule = link, .because = record->dependent});
}
