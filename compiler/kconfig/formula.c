#include "compiler/kconfig/formula.h"

#include <errno.h>
#include <stdlib.h>

static NodeId read_number(Lowering *lowering, NodeId value, unsigned how)
{
    return builder_pair(lowering->builder, OP_READ_NUMBER, value,
                        builder_integer(lowering->builder, how));
}

static unsigned reading_of(Type type)
{
    return type == TYPE_REAL ? READ_REAL : type == TYPE_HEX ? 16 : 10;
}

NodeId formula_read_as(Lowering *lowering, NodeId value, Type type)
{
    return type == TYPE_STRING ? value : read_number(lowering, value, reading_of(type));
}

NodeId formula_amount(Lowering *lowering, NodeId value, Type type)
{
    const unsigned leniency = lowering->traits->python_numbers ? 0 : READ_LEADING;
    return read_number(lowering, value, reading_of(type) | READ_AMOUNT | leniency);
}

NodeId formula_respelt(Lowering *lowering, NodeId amount, Type type)
{
    /* A sum keeps no spelling, so it is not read again in the other base. */
    const NodeId plain =
        builder_pair(lowering->builder, OP_ADD, amount, builder_integer(lowering->builder, 0));
    return read_number(lowering, plain, reading_of(type) | READ_AMOUNT);
}

NodeId formula_zero(Lowering *lowering, Type type)
{
    const NodeId empty = builder_text(lowering->builder, "");
    return type == TYPE_STRING ? empty : formula_amount(lowering, empty, type);
}

NodeId formula_value(Lowering *lowering, Expression expression, Type type)
{
    Builder *builder = lowering->builder;
    const SyntaxNode *leaf = tree_root(lowering->tree, expression);
    const Type own = tree_type(lowering->tree, leaf);
    if (own == TYPE_UNSAID)
        return formula_read_as(lowering, builder_text(builder, leaf->text), type);
    if (type_is_logical(own) && !lowering->traits->bools_spell_values)
        return builder_text(builder, "n");
    NodeId value = formula_of_config(lowering, leaf->config);
    if (lowering->traits->empty_hidden_numbers && type_is_numeric(own))
        value =
            builder_if(builder, builder_pair(builder, OP_EQUAL, value, builder_text(builder, "")),
                       formula_zero(lowering, type), value);
    const bool is_text = own == TYPE_STRING || own == TYPE_REAL;
    return type_is_logical(own) || (type == TYPE_STRING && !is_text)
               ? builder_node(builder, OP_SPELLING, value, 0, 0)
               : value;
}

/* `conf` reads a word as a signed number of 64 bits, and takes it as text if that fails. */
static bool overflows(const char *word)
{
    errno = 0;
    (void)strtoll(word, NULL, 0);
    return errno == ERANGE;
}

/* A word or a string that names no symbol, as one side of a comparison. */
static NodeId constant_comparand(Lowering *lowering, Operator op, const SyntaxNode *leaf,
                                 Type other)
{
    const Traits *traits = lowering->traits;
    const bool is_equality = op == OP_EQUAL || op == OP_UNEQUAL;
    const Value trit = syntax_trit(leaf);
    if (trit != NONE && (!traits->trits_order_as_text || (is_equality && type_is_logical(other))))
        return trit;
    const NodeId text = builder_text(lowering->builder, leaf->text);
    const bool looks_octal =
        leaf->text[0] == '0' && text_is_digit(leaf->text[strspn(leaf->text, "0")]);
    return traits->numbers_equal_as_text ||
                   (traits->python_numbers ? looks_octal : overflows(leaf->text))
               ? text
               : read_number(lowering, text, 0);
}

/* Two strings compare as text. Anything else compares as numbers if both read as numbers. */
static NodeId comparand(Lowering *lowering, Operator op, const SyntaxNode *leaf, Type other)
{
    const Type type = tree_type(lowering->tree, leaf);
    if (type == TYPE_UNSAID)
        return constant_comparand(lowering, op, leaf, other);
    const NodeId value = formula_of_config(lowering, leaf->config);
    return type == TYPE_STRING && other != TYPE_STRING && !lowering->traits->numbers_equal_as_text
               ? read_number(lowering, value, 0)
               : value;
}

static NodeId is_real(Lowering *lowering, NodeId value)
{
    return builder_pair(lowering->builder, OP_EQUAL, formula_read_as(lowering, value, TYPE_REAL),
                        formula_amount(lowering, value, TYPE_REAL));
}

/* Only the untyped operators know fractions, and they have just `=` and `<`. */
static NodeId compare_reals(Lowering *lowering, Operator op, NodeId left, NodeId right)
{
    Builder *builder = lowering->builder;
    const bool is_swapped = op == OP_GREATER || op == OP_AT_MOST;
    const bool is_negated = op == OP_UNEQUAL || op == OP_AT_LEAST || op == OP_AT_MOST;
    const NodeId first = formula_amount(lowering, is_swapped ? right : left, TYPE_REAL);
    const NodeId second = formula_amount(lowering, is_swapped ? left : right, TYPE_REAL);
    const NodeId test = builder_pair(
        builder, op == OP_EQUAL || op == OP_UNEQUAL ? OP_UNTYPED_EQUAL : OP_UNTYPED_LESS, first,
        second);
    return builder_if(
        builder, builder_and(builder, is_real(lowering, left), is_real(lowering, right)),
        is_negated ? builder_not(builder, test) : test, builder_pair(builder, op, left, right));
}

static NodeId lower_comparison(Lowering *lowering, const SyntaxNode *node)
{
    const SyntaxNode *left = tree_operand(lowering->tree, node, 0);
    const SyntaxNode *right = tree_operand(lowering->tree, node, 1);
    const Type left_type = tree_type(lowering->tree, left);
    const Type right_type = tree_type(lowering->tree, right);
    const NodeId first = comparand(lowering, node->op, left, right_type);
    const NodeId second = comparand(lowering, node->op, right, left_type);
    return left_type == TYPE_REAL || right_type == TYPE_REAL
               ? compare_reals(lowering, node->op, first, second)
               : builder_pair(lowering->builder, node->op, first, second);
}

static NodeId lower_leaf(Lowering *lowering, const SyntaxNode *leaf, bool m_needs_modules)
{
    if (type_is_logical(tree_type(lowering->tree, leaf)))
        return formula_of_config(lowering, leaf->config);
    const Value trit = syntax_trit(leaf);
    if (trit == VALUE_M && m_needs_modules)
        return builder_and(lowering->builder, NODE_M, lowering->modules);
    return trit == NONE ? NODE_N : trit;
}

static NodeId lower_operator(Lowering *lowering, const SyntaxNode *node)
{
    const Tree *tree = lowering->tree;
    if (operator_is_comparison(node->op))
        return lower_comparison(lowering, node);
    const NodeId left = tree_operand(tree, node, 0)->formula;
    return node->op == OP_NOT ? builder_not(lowering->builder, left)
                              : builder_pair(lowering->builder, node->op, left,
                                             tree_operand(tree, node, 1)->formula);
}

static NodeId lower_logic(Lowering *lowering, Expression expression, bool m_needs_modules)
{
    SyntaxNode *nodes = lowering->tree->nodes.items;
    for (uint32_t at = expression.first; at < expression.first + expression.count; at++)
        nodes[at].formula = nodes[at].text ? lower_leaf(lowering, &nodes[at], m_needs_modules)
                                           : lower_operator(lowering, &nodes[at]);
    return expression.count > 0 ? tree_root(lowering->tree, expression)->formula : NODE_Y;
}

NodeId formula_logic(Lowering *lowering, Expression expression)
{
    return lower_logic(lowering, expression, false);
}

NodeId formula_condition(Lowering *lowering, Expression expression)
{
    return lower_logic(lowering, expression, true);
}

/* Sets each node's `formula` to whether an odd number of `!` stand above it. */
static void mark_negated(const Tree *tree, Expression expression)
{
    tree_root(tree, expression)->formula = false;
    for (uint32_t at = expression.first + expression.count; at-- > expression.first;) {
        const SyntaxNode *node = &tree->nodes.items[at];
        const int arity = node->text ? 0 : node->op == OP_NOT ? 1 : 2;
        for (int side = 0; side < arity; side++)
            tree_operand(tree, node, side)->formula = node->formula ^ (node->op == OP_NOT);
    }
}

/* `conf` pushes each `!` inwards first, so `!(T = n)` becomes T as well. */
NodeId formula_select_condition(Lowering *lowering, Expression expression)
{
    const Tree *tree = lowering->tree;
    if (expression.count == 0)
        return NODE_Y;
    mark_negated(tree, expression);
    for (uint32_t at = expression.first; at < expression.first + expression.count; at++) {
        SyntaxNode *node = &tree->nodes.items[at];
        const bool is_negated = node->formula;
        const bool says_not_n = node->op == (is_negated ? OP_EQUAL : OP_UNEQUAL) &&
                                tree_type(tree, tree_operand(tree, node, 0)) == TYPE_TRIT &&
                                syntax_trit(tree_operand(tree, node, 1)) == VALUE_N;
        if (!says_not_n)
            node->formula =
                node->text ? lower_leaf(lowering, node, true) : lower_operator(lowering, node);
        else if (is_negated)
            node->formula = builder_not(lowering->builder, tree_operand(tree, node, 0)->formula);
        else
            node->formula = tree_operand(tree, node, 0)->formula;
    }
    return tree_root(tree, expression)->formula;
}

NodeId formula_applies(Lowering *lowering, const Property *property)
{
    Builder *builder = lowering->builder;
    const Block *block = tree_block(lowering->tree, property->block);
    if (lowering->select_depends && property_is_reverse(property) &&
        tree_config(lowering->tree, block->config)->type == TYPE_BOOL)
        return builder_and(builder, lowering->select_depends[property->block],
                           formula_select_condition(lowering, property->condition));
    NodeId depends = lowering->depends[property->block];
    if (block->kind == BLOCK_DEFAULTS && lowering->conditions[block->config].depends != NONE)
        depends = builder_and(builder, depends, lowering->conditions[block->config].depends);
    return builder_and(builder, depends, formula_condition(lowering, property->condition));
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

/* Most formulas name only bools, so they cannot be m and need no extra node. */
NodeId formula_promote_m(Lowering *lowering, NodeId value, Type type)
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
