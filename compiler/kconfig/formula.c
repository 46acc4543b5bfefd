#include "compiler/kconfig/formula.h"

#include <string.h>

/* The trit that a word or string spells, or NONE. */
static Value trit_of(const SyntaxNode *leaf)
{
    static const char letters[] = "nmy";
    const char *found = leaf->text[0] && !leaf->text[1] ? strchr(letters, leaf->text[0]) : NULL;
    return found ? (Value)(found - letters) : NONE;
}

/* The type of the symbol that a word names. Any other word stands for its own text. */
static Type type_of(const Lowering *lowering, const SyntaxNode *leaf)
{
    return leaf->config == NONE ? TYPE_UNSAID : tree_config(lowering->tree, leaf->config)->type;
}

static NodeId read_in_base(Lowering *lowering, NodeId text, unsigned base)
{
    return builder_pair(lowering->builder, OP_READ_NUMBER, text,
                        builder_integer(lowering->builder, base));
}

NodeId formula_read_as(Lowering *lowering, NodeId text, Type type)
{
    return type == TYPE_STRING ? text : read_in_base(lowering, text, type == TYPE_HEX ? 16 : 10);
}

NodeId formula_nothing(Lowering *lowering, Type type)
{
    const char *text = type == TYPE_STRING ? "" : type == TYPE_HEX ? "0x0" : "0";
    return formula_read_as(lowering, builder_text(lowering->builder, text), type);
}

NodeId formula_value(Lowering *lowering, Run run, Type type)
{
    const SyntaxNode *leaf = tree_root(lowering->tree, run);
    const Type own = type_of(lowering, leaf);
    if (own == TYPE_UNSAID)
        return formula_read_as(lowering, builder_text(lowering->builder, leaf->text), type);
    const NodeId value = formula_of_config(lowering, leaf->config);
    if (type_is_logical(own))
        return read_in_base(lowering, value, 10);
    if (!lowering->tree->is_older || !type_is_numeric(own))
        return value;
    const NodeId is_empty =
        builder_pair(lowering->builder, OP_EQUAL, value, builder_text(lowering->builder, ""));
    return builder_if(lowering->builder, is_empty, formula_nothing(lowering, type), value);
}

/* Two strings compare as text. Anything else compares as numbers if both read as numbers. */
static NodeId comparand(Lowering *lowering, const SyntaxNode *leaf, const SyntaxNode *other)
{
    const Type type = type_of(lowering, leaf);
    if (type == TYPE_UNSAID)
        return trit_of(leaf) != NONE
                   ? trit_of(leaf)
                   : read_in_base(lowering, builder_text(lowering->builder, leaf->text), 0);
    const NodeId value = formula_of_config(lowering, leaf->config);
    return type == TYPE_STRING && type_of(lowering, other) != TYPE_STRING
               ? read_in_base(lowering, value, 0)
               : value;
}

static NodeId lower_comparison(Lowering *lowering, const SyntaxNode *term)
{
    const SyntaxNode *left = &lowering->tree->terms.items[term->operands[0]];
    const SyntaxNode *right = &lowering->tree->terms.items[term->operands[1]];
    const NodeId first = comparand(lowering, left, right);
    return builder_pair(lowering->builder, term->op, first, comparand(lowering, right, left));
}

static NodeId lower_leaf(const Lowering *lowering, const SyntaxNode *leaf, NodeId m)
{
    if (type_is_logical(type_of(lowering, leaf)))
        return formula_of_config(lowering, leaf->config);
    const Value trit = trit_of(leaf);
    return trit == VALUE_M ? m : trit == VALUE_Y ? NODE_Y : NODE_N;
}

static NodeId lower_logic(Lowering *lowering, Run run, NodeId m)
{
    SyntaxNode *terms = lowering->tree->terms.items;
    for (uint32_t at = run.first; at < run.first + run.count; at++) {
        SyntaxNode *term = &terms[at];
        if (term->text)
            term->node = lower_leaf(lowering, term, m);
        else if (term->op == OP_NOT)
            term->node = builder_not(lowering->builder, terms[term->operands[0]].node);
        else if (operator_is_comparison(term->op))
            term->node = lower_comparison(lowering, term);
        else
            term->node = builder_pair(lowering->builder, term->op, terms[term->operands[0]].node,
                                      terms[term->operands[1]].node);
    }
    return run.count > 0 ? tree_root(lowering->tree, run)->node : NODE_Y;
}

NodeId formula_logic(Lowering *lowering, Run run)
{
    return lower_logic(lowering, run, NODE_M);
}

NodeId formula_condition(Lowering *lowering, Run run)
{
    return lower_logic(lowering, run, builder_and(lowering->builder, NODE_M, lowering->modules));
}

NodeId formula_applies(Lowering *lowering, const Property *property)
{
    const Block *block = tree_block(lowering->tree, property->block);
    NodeId depends = lowering->depends[property->block];
    if (block->kind == BLOCK_DEFAULTS && lowering->standings[block->config].depends != NONE)
        depends =
            builder_and(lowering->builder, depends, lowering->standings[block->config].depends);
    return builder_and(lowering->builder, depends,
                       formula_condition(lowering, property->condition));
}

static bool node_can_be_m(const Lowering *lowering, const Node *node)
{
    const bool *known = lowering->can_be_m.items;
    switch (node->op) {
    case OP_CONSTANT:
        return node_subject(node) == VALUE_M;
    case OP_SYMBOL:
        return builder_record(lowering->builder, node_subject(node))->type == TYPE_TRIT;
    case OP_ANSWER:
        return builder_record(lowering->builder, node_subject(node))->type == TYPE_TRIT ||
               known[node->operands[0]] || known[node->operands[1]];
    case OP_RAISE:
        return node->operands[1] != NODE_N;
    case OP_IF:
        return known[node->operands[1]] || known[node->operands[2]];
    case OP_NOT:
    case OP_MIN:
    case OP_MAX:
        return known[node->operands[0]] || known[node->operands[1]];
    default:
        return false;
    }
}

/* Most bools are made of bools alone, and then need no node to raise m. */
NodeId formula_fit(Lowering *lowering, NodeId value, Type type)
{
    const Node *nodes = lowering->builder->rulebase->nodes.items;
    while (lowering->can_be_m.count <= value) {
        const bool can_be_m = node_can_be_m(lowering, &nodes[lowering->can_be_m.count]);
        array_push(lowering->tree->arena, &lowering->can_be_m, can_be_m);
    }
    if (!lowering->can_be_m.items[value])
        return value;
    return builder_pair(lowering->builder, OP_RAISE, value,
                        type == TYPE_TRIT ? lowering->modules : NODE_N);
}
