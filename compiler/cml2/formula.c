#include "compiler/cml2/formula.h"

#include "compiler/cml2/grouping.h"

/* Lowering one formula. */
typedef struct {
    const Lowering *lowering;
    const Formula *formula;
    Builder *builder;
    bool failed;
} FormulaPass;

static Expression *operand(const FormulaPass *pass, const Expression *user, uint32_t at)
{
    return &pass->lowering->ruleset->expressions.items[user->operands[at]];
}

static Expression *root(const FormulaPass *pass)
{
    return &pass->lowering->ruleset->expressions
                .items[pass->formula->first + pass->formula->count - 1];
}

static const char *text_of(const FormulaPass *pass, const Expression *expression)
{
    return arena_copy(pass->builder->arena, pass->formula->text + expression->start,
                      expression->end - expression->start);
}

static const char *kind_of(Type type)
{
    return type_is_numeric(type) ? "number" : type_name(type);
}

/* Reports an operand of the wrong type, unless an error about it has been reported already. */
static void reject(FormulaPass *pass, const Expression *culprit, const char *complaint)
{
    if (culprit->type != TYPE_UNKNOWN)
        diagnostics_error(pass->lowering->diagnostics, culprit->position, "%s is a %s, %s",
                          text_of(pass, culprit), kind_of(culprit->type), complaint);
    pass->failed = true;
}

static void require_bool(FormulaPass *pass, const Expression *test)
{
    const char *nothing = test->type == TYPE_TRIT ? "n" : test->type == TYPE_STRING ? "\"\"" : "0";
    const bool is_simple = test->bracketed || operator_shapes[test->op].subject != SUBJECT_NONE;
    if (test->type != TYPE_BOOL)
        reject(pass, test,
               string_format(
                   pass->builder->arena, "not true or false; compare it, as in %s%s%s!=%s",
                   is_simple ? "" : "(", text_of(pass, test), is_simple ? "" : ")", nothing));
}

static void require_alike(FormulaPass *pass, const Expression *left, const Expression *right)
{
    if (left->type == TYPE_UNKNOWN || right->type == TYPE_UNKNOWN)
        pass->failed = true;
    else if (type_is_logical(left->type) != type_is_logical(right->type) ||
             type_is_numeric(left->type) != type_is_numeric(right->type))
        reject(pass, right,
               string_format(pass->builder->arena, "but %s is a %s", text_of(pass, left),
                             kind_of(left->type)));
}

NodeId formula_is_on(Builder *builder, NodeId value, Type type)
{
    if (type == TYPE_BOOL)
        return value;
    return builder_pair(builder, OP_UNEQUAL, value, builder_constant(builder, type_zero(type)));
}

static NodeId as_number(FormulaPass *pass, const Expression *expression)
{
    if (expression->type == TYPE_STRING || expression->type == TYPE_UNKNOWN)
        reject(pass, expression, "not a number");
    if (!type_is_logical(expression->type))
        return expression->node;
    const NodeId one = builder_integer(pass->builder, 1);
    return builder_if(pass->builder, expression->node, one, builder_integer(pass->builder, 0));
}

static void lower_name(FormulaPass *pass, Expression *name)
{
    const Item *item = ruleset_item(pass->lowering->ruleset, name->subject);
    name->type = item->type;
    name->node = item_has_value(item) ? builder_record(pass->builder, item->symbol)->value : NODE_N;
    pass->failed |= item->type == TYPE_UNKNOWN;
    if (!item_has_value(item) && item->kind != ITEM_UNUSED)
        diagnostics_error(pass->lowering->diagnostics, name->position,
                          "%s is %s, which has no value", item->name, item_kind_name(item->kind));
}

static void lower_conditional(FormulaPass *pass, Expression *choice)
{
    const Expression *then = operand(pass, choice, 1);
    const Expression *otherwise = operand(pass, choice, 2);
    require_bool(pass, operand(pass, choice, 0));
    require_alike(pass, then, otherwise);
    choice->type = then->type == TYPE_BOOL && otherwise->type == TYPE_TRIT ? TYPE_TRIT : then->type;
    choice->node =
        builder_if(pass->builder, operand(pass, choice, 0)->node, then->node, otherwise->node);
}

static void lower_operation(FormulaPass *pass, Expression *operation)
{
    NodeId nodes[2] = {0, 0};
    for (uint32_t at = 0; at < operator_shapes[operation->op].arity; at++) {
        const Expression *side = operand(pass, operation, at);
        nodes[at] = expression_is_arithmetic(operation) ? as_number(pass, side) : side->node;
        if (operation->type == TYPE_TRIT && !type_is_logical(side->type))
            reject(pass, side, "but '|', '&' and '$' work on bools and trits");
        if (operation->type == TYPE_BOOL && !operator_is_comparison(operation->op))
            require_bool(pass, side);
    }
    if (operator_is_comparison(operation->op))
        require_alike(pass, operand(pass, operation, 0), operand(pass, operation, 1));
    if (operation->type == TYPE_TRIT && operand(pass, operation, 0)->type == TYPE_BOOL &&
        operand(pass, operation, 1)->type == TYPE_BOOL) {
        /* Two bools cannot give m. For them `$` is `and`, which deduction sees through. */
        operation->type = TYPE_BOOL;
        operation->op = operation->op == OP_SIMILAR ? OP_MIN : operation->op;
    }
    operation->node = operation->op == OP_NOT
                          ? builder_not(pass->builder, nodes[0])
                          : builder_pair(pass->builder, operation->op, nodes[0], nodes[1]);
}

static FormulaPass lower(const Lowering *lowering, const Formula *formula)
{
    FormulaPass pass = {lowering, formula, lowering->builder, formula->count == 0};
    Values *values = pass.builder->rulebase->values;
    for (uint32_t at = 0; at < formula->count; at++) {
        Expression *expression = &lowering->ruleset->expressions.items[formula->first + at];
        if (expression->op == OP_CONSTANT)
            expression->node = builder_constant(
                pass.builder,
                value_intern(values, value_datum(lowering->ruleset->values, expression->subject)));
        else if (expression->op == OP_SYMBOL)
            lower_name(&pass, expression);
        else if (expression->op == OP_IF)
            lower_conditional(&pass, expression);
        else
            lower_operation(&pass, expression);
    }
    return pass;
}

static void note_missing_brackets(const FormulaPass *pass)
{
    diagnostics_note(pass->lowering->diagnostics, pass->formula->position,
                     "arithmetic binds more loosely than logic and comparison, so it needs "
                     "brackets here");
}

static void warn_of_grouping(const FormulaPass *pass, const Misgroupings *misgroupings)
{
    array_each (const Misgrouping, slip, misgroupings)
        if (!slip->counts_switches)
            diagnostics_warning(pass->lowering->diagnostics, slip->arithmetic->position,
                                "arithmetic binds more loosely than comparison, so this is a "
                                "number, in which a comparison counts as 1 or 0; %s",
                                slip->remedy);
}

/* Lowers a formula that may have any type. */
static FormulaPass lower_value(const Lowering *lowering, const Formula *formula)
{
    const FormulaPass pass = lower(lowering, formula);
    const Misgroupings misgroupings = grouping_find(lowering->ruleset, formula);
    if (!pass.failed)
        warn_of_grouping(&pass, &misgroupings);
    else if (misgroupings.count > 0)
        note_missing_brackets(&pass);
    return pass;
}

NodeId formula_lower(const Lowering *lowering, const Formula *formula, Type *type)
{
    const FormulaPass pass = lower_value(lowering, formula);
    *type = pass.failed ? TYPE_UNKNOWN : root(&pass)->type;
    return formula->count > 0 ? root(&pass)->node : NODE_N;
}

NodeId formula_lower_condition(const Lowering *lowering, const Formula *formula)
{
    if (formula->count == 0)
        return NONE;
    FormulaPass pass = lower(lowering, formula);
    Misgroupings misgroupings = grouping_find(lowering->ruleset, formula);
    if (pass.failed) {
        if (misgroupings.count > 0 || expression_is_arithmetic(root(&pass)))
            note_missing_brackets(&pass);
        return NONE;
    }
    if (misgroupings.count > 0 && array_last(&misgroupings).arithmetic == root(&pass)) {
        const Misgrouping whole = array_pop(&misgroupings);
        diagnostics_warning(lowering->diagnostics, formula->position,
                            "arithmetic binds more loosely than comparison, so this is a number "
                            "and holds unless it is 0; %s",
                            whole.remedy);
        warn_of_grouping(&pass, &misgroupings);
        return formula_is_on(pass.builder, root(&pass)->node, TYPE_DECIMAL);
    }
    warn_of_grouping(&pass, &misgroupings);
    require_bool(&pass, root(&pass));
    return pass.failed ? NONE : root(&pass)->node;
}

/* Whether a numeric expression is a fixed number, or picks among such numbers. */
static bool is_fixed_number(const FormulaPass *pass, const Expression *number)
{
    if (number->op == OP_IF)
        return is_fixed_number(pass, operand(pass, number, 1)) &&
               is_fixed_number(pass, operand(pass, number, 2));
    return builder_constant_of(pass->builder, number->node) != NONE;
}

/* A number worked out from symbols can be meant as a test; a fixed one means a lost suffix. */
static void warn_of_lost_suffix(const FormulaPass *pass, const Item *question)
{
    const Expression *value = root(pass);
    if (type_is_logical(question->type) && type_is_numeric(value->type) &&
        is_fixed_number(pass, value) && !pass->lowering->ruleset->is_garbled)
        diagnostics_warning(pass->lowering->diagnostics, value->position,
                            "%s is a %s, so this number counts as y, or as n if it is 0; for a "
                            "number, write %s%c in its menu",
                            question->name, type_name(question->type), question->name,
                            value->type == TYPE_HEX ? '@' : '%');
}

NodeId formula_lower_default(const Lowering *lowering, const Item *question)
{
    FormulaPass pass = lower_value(lowering, &question->formula);
    const Type type = question->type;
    if (!pass.failed && (type == TYPE_STRING) != (root(&pass)->type == TYPE_STRING))
        reject(&pass, root(&pass),
               string_format(pass.builder->arena, "but %s is a %s", question->name, kind_of(type)));
    if (pass.failed)
        return builder_constant(pass.builder, type_zero(type));
    warn_of_lost_suffix(&pass, question);
    const Expression *value = root(&pass);
    if (type_is_numeric(type))
        return as_number(&pass, value);
    if (type == TYPE_STRING || (type == TYPE_TRIT && value->type == TYPE_TRIT))
        return value->node;
    return formula_is_on(pass.builder, value->node, value->type);
}
