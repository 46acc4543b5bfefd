/*
 * With each `!` pushed inwards, an expression is made of disjunctions. One that has both a bool and
 * its negation is y. That does not hold for a tristate, since `m || !m` is m.
 */
#include "compiler/kconfig/simplify.h"

#include <stdlib.h>

/* Where a node stands in its expression. */
typedef struct {
    bool is_negated;      /* by the `!` operators above it */
    uint32_t disjunction; /* the top node of the one that it is a direct part of */
} Context;

typedef struct {
    uint32_t disjunction;
    ConfigId config;
    bool is_negated;
} Literal;

typedef struct {
    Tree *tree;
    ARRAY(Context) contexts; /* by node of the expression in hand */
    ARRAY(Literal) literals;
} Simplifier;

static int compare_literals(const void *a, const void *b)
{
    const Literal *left = a;
    const Literal *right = b;
    if (left->disjunction != right->disjunction)
        return left->disjunction < right->disjunction ? -1 : 1;
    return (left->config > right->config) - (left->config < right->config);
}

/* `A`, `A=y` and `A!=n` are the same for a bool, and `A=n` and `A!=y` are its negation. */
static void add_literal(Simplifier *simplifier, const SyntaxNode *node, Context context)
{
    const Tree *tree = simplifier->tree;
    if (node->op == OP_EQUAL || node->op == OP_UNEQUAL) {
        const Value value = syntax_trit(tree_operand(tree, node, 1));
        if (value != VALUE_N && value != VALUE_Y)
            return;
        context.is_negated ^= (node->op == OP_EQUAL) == (value == VALUE_N);
        node = tree_operand(tree, node, 0);
    }
    if (tree_type(tree, node) == TYPE_BOOL)
        array_push(tree->arena, &simplifier->literals,
                   (Literal){context.disjunction, node->config, context.is_negated});
}

/* Operators follow their operands, so going backwards reaches each node after its parent. */
static void list_literals(Simplifier *simplifier, Expression expression)
{
    const Tree *tree = simplifier->tree;
    array_reserve(tree->arena, &simplifier->contexts, expression.count);
    Context *contexts = simplifier->contexts.items;
    contexts[expression.count - 1] = (Context){false, expression.count - 1};
    simplifier->literals.count = 0;
    for (uint32_t at = expression.count; at-- > 0;) {
        const SyntaxNode *node = &tree->nodes.items[expression.first + at];
        const Context own = contexts[at];
        const bool passes_on = node->op == OP_NOT || node->op == (own.is_negated ? OP_MIN : OP_MAX);
        const int arity = node->text ? 0 : node->op == OP_NOT ? 1 : 2;
        for (int side = 0; side < arity; side++) {
            const uint32_t operand = node->operands[side] - expression.first;
            contexts[operand] = (Context){own.is_negated ^ (node->op == OP_NOT),
                                          passes_on ? own.disjunction : operand};
        }
        add_literal(simplifier, node, own);
    }
}

static bool has_negation(const Tree *tree, Expression expression)
{
    for (uint32_t at = expression.first; at < expression.first + expression.count; at++)
        if (tree->nodes.items[at].op == OP_NOT || operator_is_comparison(tree->nodes.items[at].op))
            return true;
    return false;
}

static void simplify(Simplifier *simplifier, Expression expression)
{
    enum { SMALLEST = 4 }; /* the nodes of `A || !A` */
    if (expression.count < SMALLEST || !has_negation(simplifier->tree, expression))
        return;
    list_literals(simplifier, expression);
    Literal *literals = simplifier->literals.items;
    if (simplifier->literals.count > 1)
        qsort(literals, simplifier->literals.count, sizeof *literals, compare_literals);
    for (uint32_t at = 1; at < simplifier->literals.count; at++) {
        if (compare_literals(&literals[at - 1], &literals[at]) != 0 ||
            literals[at - 1].is_negated == literals[at].is_negated)
            continue;
        const uint32_t top = literals[at].disjunction;
        simplifier->tree->nodes.items[expression.first + top] = (SyntaxNode){
            OP_CONSTANT, .text = simplifier->contexts.items[top].is_negated ? "n" : "y",
            .config = NONE};
    }
}

void kconfig_simplify(Tree *tree)
{
    Simplifier simplifier = {.tree = tree};
    array_each (const Property, property, &tree->properties) {
        if (property->kind <= PROPERTY_VISIBLE)
            simplify(&simplifier, property->value);
        simplify(&simplifier, property->condition);
    }
}
