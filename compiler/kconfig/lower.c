#include "compiler/kconfig/lower.h"

#include "compiler/kconfig/choice.h"
#include "compiler/kconfig/symbol.h"

/* What a block hands down to those inside it, beside its dependencies. */
typedef struct {
    NodeId prompts; /* the `visible if` of the menus around */
    uint32_t guard; /* the chain that explains both */
    bool has_dependency;
} Scope;

static void add_symbol(Lowering *lowering, Config *config)
{
    if (config->is_choice ? !choice_has_mode(config) : config->type == TYPE_UNSAID)
        return;
    const uint32_t flags =
        (config->has_prompt || config->is_transitional ? SYMBOL_QUESTION | SYMBOL_GATED : 0U) |
        (config->is_choice ? SYMBOL_ANONYMOUS : 0U) |
        (config->heads_menu ? SYMBOL_HEADS_MENU : 0U) |
        (config->is_on_in_all_no ? SYMBOL_ON_IN_ALL_NO : 0U);
    const char *name = config->is_choice && !*config->name ? "the choice" : config->name;
    config->symbol = builder_symbol(lowering->builder, name, config->type, flags);
}

static NodeId add_guard(Lowering *lowering, Scope *scope, NodeId condition, const char *text,
                        Position at)
{
    if (condition != NODE_Y)
        scope->guard = builder_guard(lowering->builder, condition, text, scope->guard, at);
    return condition;
}

/* `depends on A if B` asks nothing while B is n. */
static NodeId lower_guard(Lowering *lowering, Scope *scope, const Property *property)
{
    const NodeId when = formula_condition(lowering, property->condition);
    const NodeId condition =
        builder_if(lowering->builder, when, formula_condition(lowering, property->value), NODE_Y);
    return add_guard(lowering, scope, condition, property->text, property->position);
}

static void add_entry(Lowering *lowering, const Block *block, NodeId visible, uint32_t guard)
{
    static const EntryKind kinds[] = {[BLOCK_MENU] = ENTRY_MENU,
                                      [BLOCK_CONFIG] = ENTRY_SYMBOL,
                                      [BLOCK_CHOICE] = ENTRY_CHOICE,
                                      [BLOCK_COMMENT] = ENTRY_COMMENT};
    Builder *builder = lowering->builder;
    const Config *config =
        block->config == NONE ? NULL : tree_config(lowering->tree, block->config);
    if (block->kind == BLOCK_IF || block->kind == BLOCK_DEFAULTS ||
        (config && config->is_transitional))
        return;
    Entry entry = {kinds[block->kind], block->depth, config ? config->symbol : NONE,
                   .visible = visible};
    /* A symbol without a type keeps its place, for what stands under it, but is never shown. */
    if (entry.kind == ENTRY_SYMBOL && entry.symbol == NONE)
        entry = (Entry){ENTRY_COMMENT, block->depth, NONE, .visible = NODE_N};
    Caption caption = {.guard = guard};
    if (!config)
        entry.title = builder_name(builder, block->prompt);
    if (block->prompt)
        caption.prompt = builder_prose(builder, *block->prompt ? block->prompt : " ");
    if (config && block->kind == BLOCK_CHOICE)
        caption.name = builder_prose(builder, config->name);
    caption.help = builder_help(builder, block->help ? block->help : "");
    caption.place = builder_place(builder, block->position);
    builder_entry(builder, entry, caption);
}

/* When the block's prompt is shown. A menu or a comment heeds no `visible if` but its own. */
static NodeId lower_prompt(Lowering *lowering, BlockId id, Scope *scope, NodeId own_visibility)
{
    const Block *block = tree_block(lowering->tree, id);
    const NodeId depends = lowering->depends[id];
    if (block->config == NONE)
        return builder_and(lowering->builder, depends, own_visibility);
    NodeId asked = NODE_N;
    const Properties properties = tree_properties(lowering->tree, block);
    array_each (const Property, property, &properties)
        if (property->kind == PROPERTY_PROMPT)
            asked = builder_or(lowering->builder, asked,
                               add_guard(lowering, scope,
                                         formula_condition(lowering, property->condition),
                                         property->condition_text, property->position));
    return builder_and(lowering->builder, builder_and(lowering->builder, depends, scope->prompts),
                       asked);
}

/* A definition with no dependency at all does not loosen those of the others. */
static void add_to_standing(Lowering *lowering, BlockId id, const Scope *scope, NodeId visible)
{
    const Block *block = tree_block(lowering->tree, id);
    if (block->config == NONE || block->kind == BLOCK_DEFAULTS)
        return;
    Standing *standing = &lowering->standings[block->config];
    standing->visible = builder_or(lowering->builder, standing->visible, visible);
    if (scope->has_dependency)
        standing->depends =
            builder_or(lowering->builder, standing->depends == NONE ? NODE_N : standing->depends,
                       lowering->depends[id]);
}

/* What the blocks inside a choice depend on. In older trees, that is the choice being asked. */
static NodeId inside_choice(Lowering *lowering, BlockId id, Scope *scope, NodeId visible)
{
    const Block *block = tree_block(lowering->tree, id);
    const Config *choice = tree_config(lowering->tree, block->config);
    if (choice_has_mode(choice))
        return add_guard(lowering, scope, formula_of_config(lowering, block->config),
                         "the choice is on", block->position);
    return lowering->tree->is_older && block->prompt ? formula_fit(lowering, visible, TYPE_BOOL)
                                                     : lowering->depends[id];
}

static void lower_block(Lowering *lowering, BlockId id, Scope *scopes, NodeId *inside)
{
    Builder *builder = lowering->builder;
    const Block *block = tree_block(lowering->tree, id);
    Scope scope = id == 0 ? (Scope){NODE_Y, NONE, false} : scopes[block->parent];
    NodeId depends = id == 0 ? NODE_Y : inside[block->parent];
    NodeId own_visibility = NODE_Y;
    const Properties properties = tree_properties(lowering->tree, block);
    array_each (const Property, property, &properties) {
        scope.has_dependency |= property->kind == PROPERTY_DEPENDS;
        if (property->kind == PROPERTY_DEPENDS)
            depends = builder_and(builder, depends, lower_guard(lowering, &scope, property));
        else if (property->kind == PROPERTY_VISIBLE)
            own_visibility =
                builder_and(builder, own_visibility, lower_guard(lowering, &scope, property));
    }
    scope.prompts = builder_and(builder, scope.prompts, own_visibility);
    lowering->depends[id] = inside[id] = depends;
    scopes[id] = scope;

    const NodeId visible = lower_prompt(lowering, id, &scope, own_visibility);
    add_entry(lowering, block, visible, scope.guard);
    add_to_standing(lowering, id, &scope, visible);
    if (block->kind == BLOCK_CHOICE)
        inside[id] = inside_choice(lowering, id, &scope, visible);
    if (inside[id] != depends)
        scopes[id] = (Scope){scope.prompts, scope.guard, true};
}

static void list_properties(Index *properties_of, const void *context)
{
    const Tree *tree = context;
    for (uint32_t at = 0; at < tree->properties.count; at++) {
        const Property *property = &tree->properties.items[at];
        const bool is_pull = property->kind == PROPERTY_SELECT || property->kind == PROPERTY_IMPLY;
        const ConfigId subject =
            is_pull ? tree_named(tree, property->value) : tree_block(tree, property->block)->config;
        if (subject != NONE && property->kind >= PROPERTY_DEFAULT)
            index_add(properties_of, subject, at);
    }
}

Rulebase *kconfig_lower(Tree *tree, Diagnostics *diagnostics)
{
    Arena *arena = tree->arena;
    Builder *builder = builder_create(arena, LANGUAGE_KCONFIG);
    Lowering lowering = {tree, builder, .depends = arena_new(arena, NodeId, tree->blocks.count),
                         .standings = arena_new(arena, Standing, tree->configs.count)};
    index_build(arena, &lowering.properties_of, tree->configs.count, list_properties, tree);
    for (ConfigId id = 0; id < tree->configs.count; id++) {
        add_symbol(&lowering, tree_config(tree, id));
        lowering.standings[id] = (Standing){NODE_N, NONE};
    }
    if (tree->modules != NONE && tree_config(tree, tree->modules)->type == TYPE_BOOL)
        lowering.modules = formula_of_config(&lowering, tree->modules);
    else if (tree->modules != NONE)
        diagnostics_error(diagnostics,
                          tree_block(tree, tree_config(tree, tree->modules)->first_block)->position,
                          "the modules symbol must be a bool");

    Scope *scopes = arena_new(arena, Scope, tree->blocks.count);
    NodeId *inside = arena_new(arena, NodeId, tree->blocks.count);
    for (BlockId id = 0; id < tree->blocks.count; id++)
        lower_block(&lowering, id, scopes, inside);
    for (ConfigId id = 0; id < tree->configs.count; id++) {
        const Config *config = tree_config(tree, id);
        if (config->is_choice)
            kconfig_lower_choice(&lowering, id);
        else if (config->symbol != NONE && config->choice == NONE)
            kconfig_lower_symbol(&lowering, id);
    }

    Heading *heading = &builder->rulebase->heading;
    heading->prefix = builder_name(builder, tree->prefix);
    heading->banner = builder_name(builder, tree_block(tree, 0)->prompt);
    heading->trits = lowering.modules;
    return builder_finish(builder, diagnostics);
}
