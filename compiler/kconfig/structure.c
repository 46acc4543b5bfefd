#include "compiler/kconfig/structure.h"

/* A block that later ones can stand inside: a menu, choice or `if`, or a config that they need. */
typedef struct {
    BlockId block;
    uint32_t depth;  /* of what stands inside it */
    ConfigId choice; /* whose members the configs inside it are, or NONE */
} Container;

typedef ARRAY(Expression) Expressions;

typedef struct {
    Tree *tree;
    Diagnostics *diagnostics;
    ARRAY(Container) containers;
    BlockId *needed_by;    /* by config: the last block that is hidden unless it is on */
    Expressions conjuncts; /* of the block in hand */
    Expressions conjuncts_above;
    Indices unprompted; /* the blocks that define a symbol in a choice, and have no prompt */
} MenuBuilder;

/* Lists the conditions that a block's own lines join with `&&` to decide whether it is shown. */
static void list_conjuncts(const Tree *tree, const Block *block, Expressions *list)
{
    list->count = 0;
    const Properties properties = tree_properties(tree, block);
    array_each (const Property, property, &properties) {
        if (property->kind == PROPERTY_PROMPT && property->condition.count > 0)
            array_push(tree->arena, list, property->condition);
        else if (property->kind == PROPERTY_DEPENDS && property->condition.count == 0)
            array_push(tree->arena, list, property->value);
    }
    for (uint32_t at = 0; at < list->count;) {
        const Expression whole = list->items[at];
        const SyntaxNode *root = tree_root(tree, whole);
        if (root->op != OP_MIN) {
            at++;
            continue;
        }
        const uint32_t left_count = root->operands[0] + 1 - whole.first;
        list->items[at].count = left_count;
        array_push(tree->arena, list,
                   (Expression){whole.first + left_count, whole.count - left_count - 1});
    }
}

/* Whether a condition is `NAME`, `NAME=y`, `NAME=m` or `NAME!=n`; if so, the symbol. */
static ConfigId needs_on(const Tree *tree, const SyntaxNode *node)
{
    if (node->op != OP_EQUAL && node->op != OP_UNEQUAL)
        return node->config;
    const Value value = syntax_trit(tree_operand(tree, node, 1));
    const bool needs = value != NONE && (node->op == OP_EQUAL) == (value != VALUE_N);
    return needs ? tree_operand(tree, node, 0)->config : NONE;
}

static bool is_same(const Tree *tree, Expression a, Expression b)
{
    bool same = a.count == b.count;
    for (uint32_t at = 0; at < a.count && same; at++) {
        const SyntaxNode *left = &tree->nodes.items[a.first + at];
        const SyntaxNode *right = &tree->nodes.items[b.first + at];
        same = left->op == right->op && (!left->text || strcmp(left->text, right->text) == 0);
    }
    return same;
}

static bool has_conjunct(const Tree *tree, const Expressions *conjuncts, Expression wanted)
{
    array_each (const Expression, conjunct, conjuncts)
        if (is_same(tree, *conjunct, wanted))
            return true;
    return false;
}

/*
 * `conf` also puts a block under a config that it merely names, as in `A || B`, if it has all the
 * conditions of that config. This decides values only in a choice, where the block is then no
 * member. Blocks of unusual size are passed over, to keep the time linear.
 */
static bool shares_conditions(MenuBuilder *menus, const Block *above)
{
    enum { MOST_CONJUNCTS = 64 };
    const Tree *tree = menus->tree;
    bool shares = false;
    array_each (const Expression, conjunct, &menus->conjuncts)
        for (uint32_t at = 0; at < conjunct->count; at++)
            shares |= tree->nodes.items[conjunct->first + at].config == above->config;
    if (!shares || !above->prompt || menus->conjuncts.count > MOST_CONJUNCTS)
        return shares && !above->prompt;
    list_conjuncts(tree, above, &menus->conjuncts_above);
    array_each (const Expression, conjunct, &menus->conjuncts_above)
        shares = shares && has_conjunct(tree, &menus->conjuncts, *conjunct);
    return shares;
}

/* A block goes under the config before it for as long as it needs that config on. */
static Container find_container(MenuBuilder *menus, BlockId id)
{
    const Tree *tree = menus->tree;
    const Block *block = tree_block(tree, id);
    if (array_last(&menus->containers).block == block->parent)
        return array_last(&menus->containers);
    list_conjuncts(tree, block, &menus->conjuncts);
    /* Every tool reduces `A && n` to n, which needs nothing. */
    for (uint32_t at = 0; at < menus->conjuncts.count; at++)
        if (syntax_trit(tree_root(tree, menus->conjuncts.items[at])) == VALUE_N)
            menus->conjuncts.count = 0;
    array_each (const Expression, conjunct, &menus->conjuncts) {
        const ConfigId needed = needs_on(tree, tree_root(tree, *conjunct));
        if (needed != NONE)
            menus->needed_by[needed] = id;
    }
    for (;; menus->containers.count--) {
        const Container container = array_last(&menus->containers);
        const Block *above = tree_block(tree, container.block);
        if (container.block == block->parent)
            return container;
        if (above->kind != BLOCK_CONFIG || above->parent != block->parent)
            continue;
        if (menus->needed_by[above->config] == id ||
            (tree_traits(tree)->conf_members && tree_config(tree, above->config)->choice != NONE &&
             shares_conditions(menus, above)))
            return container;
    }
}

/* Linux 6.12 goes by a symbol's first prompt. Before that, any definition in a choice counted. */
static void note_membership(MenuBuilder *menus, const Block *block, ConfigId choice)
{
    Tree *tree = menus->tree;
    Config *config = tree_config(tree, block->config);
    const bool any_counts = tree_traits(tree)->shared_choices;
    const bool decides = any_counts ? config->choice == NONE : block->prompt && !config->has_prompt;
    if (block->prompt && config->has_prompt && config->choice != choice)
        remark_at(&tree->remarks, REMARK_DOUBT, block->position,
                  "%s has prompts both inside and outside a choice; the %s decides", config->name,
                  any_counts ? "choice" : "first");
    if (!block->prompt && choice != NONE)
        array_push(tree->arena, &menus->unprompted, (BlockId)(block - tree->blocks.items));
    if (decides && choice != NONE) {
        config->choice = choice;
        config->choice_block = (BlockId)(block - tree->blocks.items);
        config->member_index = tree_config(tree, choice)->members.count;
        array_push(tree->arena, &tree_config(tree, choice)->members, block->config);
    }
}

/* What stands under an `if`, or under a config without a prompt, is shown in its place. */
static void place_block(MenuBuilder *menus, BlockId id)
{
    Block *block = tree_block(menus->tree, id);
    const Container container = find_container(menus, id);
    block->depth = container.depth;
    if (block->kind == BLOCK_CONFIG || block->kind == BLOCK_DEFAULTS)
        note_membership(menus, block, container.choice);
    if (block->prompt && block->config != NONE)
        tree_config(menus->tree, block->config)->has_prompt = true;
    const bool shows = block->prompt || block->kind == BLOCK_CHOICE;
    const ConfigId choice = block->kind == BLOCK_CHOICE ? block->config
                            : shows                     ? NONE
                                                        : container.choice;
    array_push(menus->tree->arena, &menus->containers,
               (Container){id, container.depth + shows, choice});
}

/* The older `conf` looks for a choice's type in its own lines and in no `if`. */
static bool gives_type(const Tree *tree, const Config *member)
{
    const BlockId parent = tree_block(tree, member->choice_block)->parent;
    return type_is_logical(member->type) &&
           (!tree_traits(tree)->conf_members || tree_block(tree, parent)->kind == BLOCK_CHOICE);
}

/* A choice without a type has that of its first member with one, and the other way round. */
static void infer_types(const MenuBuilder *menus, Config *choice)
{
    Tree *tree = menus->tree;
    array_each (const ConfigId, id, &choice->members)
        if (choice->type == TYPE_UNSAID && gives_type(tree, tree_config(tree, *id)))
            choice->type = tree_config(tree, *id)->type;
    choice->lacks_type = choice->type == TYPE_UNSAID && tree_traits(tree)->conf_members;
    choice->type = choice->type == TYPE_UNSAID ? TYPE_BOOL : choice->type;
    tree->has_older_forms |= choice_has_mode(choice);
    array_each (const ConfigId, id, &choice->members) {
        Config *member = tree_config(tree, *id);
        if (member->type == TYPE_UNSAID)
            member->type = choice->type;
        if (!type_is_logical(member->type) && !tree_traits(tree)->shared_choices)
            diagnostics_error(menus->diagnostics, tree_block(tree, member->first_block)->position,
                              "%s is a member of a choice, so it must be bool or tristate",
                              member->name);
    }
}

/* Another definition may have the prompt, so this waits until all have been placed. */
static void check_prompts_of_members(const MenuBuilder *menus)
{
    array_each (const BlockId, id, &menus->unprompted) {
        const Block *block = tree_block(menus->tree, *id);
        const Config *config = tree_config(menus->tree, block->config);
        if (!config->has_prompt)
            diagnostics_warning(menus->diagnostics, block->position,
                                "%s stands in a choice but has no prompt, so it is never picked",
                                config->name);
    }
}

void kconfig_find_structure(Tree *tree, Diagnostics *diagnostics)
{
    MenuBuilder menus = {tree, diagnostics,
                         .needed_by = array_of_none(tree->arena, tree->configs.count)};
    array_push(tree->arena, &menus.containers, (Container){0, 1, NONE});
    for (BlockId id = 1; id < tree->blocks.count; id++)
        place_block(&menus, id);
    check_prompts_of_members(&menus);
    array_each (Config, config, &tree->configs)
        if (config->is_choice)
            infer_types(&menus, config);
}
