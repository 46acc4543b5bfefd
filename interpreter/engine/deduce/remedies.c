/*
 * The search goes down from the top of the goal with a wish: a test that the node's value fails
 * now, and should pass. It ends at the answers, where it proposes values that do pass.
 */
#include "interpreter/engine/deduce/remedies.h"

#include "common/model/untyped.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* Shared formulas can be reached by very many ways, with a different wish on each. */
enum { MOST_WISHES = 200000 };

/* A change costs more if it switches off, needs further ones, or undoes a premise. */
enum {
    COST_CHANGE = 1,
    COST_SWITCH_OFF = 1,
    COST_DETOUR = 2,
    COST_PREMISE = 8,
    COST_GIVING_UP = 1000
};

/* `op` must give `wanted` when the value takes the place of operand number `side`. */
typedef struct {
    Operator op;
    Value operands[3];
    uint32_t side;
    Value wanted;
} Test;

typedef struct {
    NodeId node;
    Test test;
    uint32_t cost;
} Wish;

typedef struct {
    Engine *engine;
    Arena *arena;
    Values *store;
    const Node *nodes;
    const Value *values;
    const Constraint *goal;
    ARRAY(Wish) wishes;
    Remedies *remedies;
    Tally furthest;
} Finder;

double tally_excess(const Engine *engine, Tally tally)
{
    if (tally.node == NONE)
        return 0;
    const Value count = engine->evaluator->values[tally.node];
    return untyped_read(engine->rulebase->values, count).real - tally.target;
}

static bool passes(const Finder *finder, Test test, Value value)
{
    test.operands[test.side] = value;
    return operator_apply(finder->store, test.op, test.operands[0], test.operands[1],
                          test.operands[2]) == test.wanted;
}

static void wish_for(Finder *finder, NodeId node, Test test, uint32_t cost)
{
    if (finder->nodes[node].op != OP_CONSTANT && !passes(finder, test, finder->values[node]))
        array_push(finder->arena, &finder->wishes, (Wish){node, test, cost});
}

static void wish_truth(Finder *finder, NodeId node, bool truth, uint32_t cost)
{
    wish_for(finder, node, (Test){OP_TRUTH, .wanted = value_of_truth(truth)}, cost);
}

static bool is_answered(const Finder *finder, SymbolId symbol)
{
    const Binding *top = top_of(finder->engine, symbol);
    return top && top->cause == CAUSE_ANSWER;
}

static void propose(Finder *finder, SymbolId id, Value value, uint32_t cost)
{
    const Symbol *symbol = rulebase_symbol(finder->engine->rulebase, id);
    Remedy remedy = {id, value, cost >= COST_GIVING_UP, COST_CHANGE,
                     .order = finder->remedies->count};
    if (finder->goal->kind == CONSTRAINT_DOMAIN) {
        const Reading from = untyped_read(finder->store, finder->values[symbol->value]);
        const Reading to = untyped_read(finder->store, value);
        remedy.distance = from.is_number && to.is_number ? fabs(from.real - to.real) : HUGE_VAL;
        if (id != finder->goal->symbol)
            return;
    } else {
        remedy.cost += cost + (untyped_is_true(finder->store, value) ? 0 : COST_SWITCH_OFF);
    }
    array_push(finder->arena, finder->remedies, remedy);
}

/* Every `part` taken out of `text`. The spaces around words close up to one. */
static const char *without(Arena *arena, const char *text, const char *part, bool as_words)
{
    const size_t length = strlen(part);
    const bool keeps_space = as_words && (*part == ' ' || part[length - 1] == ' ');
    char *rest = arena_string(arena, as_words ? string_format(arena, " %s ", text) : text);
    Buffer kept = {.arena = arena};
    for (char *found; (found = strstr(rest, part));) {
        const bool shares_space = keeps_space && length > 1 && part[length - 1] == ' ';
        buffer_append(&kept, rest, (size_t)(found - rest));
        rest = found + length - shares_space;
        if (keeps_space && length > 1 && *rest != ' ')
            buffer_put(&kept, ' ');
    }
    buffer_add(&kept, rest);
    kept.count -= as_words && kept.count > 0 && array_last(&kept) == ' ';
    const char *result = buffer_text(&kept);
    return result + (as_words && *result == ' ');
}

static Value edited_text(const Finder *finder, Test test, Value present)
{
    Values *store = finder->store;
    const char *part = value_spelling(store, untyped_data(store, test.operands[1]), TYPE_DATA);
    const char *text = present == VALUE_ZERO ? "" : value_spelling(store, present, TYPE_DATA);
    if (test.wanted == VALUE_N && *part)
        return untyped_of_text(store,
                               without(finder->arena, text, part, test.op == OP_CONTAINS_WORDS));
    return untyped_of_text(store, string_format(finder->arena, "%s%s", text, part));
}

/* Lists values that may pass a test, the likeliest first. Returns how many. */
static size_t list_candidates(const Finder *finder, Test test, Value present, Value list[static 3])
{
    Values *store = finder->store;
    const Value one = untyped_of_integer(store, 1, 10);
    if (test.op == OP_TRUTH) {
        list[0] = present;
        list[1] = test.wanted == VALUE_Y ? one : VALUE_ZERO;
        return 2;
    }
    const Value other = untyped_data(store, test.operands[test.side == 0]);
    if ((test.op == OP_CONTAINS || test.op == OP_CONTAINS_WORDS) && test.side == 0) {
        list[0] = edited_text(finder, test, present);
        return 1;
    }
    if (test.op == OP_WITHIN) {
        list[0] = other;
        list[1] = untyped_data(store, test.operands[2]);
        return 2;
    }
    list[0] = other;
    list[1] = untyped_apply(store, OP_UNTYPED_ADD, other, one, 0);
    list[2] = untyped_apply(store, OP_UNTYPED_SUBTRACT, other, one, 0);
    return 3;
}

/* Optional data is first tried as it is, but switched the other way. */
static void pursue_data(Finder *finder, Wish wish, SymbolId symbol)
{
    Values *store = finder->store;
    const bool is_optional =
        rulebase_symbol(finder->engine->rulebase, symbol)->flags & SYMBOL_OPTIONAL;
    const Value present = untyped_data(store, finder->values[wish.node]);
    if (is_optional && wish.test.op == OP_TRUTH && wish.test.wanted == VALUE_N) {
        propose(finder, symbol, untyped_switched(store, present, false), wish.cost);
        return;
    }
    Value candidates[3];
    const size_t count = list_candidates(finder, wish.test, present, candidates);
    for (size_t at = 0; at < count; at++)
        if (!value_is_fault(candidates[at]) && passes(finder, wish.test, candidates[at]))
            propose(finder, symbol, candidates[at], wish.cost);
}

static void pursue_answer(Finder *finder, Wish wish, SymbolId symbol)
{
    const Value present = finder->values[wish.node];
    if (is_answered(finder, symbol))
        return;
    if (!value_is_trit(present))
        pursue_data(finder, wish, symbol);
    else if (passes(finder, wish.test, value_of_truth(present == VALUE_N)))
        propose(finder, symbol, value_of_truth(present == VALUE_N), wish.cost);
}

/* The other branch is first put right, and only then chosen. */
static void pursue_branches(Finder *finder, Wish wish, const NodeId *operands)
{
    const bool holds = finder->values[operands[0]] == VALUE_Y;
    const NodeId other = operands[holds ? 2 : 1];
    const bool switches_itself_on = finder->nodes[other].op == OP_DATA;
    if (passes(finder, wish.test, finder->values[other]))
        wish_truth(finder, operands[0], !holds, wish.cost);
    else
        wish_for(finder, other, wish.test, wish.cost + (switches_itself_on ? 0 : COST_DETOUR));
    wish_for(finder, operands[holds ? 1 : 2], wish.test, wish.cost);
}

/* A count moves towards the nearest value that passes, one term at a time. No term is negative. */
static void pursue_sum(Finder *finder, Wish wish, const NodeId *operands)
{
    const Value present = finder->values[wish.node];
    Value candidates[3];
    const size_t count = list_candidates(finder, wish.test, present, candidates);
    bool tried[2] = {false, false};
    for (size_t at = 0; at < count; at++) {
        const bool rises =
            untyped_apply(finder->store, OP_UNTYPED_LESS, present, candidates[at], 0) == VALUE_Y;
        if (!passes(finder, wish.test, candidates[at]) || tried[rises])
            continue;
        tried[rises] = true;
        const Tally tally = {wish.node, untyped_read(finder->store, candidates[at]).real};
        if (fabs(tally_excess(finder->engine, tally)) >
            fabs(tally_excess(finder->engine, finder->furthest)))
            finder->furthest = tally;
        for (uint32_t left = 2; left > 0; left--) {
            const Value term = finder->values[operands[left - 1]];
            if (rises || term != VALUE_ZERO)
                wish_for(finder, operands[left - 1],
                         (Test){OP_UNTYPED_LESS, {term, term}, rises, VALUE_Y}, wish.cost);
        }
    }
}

/*
 * Where both operands must change, the first does, and the second when the goal is next looked at.
 * A node is active and then enabled, so switching it off on the right is milder than on the left.
 */
static void pursue_connective(Finder *finder, const Node *node, bool truth, uint32_t cost)
{
    const NodeId left = node->operands[0];
    const NodeId right = node->operands[1];
    const bool left_truth = truth != (node->op == OP_IMPLIES);
    if (truth == (node->op == OP_MIN)) {
        const bool left_fits = finder->values[left] == value_of_truth(left_truth);
        const bool right_fits = finder->values[right] == value_of_truth(truth);
        wish_truth(finder, left_fits ? right : left, left_fits ? truth : left_truth,
                   cost + (left_fits || right_fits ? 0 : COST_DETOUR));
        return;
    }
    wish_truth(finder, right, truth, cost);
    if (node->op != OP_MAX)
        cost += node->op == OP_MIN ? COST_DETOUR : COST_PREMISE;
    wish_truth(finder, left, left_truth, cost);
}

/* A node that is y or n has only one way to change, so it is looked at once. */
static void pursue_predicate(Finder *finder, Wish wish, const Node *node)
{
    const Value wanted = value_of_truth(passes(finder, wish.test, VALUE_Y));
    if (!passes(finder, wish.test, wanted) || !walker_claim(finder->engine->walker, wish.node))
        return;
    if (node->op == OP_NOT) {
        wish_truth(finder, node->operands[0], wanted == VALUE_N, wish.cost);
    } else if (node->op < OP_TRUTH) {
        pursue_connective(finder, node, wanted == VALUE_Y, wish.cost);
    } else {
        Test test = {node->op, .wanted = wanted};
        for (uint32_t at = 0; at < node_arity(node); at++)
            test.operands[at] = finder->values[node->operands[at]];
        for (test.side = node_arity(node); test.side-- > 0;)
            wish_for(finder, node->operands[test.side], test, wish.cost);
    }
}

/* An answer that is in effect is never aimed at, not even by making its symbol inactive. */
static bool is_held_by_answer(const Finder *finder, SymbolId symbol)
{
    return is_answered(finder, symbol) && engine_is_visible(finder->engine, symbol);
}

static void pursue(Finder *finder, Wish wish)
{
    const Node *node = &finder->nodes[wish.node];
    switch (node->op) {
    case OP_SYMBOL:
        if (!is_held_by_answer(finder, node_subject(node)))
            wish_for(finder, node->operands[0], wish.test, wish.cost);
        break;
    case OP_DATA:
        wish_for(finder, node->operands[0], wish.test, wish.cost);
        break;
    case OP_ANSWER:
        pursue_answer(finder, wish, node_subject(node));
        break;
    case OP_IF:
        pursue_branches(finder, wish, node->operands);
        break;
    case OP_ADD:
        pursue_sum(finder, wish, node->operands);
        break;
    case OP_NOT:
    case OP_MIN:
    case OP_MAX:
    case OP_IMPLIES:
    case OP_TRUTH:
    case OP_UNTYPED_EQUAL:
    case OP_UNTYPED_LESS:
    case OP_WITHIN:
    case OP_CONTAINS:
    case OP_CONTAINS_WORDS:
        pursue_predicate(finder, wish, node);
        break;
    default:
        break;
    }
}

static void explore(Finder *finder, NodeId root, bool truth, uint32_t cost)
{
    walker_start(finder->engine->walker, NODE_N);
    finder->wishes.count = 0;
    wish_truth(finder, root, truth, cost);
    for (uint32_t steps = 0; finder->wishes.count > 0 && steps < MOST_WISHES; steps++)
        pursue(finder, array_pop(&finder->wishes));
    finder->engine->task.is_cut_short |= finder->wishes.count > 0;
}

/* A goal is an implication: while its symbol is on, the rest must hold. */
static void give_up_premise(Finder *finder, NodeId premise, bool may_deactivate)
{
    Remedies *remedies = finder->remedies;
    uint32_t kept = remedies->count;
    explore(finder, premise, false, COST_GIVING_UP);
    for (uint32_t at = kept; at < remedies->count; at++)
        if (may_deactivate || remedies->items[at].symbol == finder->goal->symbol)
            remedies->items[kept++] = remedies->items[at];
    remedies->count = kept;
}

static int compare_remedies(const void *a, const void *b)
{
    const Remedy *first = a;
    const Remedy *second = b;
    if (first->cost != second->cost)
        return first->cost < second->cost ? -1 : 1;
    if (first->distance != second->distance)
        return first->distance < second->distance ? -1 : 1;
    return (first->order > second->order) - (first->order < second->order);
}

Tally remedies_list(Engine *engine, Arena *arena, const Constraint *goal, bool may_deactivate,
                    Remedies *remedies)
{
    const Rulebase *rulebase = engine->rulebase;
    const Node *top = &rulebase->nodes.items[goal->condition];
    const uint32_t first = remedies->count;
    Finder finder = {engine,
                     arena,
                     rulebase->values,
                     rulebase->nodes.items,
                     engine->evaluator->values,
                     goal,
                     .remedies = remedies,
                     .furthest.node = NONE};
    explore(&finder, top->op == OP_IMPLIES ? top->operands[1] : goal->condition, true, 0);
    if (top->op == OP_IMPLIES && goal->kind == CONSTRAINT_GOAL &&
        !is_answered(&finder, goal->symbol))
        give_up_premise(&finder, top->operands[0], may_deactivate);
    if (remedies->count > first)
        qsort(remedies->items + first, remedies->count - first, sizeof(Remedy), compare_remedies);
    return finder.furthest;
}
