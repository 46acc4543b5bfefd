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
} Ballot;

static SymbolId symbol_at(const Ballot *ballot, uint32_t at)
{
    return tree_config(ballot->lowering->tree, ballot->choice->members.items[at])->symbol;
}

static NodeId input_at(const Ballot *ballot, Operator op, uint32_t at)
{
    return builder_node(ballot->builder, op, op == OP_ANSWER ? NODE_Y : NODE_N, NODE_N,
                        symbol_at(ballot, at));
}

static NodeId number_at(const Ballot *ballot, uint32_t at)
{
    return builder_integer(ballot->builder, at + 1);
}

/* The number of the first member whose condition holds, else zero. */
static NodeId first_of(const Ballot *ballot, const NodeId *conditions)
{
    NodeId first = ballot->none;
    for (uint32_t at = ballot->choice->members.count; at-- > 0;)
        first = builder_if(ballot->builder, conditions[at], number_at(ballot, at), first);
    return first;
}

/* Of the members whose condition holds, the one whose rank is `order` than all others. */
static NodeId extreme_of(const Ballot *ballot, const NodeId *conditions, Operator order)
{
    Builder *builder = ballot->builder;
    NodeId best = ballot->none;
    NodeId best_rank = builder_integer(builder, order == OP_GREATER ? 0 : UINT32_MAX);
    for (uint32_t at = 0; at < ballot->choice->members.count; at++) {
        const NodeId rank = input_at(ballot, OP_RANK, at);
        const NodeId wins =
            builder_and(builder, conditions[at], builder_pair(builder, order, rank, best_rank));
        best = builder_if(builder, wins, number_at(ballot, at), best);
        best_rank = builder_if(builder, wins, rank, best_rank);
    }
    return best;
}

static NodeId either(const Ballot *ballot, NodeId number, NodeId otherwise)
{
    return builder_if(ballot->builder,
                      builder_pair(ballot->builder, OP_UNEQUAL, number, ballot->none), number,
                      otherwise);
}

/* The member of the first default that applies and is visible, else the first visible one. */
static NodeId lower_default(const Ballot *ballot)
{
    Lowering *lowering = ballot->lowering;
    const Tree *tree = lowering->tree;
    Indices defaults = {0};
    index_each (at, &lowering->properties_of, ballot->id)
        if (tree->properties.items[*at].kind == PROPERTY_DEFAULT)
            array_push(tree->arena, &defaults, *at);

    NodeId result = first_of(ballot, ballot->eligible);
    while (defaults.count > 0) {
        const Property *property = &tree->properties.items[array_pop(&defaults)];
        const ConfigId named = tree_named(tree, property->value);
        if (named == NONE || tree_config(tree, named)->choice != ballot->id)
            continue;
        const uint32_t at = tree_config(tree, named)->seat;
        const NodeId applies =
            builder_and(ballot->builder, formula_applies(lowering, property), ballot->eligible[at]);
        result = builder_if(ballot->builder, applies, number_at(ballot, at), result);
    }
    return result;
}

static NodeId lower_pick(const Ballot *ballot, NodeId preferred)
{
    Builder *builder = ballot->builder;
    const uint32_t count = ballot->choice->members.count;
    NodeId *wanted = arena_new(builder->arena, NodeId, count);
    NodeId *open = arena_new(builder->arena, NodeId, count);
    NodeId *open_default = arena_new(builder->arena, NodeId, count);
    for (uint32_t at = 0; at < count; at++) {
        const NodeId answer = input_at(ballot, OP_ANSWER, at);
        const NodeId is_y = choice_has_mode(ballot->choice)
                                ? builder_pair(builder, OP_EQUAL, answer, NODE_Y)
                                : answer;
        wanted[at] = builder_and(builder, ballot->eligible[at], is_y);
        open[at] = builder_and(builder, ballot->eligible[at],
                               builder_not(builder, input_at(ballot, OP_ANSWERED, at)));
        open_default[at] = builder_and(
            builder, open[at], builder_pair(builder, OP_EQUAL, preferred, number_at(ballot, at)));
    }
    /* Before Linux 6.11, answering n to a member never moved the default. */
    NodeId unwanted = preferred;
    if (!ballot->lowering->tree->is_older) {
        const NodeId earliest = extreme_of(ballot, ballot->eligible, OP_LESS);
        const NodeId instead = either(ballot, first_of(ballot, open), earliest);
        unwanted = builder_if(builder, builder_join(builder, OP_MAX, open_default, count),
                              preferred, instead);
    }
    return either(ballot, extreme_of(ballot, wanted, OP_GREATER), unwanted);
}

/* A choice that can be m or n is as large as its members were answered, or as it was since. */
static void lower_mode(const Ballot *ballot)
{
    Builder *builder = ballot->builder;
    const SymbolId mode = ballot->choice->symbol;
    const NodeId own_rank = builder_node(builder, OP_RANK, 0, 0, mode);
    NodeId wanted = builder_node(builder, OP_ANSWER, NODE_Y, NODE_N, mode);
    for (uint32_t at = 0; at < ballot->choice->members.count; at++) {
        const NodeId is_later =
            builder_pair(builder, OP_GREATER, input_at(ballot, OP_RANK, at), own_rank);
        wanted = builder_or(builder, wanted,
                            builder_and(builder, is_later, input_at(ballot, OP_ANSWER, at)));
    }
    const NodeId visible = ballot->lowering->standings[ballot->id].visible;
    const NodeId least = ballot->choice->is_optional ? NODE_N : NODE_M;
    const NodeId value = formula_fit(
        ballot->lowering, builder_and(builder, visible, builder_or(builder, wanted, least)),
        ballot->choice->type);
    Symbol *symbol = builder_record(builder, mode);
    builder_define(builder, symbol->value, value);
    symbol->visible = visible;
    symbol->fallback = symbol->value;
}

/* While the choice is m, its tristate members are ordinary questions, and the others hidden. */
static void lower_member(const Ballot *ballot, uint32_t at, NodeId pick, NodeId preferred)
{
    Builder *builder = ballot->builder;
    Symbol *symbol = builder_record(builder, symbol_at(ballot, at));
    NodeId value = builder_pair(builder, OP_EQUAL, pick, number_at(ballot, at));
    symbol->visible = ballot->eligible[at];
    if (!choice_has_mode(ballot->choice)) {
        symbol->fallback =
            builder_and(builder, symbol->value,
                        builder_pair(builder, OP_EQUAL, preferred, number_at(ballot, at)));
    } else if (symbol->type == TYPE_TRIT) {
        const NodeId is_modular = builder_pair(
            builder, OP_EQUAL, formula_of_config(ballot->lowering, ballot->id), NODE_M);
        const NodeId as_module =
            builder_and(builder, is_modular,
                        ballot->lowering->standings[ballot->choice->members.items[at]].visible);
        symbol->visible = builder_or(builder, symbol->visible, as_module);
        value = builder_or(builder, value,
                           builder_and(builder, as_module, input_at(ballot, OP_ANSWER, at)));
    }
    symbol->saved = symbol->visible;
    builder_define(builder, symbol->value, value);
}

void kconfig_lower_choice(Lowering *lowering, ConfigId id)
{
    Builder *builder = lowering->builder;
    const Config *choice = tree_config(lowering->tree, id);
    const Ballot ballot = {lowering,
                           builder,
                           id,
                           choice,
                           arena_new(builder->arena, NodeId, choice->members.count),
                           builder_integer(builder, 0)};
    NodeId is_exclusive = NODE_Y;
    if (choice_has_mode(choice)) {
        lower_mode(&ballot);
        is_exclusive = builder_pair(builder, OP_EQUAL, formula_of_config(lowering, id), NODE_Y);
    }
    for (uint32_t at = 0; at < choice->members.count; at++) {
        const ConfigId member = choice->members.items[at];
        NodeId visible = formula_fit(lowering, lowering->standings[member].visible,
                                     tree_config(lowering->tree, member)->type);
        if (tree_config(lowering->tree, member)->type == TYPE_TRIT)
            visible = builder_pair(builder, OP_EQUAL, visible, NODE_Y);
        ballot.eligible[at] = builder_and(builder, is_exclusive, visible);
    }
    const NodeId preferred = lower_default(&ballot);
    const NodeId pick = lower_pick(&ballot, preferred);
    for (uint32_t at = 0; at < choice->members.count; at++)
        lower_member(&ballot, at, pick, preferred);
}
