#include "compiler/kconfig/check.h"

#include "common/model/real.h"

/* What is wrong with a property. Most are things that every project's own tool warns of too. */
typedef struct {
    const char *text; /* NULL if nothing is */
    bool is_remark;
    RemarkKind kind;
} Problem;

static Problem warning(const char *text)
{
    return (Problem){.text = text};
}

static bool is_quantity(Type type)
{
    return type_is_numeric(type) || type == TYPE_REAL;
}

static bool spells_number(const SyntaxNode *node, Type type)
{
    Number number;
    double real;
    return type == TYPE_REAL
               ? real_parse(node->text, &real)
               : number_parse(node->text, type == TYPE_HEX ? 16 : 10, &number) == NUMBER_OK;
}

/* Whether a default or a bound is something that a number of this type can be. */
static bool is_number(const Tree *tree, Expression expression, Type type)
{
    const SyntaxNode *node = tree_root(tree, expression);
    return node->config != NONE ? is_quantity(tree_type(tree, node)) : spells_number(node, type);
}

static Problem check_default(const Tree *tree, const Property *property, ConfigId owner)
{
    const Config *config = tree_config(tree, owner);
    const ConfigId named = tree_named(tree, property->value);
    if (config->is_choice)
        return warning(named != NONE && tree_config(tree, named)->choice == owner
                           ? NULL
                           : "this default is not a member of the choice");
    if (type_is_logical(config->type))
        return warning(config->choice == NONE
                           ? NULL
                           : "a member of a choice takes no default; give the choice one");
    if (property->value.count > 1)
        return warning("the default of a number or a string must be a single value or symbol");
    return warning(config->type == TYPE_STRING || is_number(tree, property->value, config->type)
                       ? NULL
                       : "this default is not a number");
}

static Problem check_select(const Tree *tree, const Property *property, const Config *owner)
{
    const ConfigId named = tree_named(tree, property->value);
    const Config *target = named == NONE ? NULL : tree_config(tree, named);
    if (!type_is_logical(owner->type))
        return warning("only a bool or a tristate can select or imply");
    if (target && target->choice != NONE)
        return (Problem){"this has no effect, since it names a member of a choice", true,
                         REMARK_IDLE_SELECT};
    if (target && target->type != TYPE_UNSAID && !type_is_logical(target->type))
        return warning("this has no effect, since it names a number or a string");
    return warning(NULL);
}

static Problem check_set(const Tree *tree, const Property *property, const Config *owner)
{
    const Type type = tree_type(tree, tree_root(tree, property->value));
    if (!type_is_logical(owner->type))
        return warning("only a bool can set another symbol");
    if (type_is_logical(type))
        return warning("this has no effect, since it names a bool; use select or imply");
    return warning(is_quantity(type) && !spells_number(tree_root(tree, property->limit), type)
                       ? "this has no effect, since the value is not a number"
                       : NULL);
}

static Problem check_range(const Tree *tree, const Property *property, Type type)
{
    if (!is_quantity(type))
        return warning("only an int or a hex has a range");
    return warning(is_number(tree, property->value, type) && is_number(tree, property->limit, type)
                       ? NULL
                       : "the bounds of this range are not both numbers");
}

static Problem check_property(const Tree *tree, const Property *property, ConfigId owner)
{
    const Config *config = owner == NONE ? NULL : tree_config(tree, owner);
    if (!config || config->type == TYPE_UNSAID)
        return warning(NULL);
    if (config->is_transitional)
        return warning("a transitional symbol has only a type and help");
    switch (property->kind) {
    case PROPERTY_DEFAULT:
        return check_default(tree, property, owner);
    case PROPERTY_SELECT:
    case PROPERTY_IMPLY:
        return check_select(tree, property, config);
    case PROPERTY_SET:
    case PROPERTY_SET_DEFAULT:
        return check_set(tree, property, config);
    case PROPERTY_RANGE:
        return check_range(tree, property, config->type);
    default:
        return warning(NULL);
    }
}

static bool has_lower_case(const char *word)
{
    while (*word && (*word < 'a' || *word > 'z'))
        word++;
    return *word;
}

/*
 * A word that nothing defines stands for its own text, which is how numbers are written too. As a
 * value or in a comparison it may be meant so, and counts as a name only if it looks like one.
 */
static void note_undefined(Tree *tree, const Property *property, Expression expression, Type type)
{
    for (uint32_t at = 0; at < expression.count; at++) {
        const SyntaxNode *node = &tree->nodes.items[expression.first + at];
        if (node->op != OP_SYMBOL || node->config != NONE || syntax_trit(node) != NONE ||
            spells_number(node, TYPE_REAL))
            continue;
        const bool is_compared =
            (at + 1 < expression.count && operator_is_comparison(node[1].op)) ||
            (at + 2 < expression.count && operator_is_comparison(node[2].op));
        const bool may_be_text = is_compared || type == TYPE_STRING;
        if ((may_be_text && has_lower_case(node->text)) ||
            ((is_compared || type == TYPE_HEX || text_is_digit(*node->text)) &&
             spells_number(node, TYPE_HEX)))
            continue;
        remark_add(&tree->remarks,
                   (SourceRemark){REMARK_UNDEFINED_NAME, tree_block(tree, property->block)->config,
                                  property->position, node->text});
    }
}

static void check_names(Tree *tree, const Property *property, ConfigId owner)
{
    const bool gives_value = property->kind == PROPERTY_DEFAULT || property->kind == PROPERTY_RANGE;
    const Type own = gives_value && owner != NONE ? tree_config(tree, owner)->type : TYPE_BOOL;
    note_undefined(tree, property, property->value, own);
    note_undefined(tree, property, property->limit, gives_value ? own : TYPE_STRING);
    note_undefined(tree, property, property->condition, TYPE_BOOL);
}

static void check_config(Tree *tree, const Config *config, Diagnostics *diagnostics)
{
    const Block *block = tree_block(tree, config->first_block);
    if (config->is_choice && !config->has_prompt)
        diagnostics_warning(diagnostics, block->position, "this choice has no prompt");
    if (config->lacks_type && config->members.count > 0)
        diagnostics_warning(diagnostics, block->position,
                            "this choice has no type, so it is never shown; give it 'bool'");
    if (config->type == TYPE_UNSAID && *config->name && block->kind == BLOCK_CONFIG)
        diagnostics_warning(diagnostics, block->position, "%s has no type, so it is left out",
                            config->name);
    if (tree->dialect->is_guess && config->is_from_environment && config->constant &&
        type_is_logical(config->type))
        diagnostics_warning(
            diagnostics, block->position,
            "%s is from the environment, so it is not saved; --dialect kconfiglib saves it",
            config->name);
}

void kconfig_check(Tree *tree, Diagnostics *diagnostics)
{
    array_each (const Config, config, &tree->configs)
        check_config(tree, config, diagnostics);
    array_each (const Property, property, &tree->properties) {
        const ConfigId owner = tree_block(tree, property->block)->config;
        const Problem problem = check_property(tree, property, owner);
        if (problem.is_remark)
            remark_add(&tree->remarks,
                       (SourceRemark){problem.kind, owner, property->position, problem.text});
        else if (problem.text)
            diagnostics_warning(diagnostics, property->position, "%s", problem.text);
        check_names(tree, property, owner);
    }
}
