/*
 * The member that a choice picks is computed as a number, counting from one. Of the visible
 * members it is, in this order: the one last answered y; the default, unless that was answered n;
 * the first that was not answered; the one that was answered first.
 */
#include "compiler/kconfig/choice.h"

typedef struct {
    Lowering *lowering;
    Builder *builder;
    ConfigId id;
    const Config *choice;
    NodeId *eligible; /* for each member: it is visible, and can be y */
    NodeId none;      /* the number zero */
} ChoiceLowering;

static SymbolId symbol_at(const ChoiceLowering *group, uint32_t at)
{
    return tree_config(group->lowering->tree, group->choice->members.items[at])->symbol;
}

static NodeId input_at(const ChoiceLowering *group, Operator op, uint32_t at)
{
    return builder_node(group->builder, op, op == OP_ANSWER ? NODE_Y : NODE_N, NODE_N,
                        symbol_at(group, at));
}

static NodeId number_at(const ChoiceLowering *group, uint32_t at)
{
    return builder_integer(group->builder, at + 1);
}

/* The number of the first member whose condition holds, else zero. */
static NodeId first_of(const ChoiceLowering *group, const NodeId *conditions)
{
    NodeId first = group->none;
    for (uint32_t at = group->choice->members.count; at-- > 0;)
        first = builder_if(group->builder, conditions[at], number_at(group, at), first);
    return first;
}

/* Of the members whose condition holds, the one whose rank is `order` than all others. */
static NodeId extreme_of(const ChoiceLowering *group, const NodeId *conditions, Operator order)
{
    Builder *builder = group->builder;
    NodeId best = group->none;
    NodeId best_rank = builder_integer(builder, order == OP_GREATER ? 0 : UINT32_MAX);
    for (uint32_t at = 0; at < group->choice->members.count; at++) {
        const NodeId rank = input_at(group, OP_RANK, at);
        const NodeId wins =
            builder_and(builder, conditions[at], builder_pair(builder, order, rank, best_rank));
        best = builder_if(builder, wins, number_at(group, at), best);
        best_rank = builder_if(builder, wins, rank, best_rank);
    }
    return best;
}

static NodeId either(const ChoiceLowering *group, NodeId number, NodeId otherwise)
{
    return builder_if(group->builder, builder_pair(group->builder, OP_UNEQUAL, number, group->none),
                      number, otherwise);
}

/* The member of the first default that applies and is visible, else the first visible one. */
static NodeId lower_default(const ChoiceLowering *group)
{
    Lowering *lowering = group->lowering;
    const Tree *tree = lowering->tree;
    Indices defaults = {0};
    index_each (at, &lowering->properties_of, group->id)
        if (tree->properties.items[*at].kind == PROPERTY_DEFAULT)
            array_push(tree->arena, &defaults, *at);

    NodeId result = first_of(group, group->eligible);
    while (defaults.count > 0) {
        const Property *property = &tree->properties.items[array_pop(&defaults)];
        const ConfigId named = tree_named(tree, property->value);
        if (named == NONE || tree_config(tree, named)->choice != group->id)
            continue;
        const uint32_t at = tree_config(tree, named)->seat;
        const NodeId applies =
            builder_and(group->builder, formula_applies(lowering, property), group->eligible[at]);
        result = builder_if(group->builder, applies, number_at(group, at), result);
    }
    return result;
}

static NodeId lower_pick(const ChoiceLowering *group, NodeId preferred)
{
    Builder *builder = group->builder;
    const uint32_t count = group->choice->members.count;
    NodeId *wanted = arena_new(builder->arena, NodeId, count);
    NodeId *open = arena_new(builder->arena, NodeId, count);
    NodeId *open_default = arena_new(builder->arena, NodeId, count);
    for (uint32_t at = 0; at < count; at++) {
        const NodeId answer = input_at(group, OP_ANSWER, at);
        const NodeId is_y = choice_has_mode(group->choice)
                                ? builder_pair(builder, OP_EQUAL, answer, NODE_Y)
                                : answer;
        wanted[at] = builder_and(builder, group->eligible[at], is_y);
        open[at] = builder_and(builder, group->eligible[at],
                               builder_not(builder, input_at(group, OP_ANSWERED, at)));
        open_default[at] = builder_and(
            builder, open[at], builder_pair(builder, OP_EQUAL, preferred, number_at(group, at)));
    }
    /* Before Linux 6.11, answering n to a member never moved the default. */
    NodeId unwanted = preferred;
    if (!group->lowering->tree->is_older) {
        const NodeId earliest = extreme_of(group, group->eligible, OP_LESS);
        const NodeId instead = either(group, first_of(group, open), earliest);
        unwanted = builder_if(builder, builder_join(builder, OP_MAX, open_default, count),
                              preferred, instead);
    }
    return either(group, extreme_of(group, wanted, OP_GREATER), unwanted);
}

/* A choice that can be m or n is as large as its members were answered, or as it was since. */
static void lower_mode(const ChoiceLowering *group)
{
    Builder *builder = group->builder;
    const SymbolId mode = group->choice->symbol;
    const NodeId own_rank = builder_node(builder, OP_RANK, 0, 0, mode);
    NodeId wanted = builder_node(builder, OP_ANSWER, NODE_Y, NODE_N, mode);
    for (uint32_t at = 0; at < group->choice->members.count; at++) {
        const NodeId is_later =
            builder_pair(builder, OP_GREATER, input_at(group, OP_RANK, at), own_rank);
        wanted = builder_or(builder, wanted,
                            builder_and(builder, is_later, input_at(group, OP_ANSWER, at)));
    }
    const NodeId visible = group->lowering->standings[group->id].visible;
    const NodeId least = group->choice->is_optional ? NODE_N : NODE_M;
    const NodeId value = formula_fit(
        group->lowering, builder_and(builder, visible, builder_or(builder, wanted, least)),
        group->choice->type);
    Symbol *symbol = builder_record(builder, mode);
    builder_define(builder, symbol->value, value);
    symbol->visible = visible;
    symbol->fallback = symbol->value;
}

/* While the choice is m, its tristate members are ordinary questions, and the others hidden. */
static void lower_member(const ChoiceLowering *group, uint32_t at, NodeId pick, NodeId preferred)
{
    Builder *builder = group->builder;
    Symbol *symbol = builder_record(builder, symbol_at(group, at));
    NodeId value = builder_pair(builder, OP_EQUAL, pick, number_at(group, at));
    symbol->visible = group->eligible[at];
    if (!choice_has_mode(group->choice)) {
        symbol->fallback =
            builder_and(builder, symbol->value,
                        builder_pair(builder, OP_EQUAL, preferred, number_at(group, at)));
    } else if (symbol->type == TYPE_TRIT) {
        const NodeId is_modular =
            builder_pair(builder, OP_EQUAL, formula_of_config(group->lowering, group->id), NODE_M);
        const NodeId as_module =
            builder_and(builder, is_modular,
                        group->lowering->standings[group->choice->members.items[at]].visible);
        symbol->visible = builder_or(builder, symbol->visible, as_module);
        value = builder_or(builder, value,
                           builder_and(builder, as_module, input_at(group, OP_ANSWER, at)));
    }
    symbol->saved = symbol->visible;
    builder_define(builder, symbol->value, value);
}

void kconfig_lower_choice(Lowering *lowering, ConfigId id)
{
    Builder *builder = lowering->builder;
    const Config *choice = tree_config(lowering->tree, id);
    const ChoiceLowering group = {lowering,
                                  builder,
                                  id,
                                  choice,
                                  arena_new(builder->arena, NodeId, choice->members.count),
                                  builder_integer(builder, 0)};
    NodeId is_exclusive = NODE_Y;
    if (choice_has_mode(choice)) {
        lower_mode(&group);
        is_exclusive = builder_pair(builder, OP_EQUAL, formula_of_config(lowering, id), NODE_Y);
    }
    for (uint32_t at = 0; at < choice->members.count; at++) {
        const ConfigId member = choice->members.items[at];
        NodeId visible = formula_fit(lowering, lowering->standings[member].visible,
                                     tree_config(lowering->tree, member)->type);
        if (tree_config(lowering->tree, member)->type == TYPE_TRIT)
            visible = builder_pair(builder, OP_EQUAL, visible, NODE_Y);
        group.eligible[at] = builder_and(builder, is_exclusive, visible);
    }
    const NodeId preferred = lower_default(&group);
    const NodeId pick = lower_pick(&group, preferred);
    for (uint32_t at = 0; at < choice->members.count; at++)
        lower_member(&group, at, pick, preferred);
}
