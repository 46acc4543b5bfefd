#include "compiler/kconfig/structure.h"

#include <string.h>

/* A block that later ones can stand inside: a menu, choice or `if`, or a config that they need. */
typedef struct {
    BlockId block;
    uint32_t depth;  /* of what stands inside it */
    ConfigId choice; /* whose members the configs inside it are, or NONE */
} Holder;

typedef struct {
    Tree *tree;
    Diagnostics *diagnostics;
    ARRAY(Holder) holders;
    BlockId *needed_by; /* by config: the last block whose conditions need it on */
    Indices pending;
} MenuBuilder;

/* Whether a term is `NAME`, `NAME=y`, `NAME=m` or `NAME!=n`; if so, the symbol. */
static ConfigId needs_on(const Tree *tree, const SyntaxNode *term)
{
    if (term->op != OP_EQUAL && term->op != OP_UNEQUAL)
        return term->config;
    const char *value = tree->terms.items[term->operands[1]].text;
    const bool is_on = strcmp(value, "y") == 0 || strcmp(value, "m") == 0;
    const bool needs = term->op == OP_EQUAL ? is_on : strcmp(value, "n") == 0;
    return needs ? tree->terms.items[term->operands[0]].config : NONE;
}

static void note_needs(MenuBuilder *menus, BlockId block, Run condition)
{
    const Tree *tree = menus->tree;
    if (condition.count > 0)
        array_push(tree->arena, &menus->pending, condition.first + condition.count - 1);
    while (menus->pending.count > 0) {
        const SyntaxNode *term = &tree->terms.items[array_pop(&menus->pending)];
        const ConfigId needed = needs_on(tree, term);
        if (needed != NONE)
            menus->needed_by[needed] = block;
        for (int side = 0; side < 2 && term->op == OP_MIN; side++)
            array_push(tree->arena, &menus->pending, term->operands[side]);
    }
}

/* A block goes under the config before it for as long as it needs that config on. */
static Holder find_holder(MenuBuilder *menus, BlockId id)
{
    const Tree *tree = menus->tree;
    const Block *block = tree_block(tree, id);
    const Properties properties = tree_properties(tree, block);
    array_each (const Property, property, &properties) {
        if (property->kind == PROPERTY_PROMPT)
            note_needs(menus, id, property->condition);
        else if (property->kind == PROPERTY_DEPENDS && property->condition.count == 0)
            note_needs(menus, id, property->value);
    }
    for (;; menus->holders.count--) {
        const Holder holder = array_last(&menus->holders);
        const Block *above = tree_block(tree, holder.block);
        if (holder.block == block->parent ||
            (above->kind == BLOCK_CONFIG && above->parent == block->parent &&
             menus->needed_by[above->config] == id))
            return holder;
    }
}

/* The first prompt of a symbol decides whether it is a member. */
static void note_prompt(const MenuBuilder *menus, const Block *block, ConfigId choice)
{
    Tree *tree = menus->tree;
    Config *config = tree_config(tree, block->config);
    if (!config->has_prompt && choice != NONE && block->kind == BLOCK_CONFIG) {
        config->choice = choice;
        config->seat = tree_config(tree, choice)->members.count;
        array_push(tree->arena, &tree_config(tree, choice)->members, block->config);
    } else if (config->choice != choice && block->kind == BLOCK_CONFIG) {
        diagnostics_warning(menus->diagnostics, block->position,
                            "%s has prompts both inside and outside a choice; the first decides",
                            config->name);
    }
    config->has_prompt = true;
}

static void place_block(MenuBuilder *menus, BlockId id)
{
    Block *block = tree_block(menus->tree, id);
    const Holder holder = find_holder(menus, id);
    block->depth = holder.depth;
    if (block->prompt && block->config != NONE)
        note_prompt(menus, block, holder.choice);
    const bool shows = block->prompt || block->kind == BLOCK_CHOICE;
    const ConfigId choice = block->kind == BLOCK_CHOICE ? block->config
                            : block->kind == BLOCK_IF   ? holder.choice
                                                        : NONE;
    array_push(menus->tree->arena, &menus->holders, (Holder){id, holder.depth + shows, choice});
}

/* A choice without a type has that of its first member with one, and the other way round. */
static void settle_choice(const MenuBuilder *menus, Config *choice)
{
    Tree *tree = menus->tree;
    array_each (const ConfigId, id, &choice->members)
        if (choice->type == TYPE_UNSAID && type_is_logical(tree_config(tree, *id)->type))
            choice->type = tree_config(tree, *id)->type;
    choice->type = choice->type == TYPE_UNSAID ? TYPE_BOOL : choice->type;
    tree->is_older |= choice_has_mode(choice);
    array_each (const ConfigId, id, &choice->members) {
        Config *member = tree_config(tree, *id);
        if (member->type != TYPE_UNSAID && !type_is_logical(member->type))
            diagnostics_error(menus->diagnostics, tree_block(tree, member->first_block)->position,
                              "%s is a member of a choice, so it must be bool or tristate",
                              member->name);
        member->type = type_is_logical(member->type) ? member->type : choice->type;
    }
    if (!choice->has_prompt)
        diagnostics_warning(menus->diagnostics, tree_block(tree, choice->first_block)->position,
                            "this choice has no prompt");
}

/* Whether a default or a bound is something that a number of this type can be. */
static bool is_number(const Tree *tree, Run run, Type type)
{
    const SyntaxNode *term = tree_root(tree, run);
    if (term->config != NONE)
        return type_is_numeric(tree_config(tree, term->config)->type);
    /* A name that this architecture does not define is no mistake. */
    Number number;
    return number_parse(term->text, type == TYPE_HEX ? 16 : 10, &number) == NUMBER_OK ||
           (term->op == OP_SYMBOL && (*term->text < '0' || *term->text > '9') &&
            strlen(term->text) > 1);
}

static const char *fault_of_default(const Tree *tree, const Property *property, ConfigId owner)
{
    const Config *config = tree_config(tree, owner);
    const ConfigId named = tree_named(tree, property->value);
    if (config->is_choice)
        return named != NONE && tree_config(tree, named)->choice == owner
                   ? NULL
                   : "this default is not a member of the choice";
    if (config->choice != NONE)
        return "a member of a choice takes no default; give the choice one";
    if (type_is_logical(config->type))
        return NULL;
    if (property->value.count > 1)
        return "the default of a number or a string must be a single value or symbol";
    return config->type == TYPE_STRING || is_number(tree, property->value, config->type)
               ? NULL
               : "this default is not a number";
}

static const char *fault_of_pull(const Tree *tree, const Property *property, const Config *owner)
{
    const ConfigId named = tree_named(tree, property->value);
    const Config *target = named == NONE ? NULL : tree_config(tree, named);
    if (!type_is_logical(owner->type))
        return "only a bool or a tristate can select or imply";
    if (target && target->choice != NONE)
        return "this has no effect, since it names a member of a choice";
    if (target && target->type != TYPE_UNSAID && !type_is_logical(target->type))
        return "this has no effect, since it names a number or a string";
    return NULL;
}

static const char *fault_of(const Tree *tree, const Property *property)
{
    const ConfigId owner = tree_block(tree, property->block)->config;
    const Config *config = owner == NONE ? NULL : tree_config(tree, owner);
    if (!config || config->type == TYPE_UNSAID)
        return NULL;
    if (config->is_transitional)
        return "a transitional symbol has only a type and help";
    switch (property->kind) {
    case PROPERTY_DEFAULT:
        return fault_of_default(tree, property, owner);
    case PROPERTY_SELECT:
    case PROPERTY_IMPLY:
        return fault_of_pull(tree, property, config);
    case PROPERTY_RANGE:
        if (!type_is_numeric(config->type))
            return "only an int or a hex has a range";
        return is_number(tree, property->value, config->type) &&
                       is_number(tree, property->limit, config->type)
                   ? NULL
                   : "the bounds of this range are not both numbers";
    default:
        return NULL;
    }
}

void kconfig_find_structure(Tree *tree, Diagnostics *diagnostics)
{
    MenuBuilder menus = {tree, diagnostics,
                         .needed_by = array_of_none(tree->arena, tree->configs.count)};
    array_push(tree->arena, &menus.holders, (Holder){0, 1, NONE});
    for (BlockId id = 1; id < tree->blocks.count; id++)
        place_block(&menus, id);
    array_each (Config, config, &tree->configs)
        if (config->is_choice)
            settle_choice(&menus, config);
    array_each (const Config, config, &tree->configs) {
        const Block *block = tree_block(tree, config->first_block);
        if (config->type == TYPE_UNSAID && *config->name && block->kind == BLOCK_CONFIG)
            diagnostics_warning(diagnostics, block->position, "%s has no type, so it is left out",
                                config->name);
    }
    array_each (const Property, property, &tree->properties) {
        const char *fault = fault_of(tree, property);
        if (fault)
            diagnostics_warning(diagnostics, property->position, "%s", fault);
    }
}
