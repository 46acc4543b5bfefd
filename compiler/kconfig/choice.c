/*
 * The member that a choice picks is computed as a number, counting from one. In Linux 6.12 it is,
 * of the visible members and in this order: the one last answered y; the default, unless that was
 * answered n; the first that was not answered; the one that was answered first.
 */
#include "compiler/kconfig/choice.h"

#include "compiler/kconfig/symbol.h"

typedef struct {
    Lowering *lowering;
    Builder *builder;
    ConfigId id;
    const Config *choice;
    uint32_t count;   /* of its members */
    NodeId *visible;  /* by member */
    NodeId *eligible; /* by member: it is visible, and the choice takes exactly one */
    NodeId *numbers;  /* by member */
    NodeId takes_one; /* y while exactly one of the visible members is to be y */
    NodeId none;      /* the number zero */
} ChoiceLowering;

static const Config *member_at(const ChoiceLowering *group, uint32_t at)
{
    return tree_config(group->lowering->tree, group->choice->members.items[at]);
}

/* Older tools take a string or a number for a member too. It can be the default, but never y. */
static NodeId input_at(const ChoiceLowering *group, Operator op, uint32_t at)
{
    if (op == OP_ANSWER && !type_is_logical(member_at(group, at)->type))
        return NODE_N;
    return builder_node(group->builder, op, op == OP_ANSWER ? NODE_Y : NODE_N, NODE_N,
                        member_at(group, at)->symbol);
}

static NodeId *new_formulas(const ChoiceLowering *group)
{
    return arena_new(group->builder->arena, NodeId, group->count);
}

/* The number of the first member whose condition holds, else zero. */
static NodeId first_of(const ChoiceLowering *group, const NodeId *conditions)
{
    NodeId first = group->none;
    for (uint32_t at = group->count; at-- > 0;)
        first = builder_if(group->builder, conditions[at], group->numbers[at], first);
    return first;
}

/* A member in the race for the latest or the earliest answer, or the winner among several. */
typedef struct {
    NodeId rank;
    NodeId result;
} Entrant;

/* By halves, so that neither the evaluator nor the solver meets a chain of thousands of ranks. */
static Entrant winner_of(Builder *builder, Operator order, const Entrant *entrants, uint32_t count)
{
    if (count == 1)
        return entrants[0];
    const Entrant left = winner_of(builder, order, entrants, count / 2);
    const Entrant right = winner_of(builder, order, entrants + count / 2, count - count / 2);
    const NodeId right_wins = builder_pair(builder, order, right.rank, left.rank);
    const NodeId rank = builder_if(builder, right_wins, right.rank, left.rank);
    return (Entrant){rank, builder_if(builder, right_wins, right.result, left.result)};
}

/*
 * Of the members whose condition holds, the result of the one that was answered last, or with
 * OP_LESS first. If there is none, `otherwise`.
 */
static NodeId by_rank(const ChoiceLowering *group, Operator order, const NodeId *conditions,
                      const NodeId *results, NodeId otherwise)
{
    Builder *builder = group->builder;
    const NodeId worst = builder_integer(builder, order == OP_GREATER ? 0 : UINT32_MAX);
    Entrant *entrants = arena_new(builder->arena, Entrant, group->count + 1);
    entrants[0] = (Entrant){worst, otherwise};
    for (uint32_t at = 0; at < group->count; at++)
        entrants[at + 1] = (Entrant){
            builder_if(builder, conditions[at], input_at(group, OP_RANK, at), worst), results[at]};
    return winner_of(builder, order, entrants, group->count + 1).result;
}

static NodeId either(const ChoiceLowering *group, NodeId number, NodeId otherwise)
{
    return builder_if(group->builder, builder_pair(group->builder, OP_UNEQUAL, number, group->none),
                      number, otherwise);
}

/* Whether a symbol is defined inside the choice, where it can only be seen through a member. */
static bool is_defined_inside(const ChoiceLowering *group, const Config *config)
{
    const Tree *tree = group->lowering->tree;
    BlockId outer = tree_block(tree, config->first_block)->parent;
    while (outer != NONE && tree_block(tree, outer)->config != group->id)
        outer = tree_block(tree, outer)->parent;
    return outer != NONE;
}

/*
 * The older tools take a visible default even if it is no member, and then no member is y. In Linux
 * 6.12 that depends on the order of a hash table, so there we keep to the members.
 */
static NodeId prefer(const ChoiceLowering *group, const Property *property, NodeId otherwise)
{
    Lowering *lowering = group->lowering;
    const ConfigId id = tree_named(lowering->tree, property->value);
    const Config *named = id == NONE ? NULL : tree_config(lowering->tree, id);
    const bool is_member = named && named->choice == group->id;
    if (!is_member &&
        (!named || !lowering->traits->shared_choices || is_defined_inside(group, named)))
        return otherwise;
    const NodeId applies = formula_applies(lowering, property);
    /* Where there is nothing else to pick, the condition folds away, but can still make a cycle. */
    if (is_member)
        lowering->also_reads[named->symbol] =
            builder_or(group->builder, lowering->also_reads[named->symbol], applies);
    const NodeId visible =
        is_member ? group->eligible[named->member_index] : lowering->conditions[id].visible;
    return builder_if(group->builder, builder_and(group->builder, applies, visible),
                      is_member ? group->numbers[named->member_index]
                                : builder_integer(group->builder, group->count + 1),
                      otherwise);
}

/* The member of the first default that applies and is visible, else the first visible one. */
static NodeId lower_default(const ChoiceLowering *group)
{
    const Tree *tree = group->lowering->tree;
    Indices defaults = {0};
    index_each (at, &group->lowering->properties_of, group->id)
        if (tree->properties.items[*at].kind == PROPERTY_DEFAULT)
            array_push(tree->arena, &defaults, *at);
    NodeId result = first_of(group, group->eligible);
    while (defaults.count > 0)
        result = prefer(group, &tree->properties.items[array_pop(&defaults)], result);
    return result;
}

/* The pick while no visible member is answered y, so that any answer is n. */
static NodeId lower_unwanted(const ChoiceLowering *group, NodeId preferred)
{
    Builder *builder = group->builder;
    if (group->lowering->traits->n_keeps_default)
        return preferred;
    NodeId *open = new_formulas(group);
    NodeId *refused = new_formulas(group);
    for (uint32_t at = 0; at < group->count; at++) {
        const NodeId is_answered = input_at(group, OP_ANSWERED, at);
        open[at] = builder_and(builder, group->eligible[at], builder_not(builder, is_answered));
        refused[at] = builder_and(builder, is_answered,
                                  builder_pair(builder, OP_EQUAL, preferred, group->numbers[at]));
    }
    const NodeId earliest = by_rank(group, OP_LESS, group->eligible, group->numbers, group->none);
    return builder_if(builder, builder_join(builder, OP_MAX, refused, group->count),
                      either(group, first_of(group, open), earliest), preferred);
}

static NodeId lower_pick(const ChoiceLowering *group, NodeId preferred)
{
    Builder *builder = group->builder;
    const bool last_only = group->lowering->traits->last_y_only;
    NodeId *wanted = new_formulas(group);
    NodeId *results = new_formulas(group);
    for (uint32_t at = 0; at < group->count; at++) {
        const NodeId answer = input_at(group, OP_ANSWER, at);
        const NodeId is_y = member_at(group, at)->type == TYPE_TRIT
                                ? builder_pair(builder, OP_EQUAL, answer, NODE_Y)
                                : answer;
        wanted[at] = last_only ? is_y : builder_and(builder, group->eligible[at], is_y);
        results[at] =
            last_only ? builder_if(builder, group->eligible[at], group->numbers[at], group->none)
                      : group->numbers[at];
    }
    const NodeId answered = by_rank(group, OP_GREATER, wanted, results, group->none);
    return either(group, answered, lower_unwanted(group, preferred));
}

/* What the answers to its members ask of a choice that can be m or n, since its own answer. */
static NodeId mode_of_members(const ChoiceLowering *group)
{
    Builder *builder = group->builder;
    const bool last_counts = group->lowering->traits->last_answer_is_mode;
    const NodeId own_rank = builder_node(builder, OP_RANK, 0, 0, group->choice->symbol);
    NodeId *modes = new_formulas(group);
    for (uint32_t at = 0; at < group->count; at++) {
        NodeId answer = input_at(group, OP_ANSWER, at);
        if (last_counts && group->choice->type == TYPE_BOOL)
            answer = builder_pair(builder, OP_EQUAL, answer, NODE_Y);
        modes[at] = builder_and(
            builder, builder_pair(builder, OP_GREATER, input_at(group, OP_RANK, at), own_rank),
            answer);
    }
    return last_counts ? by_rank(group, OP_GREATER, modes, modes, NODE_N)
                       : builder_join(builder, OP_MAX, modes, group->count);
}

static void lower_mode(const ChoiceLowering *group)
{
    Builder *builder = group->builder;
    const Config *choice = group->choice;
    const NodeId own_answer = builder_node(builder, OP_ANSWER, NODE_Y, NODE_N, choice->symbol);
    const NodeId wanted = builder_or(builder, own_answer, mode_of_members(group));
    const NodeId visible = group->lowering->conditions[group->id].visible;
    const NodeId value = builder_and(
        builder, visible, builder_or(builder, wanted, choice->is_optional ? NODE_N : NODE_M));
    Symbol *symbol = builder_record(builder, choice->symbol);
    builder_define(builder, symbol->value, formula_promote_m(group->lowering, value, choice->type));
    symbol->visible = visible;
    symbol->fallback = symbol->value;
}

/* While a choice is y, a member that could only be m is hidden; while it is m, every bool is. */
static void lower_visibility(const ChoiceLowering *group, uint32_t at)
{
    const NodeId takes_one = group->takes_one;
    Lowering *lowering = group->lowering;
    Builder *builder = group->builder;
    const Config *member = member_at(group, at);
    const bool is_trit = member->type == TYPE_TRIT;
    NodeId visible = formula_promote_m(
        lowering, lowering->conditions[group->choice->members.items[at]].visible, member->type);
    if (is_trit)
        visible = builder_if(builder, takes_one, builder_pair(builder, OP_EQUAL, visible, NODE_Y),
                             visible);
    else if (group->choice->type == TYPE_TRIT)
        visible = builder_and(builder, takes_one, visible);
    group->visible[at] = visible;
    /* A member with one definition cannot be visible unless a plain choice is. */
    const bool follows = member->block_count == 1 && !choice_has_mode(group->choice);
    group->eligible[at] = follows ? visible : builder_and(builder, takes_one, visible);
}

/* While the choice is m, its tristate members are ordinary questions. */
static void lower_member(const ChoiceLowering *group, uint32_t at, NodeId pick, NodeId preferred)
{
    Lowering *lowering = group->lowering;
    Builder *builder = group->builder;
    const SymbolId id = member_at(group, at)->symbol;
    Symbol *symbol = builder_record(builder, id);
    const NodeId visible = group->visible[at];
    const MemberDefault own =
        lowering->traits->conf_members
            ? kconfig_lower_member_default(lowering, group->choice->members.items[at])
            : (MemberDefault){NODE_N, NODE_N};
    /* Like its prompt, the defaults of a bool wait for a tristate choice to be y. */
    const NodeId allowed =
        symbol->type == TYPE_BOOL && group->choice->type == TYPE_TRIT ? group->takes_one : NODE_Y;
    const NodeId by_default = builder_and(builder, allowed, own.value);
    const NodeId unpicked = symbol->type == TYPE_TRIT
                                ? builder_node(builder, OP_ANSWER, visible, by_default, id)
                                : by_default;
    NodeId value = builder_pair(builder, OP_EQUAL, pick, group->numbers[at]);
    if (unpicked != NODE_N)
        value =
            builder_if(builder, builder_pair(builder, OP_EQUAL, visible, NODE_Y), value, unpicked);
    builder_define(builder, symbol->value, value);
    symbol->visible = visible;
    symbol->saved = builder_or(builder, visible, builder_and(builder, allowed, own.saved));
    symbol->fallback = by_default;
    if (!group->choice->is_optional && symbol->type == TYPE_BOOL) {
        const NodeId is_preferred = builder_pair(builder, OP_EQUAL, preferred, group->numbers[at]);
        symbol->fallback =
            builder_or(builder, by_default, builder_and(builder, symbol->value, is_preferred));
    }
}

static NodeId lower_takes_one(const ChoiceLowering *group)
{
    Lowering *lowering = group->lowering;
    if (choice_has_mode(group->choice))
        return builder_pair(group->builder, OP_EQUAL, formula_of_config(lowering, group->id),
                            NODE_Y);
    return lowering->traits->shared_choices
               ? formula_promote_m(lowering, lowering->conditions[group->id].visible, TYPE_BOOL)
               : NODE_Y;
}

NodeId kconfig_lower_choice(Lowering *lowering, ConfigId id)
{
    Builder *builder = lowering->builder;
    const Config *choice = tree_config(lowering->tree, id);
    ChoiceLowering group = {
        lowering, builder, id, choice, choice->members.count, .none = builder_integer(builder, 0)};
    group.visible = new_formulas(&group);
    group.eligible = new_formulas(&group);
    group.numbers = new_formulas(&group);
    if (choice_has_mode(choice))
        lower_mode(&group);
    group.takes_one = lower_takes_one(&group);
    for (uint32_t at = 0; at < group.count; at++) {
        group.numbers[at] = builder_integer(builder, at + 1);
        lower_visibility(&group, at);
    }
    const NodeId preferred = lower_default(&group);
    const NodeId pick = lower_pick(&group, preferred);
    for (uint32_t at = 0; at < group.count; at++)
        if (type_is_logical(member_at(&group, at)->type))
            lower_member(&group, at, pick, preferred);
    const NodeId mode = choice_has_mode(choice) ? formula_of_config(lowering, id) : group.takes_one;
    return builder_if(builder, group.takes_one,
                      builder_pair(builder, OP_UNEQUAL, preferred, group.none), mode);
}
