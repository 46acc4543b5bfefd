#include "compiler/kconfig/lower.h"

#include "common/model/saving.h"
#include "compiler/kconfig/choice.h"
#include "compiler/kconfig/resorts.h"
#include "compiler/kconfig/saving.h"
#include "compiler/kconfig/symbol.h"

/* What a block hands down to those inside it. */
typedef struct {
    NodeId depends;
    NodeId select_depends;
    NodeId prompts; /* the `visible if` of the menus around */
    uint32_t guard; /* the chain that explains both */
    bool has_dependency;
    ConfigId choice; /* the innermost around it, or NONE */
} Scope;

/* The entry of a comment or a menu inside a choice. */
typedef struct {
    EntryId entry;
    ConfigId choice;
} TitleInChoice;

typedef struct {
    Lowering *lowering;
    Scope *scopes;          /* by block */
    NodeId *choice_visible; /* by config: a stand-in for a choice with several blocks, or NONE */
    ARRAY(TitleInChoice) titles_in_choices;
} MenuLowering;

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
static NodeId lower_dependency(Lowering *lowering, const Property *property,
                               NodeId (*lower)(Lowering *lowering, Expression expression))
{
    const NodeId when = formula_condition(lowering, property->condition);
    return builder_if(lowering->builder, when, lower(lowering, property->value), NODE_Y);
}

static NodeId lower_guard(Lowering *lowering, Scope *scope, const Property *property)
{
    return add_guard(lowering, scope, lower_dependency(lowering, property, formula_condition),
                     property->text, property->position);
}

/* A `configdefault` has one too, since a symbol is saved at the first block that names it. */
static void add_entry(MenuLowering *menus, const Block *block, NodeId visible, const Scope *scope)
{
    static const EntryKind kinds[] = {[BLOCK_MENU] = ENTRY_MENU,
                                      [BLOCK_CONFIG] = ENTRY_SYMBOL,
                                      [BLOCK_CHOICE] = ENTRY_CHOICE,
                                      [BLOCK_COMMENT] = ENTRY_COMMENT,
                                      [BLOCK_DEFAULTS] = ENTRY_SYMBOL};
    Builder *builder = menus->lowering->builder;
    const Config *config =
        block->config == NONE ? NULL : tree_config(menus->lowering->tree, block->config);
    if (block->kind == BLOCK_IF || (config && config->is_transitional))
        return;
    Entry entry = {kinds[block->kind], block->depth, config ? config->symbol : NONE,
                   .visible = visible};
    /* A symbol without a type keeps its place, for what stands under it, but is never shown. */
    if (entry.kind == ENTRY_SYMBOL && entry.symbol == NONE)
        entry = (Entry){ENTRY_COMMENT, block->depth, NONE, .visible = NODE_N};
    Caption caption = {.guard = scope->guard};
    if (!config)
        entry.title = builder_name(builder, block->prompt);
    if (block->prompt)
        caption.prompt = builder_prose(builder, *block->prompt ? block->prompt : " ");
    if (config && block->kind == BLOCK_CHOICE) {
        caption.name = builder_prose(builder, config->name);
        entry.title = builder_name(builder, config->name);
    }
    caption.warning = block->warning ? builder_prose(builder, block->warning) : 0;
    caption.help = block->help ? builder_help(builder, block->help) : 0;
    caption.place = builder_place(builder, block->position);
    const EntryId id = builder_entry(builder, entry, caption);
    if (!config && scope->choice != NONE)
        array_push(builder->arena, &menus->titles_in_choices, (TitleInChoice){id, scope->choice});
}

/* When the block's prompt is shown. A menu or a comment heeds no `visible if` but its own. */
static NodeId lower_prompt(Lowering *lowering, const Block *block, Scope *scope,
                           NodeId own_visibility)
{
    Builder *builder = lowering->builder;
    if (block->config == NONE)
        return builder_and(builder, scope->depends, own_visibility);
    NodeId asked = NODE_N;
    if (tree_config(lowering->tree, block->config)->lacks_type)
        return add_guard(lowering, scope, NODE_N, "a type for the choice", block->position);
    const Properties properties = tree_properties(lowering->tree, block);
    array_each (const Property, property, &properties)
        if (property->kind == PROPERTY_PROMPT)
            asked = builder_or(builder, asked,
                               add_guard(lowering, scope,
                                         formula_condition(lowering, property->condition),
                                         property->condition_text, property->position));
    return builder_and(builder, builder_and(builder, scope->depends, scope->prompts), asked);
}

/* To `conf`, a definition with no dependency at all does not loosen those of the others. */
static void add_conditions(Lowering *lowering, const Block *block, const Scope *scope,
                           NodeId visible)
{
    if (block->config == NONE || block->kind == BLOCK_DEFAULTS)
        return;
    Conditions *conditions = &lowering->conditions[block->config];
    conditions->visible = builder_or(lowering->builder, conditions->visible, visible);
    if (scope->has_dependency || lowering->traits->bare_definitions_count)
        conditions->depends =
            builder_or(lowering->builder,
                       conditions->depends == NONE ? NODE_N : conditions->depends, scope->depends);
}

/* Whether a choice with several blocks is visible is not known until the last has been lowered. */
static NodeId whole_choice_visible(const MenuLowering *menus, ConfigId id)
{
    const Tree *tree = menus->lowering->tree;
    const Config *choice = tree_config(tree, id);
    if (menus->choice_visible[id] == NONE)
        menus->choice_visible[id] = builder_forward(
            menus->lowering->builder, tree_config(tree, choice->members.items[0])->symbol);
    return menus->choice_visible[id];
}

/* What the blocks inside a choice depend on. `scope` has the guards of the choice's prompt. */
static Scope inside_choice(const MenuLowering *menus, const Block *block, Scope scope,
                           NodeId visible)
{
    Lowering *lowering = menus->lowering;
    const Config *choice = tree_config(lowering->tree, block->config);
    const bool is_shared = choice->block_count > 1 && choice->members.count > 0 &&
                           (lowering->traits->shared_choices || choice_has_mode(choice));
    if (is_shared) {
        scope.guard = NONE;
        add_guard(lowering, &scope, scope.prompts, "the menus around are visible", block->position);
    }
    if (choice_has_mode(choice))
        scope.depends = add_guard(lowering, &scope, formula_of_config(lowering, block->config),
                                  "the choice is on", block->position);
    else if (is_shared)
        scope.depends = add_guard(lowering, &scope, whole_choice_visible(menus, block->config),
                                  "the choice is visible", block->position);
    else if (block->prompt || lowering->traits->shared_choices)
        scope.depends = formula_promote_m(lowering, visible, TYPE_BOOL);
    scope.select_depends = scope.depends;
    scope.has_dependency = true;
    scope.choice = block->config;
    return scope;
}

/* Adds the block's dependencies to the scope, and returns its own `visible if`. */
static NodeId lower_guards(Lowering *lowering, const Block *block, Scope *scope)
{
    Builder *builder = lowering->builder;
    NodeId own_visibility = NODE_Y;
    const Properties properties = tree_properties(lowering->tree, block);
    array_each (const Property, property, &properties) {
        if (property->kind == PROPERTY_VISIBLE) {
            const NodeId for_prompts = lower_guard(lowering, scope, property);
            const NodeId for_menu = lowering->traits->menus_need_modules
                                        ? for_prompts
                                        : lower_dependency(lowering, property, formula_logic);
            scope->prompts = builder_and(builder, scope->prompts, for_prompts);
            own_visibility = builder_and(builder, own_visibility, for_menu);
        }
        if (property->kind != PROPERTY_DEPENDS)
            continue;
        scope->has_dependency = true;
        scope->depends =
            builder_and(builder, scope->depends, lower_guard(lowering, scope, property));
        if (lowering->select_depends)
            scope->select_depends =
                builder_and(builder, scope->select_depends,
                            lower_dependency(lowering, property, formula_select_condition));
    }
    return own_visibility;
}

static void lower_block(MenuLowering *menus, BlockId id)
{
    Lowering *lowering = menus->lowering;
    const Block *block = tree_block(lowering->tree, id);
    Scope scope =
        id == 0 ? (Scope){NODE_Y, NODE_Y, NODE_Y, NONE, false, NONE} : menus->scopes[block->parent];
    const NodeId own_visibility = lower_guards(lowering, block, &scope);
    lowering->depends[id] = scope.depends;
    if (lowering->select_depends)
        lowering->select_depends[id] = scope.select_depends;
    menus->scopes[id] = scope;

    const NodeId visible = lower_prompt(lowering, block, &scope, own_visibility);
    add_entry(menus, block, visible, &scope);
    add_conditions(lowering, block, &scope, visible);
    if (block->kind == BLOCK_CHOICE &&
        (lowering->traits->prompt_hides_members ||
         choice_has_mode(tree_config(lowering->tree, block->config))))
        menus->scopes[id] = inside_choice(menus, block, scope, visible);
}

static void lower_symbol(Lowering *lowering, ConfigId id)
{
    const Config *config = tree_config(lowering->tree, id);
    if (!type_is_logical(config->type))
        kconfig_lower_scalar(lowering, id);
    else if (config->choice == NONE)
        kconfig_lower_logical(lowering, id);
    if (config->choice == NONE)
        lowering->also_reads[config->symbol] = symbol_dependencies(lowering, id);
    const bool saves_environment =
        lowering->traits->saves_environment_bools && type_is_logical(config->type);
    if (config->is_unsaved || (config->is_from_environment && !saves_environment))
        builder_record(lowering->builder, config->symbol)->saved = NODE_N;
}

static NodeId lower_choice(Lowering *lowering, ConfigId id)
{
    Builder *builder = lowering->builder;
    const char *name = tree_config(lowering->tree, id)->name;
    const NodeId value = kconfig_lower_choice(lowering, id);
    if (*name && lowering->tree->dialect->saving & SAVING_NEGATIVES) {
        const Annotation macro = {SAVING_NAMED_CHOICE, NONE, value,
                                  .text = builder_name(builder, name)};
        array_push(builder->arena, &builder->rulebase->annotations, macro);
    }
    return value;
}

/* The older `conf` switches off a choice that has no visible member, and with it its comments. */
static void lower_values(const MenuLowering *menus)
{
    Lowering *lowering = menus->lowering;
    Builder *builder = lowering->builder;
    const Tree *tree = lowering->tree;
    NodeId *choice_values = arena_new(tree->arena, NodeId, tree->configs.count);
    for (ConfigId id = 0; id < tree->configs.count; id++) {
        if (menus->choice_visible[id] != NONE)
            builder_define(
                builder, menus->choice_visible[id],
                formula_promote_m(lowering, lowering->conditions[id].visible, TYPE_BOOL));
        if (tree_config(tree, id)->is_choice)
            choice_values[id] = lower_choice(lowering, id);
        else if (tree_config(tree, id)->symbol != NONE)
            lower_symbol(lowering, id);
    }
    if (!lowering->traits->conf_members)
        return;
    array_each (const TitleInChoice, title, &menus->titles_in_choices) {
        Entry *entry = &builder->rulebase->entries.items[title->entry];
        entry->visible = builder_and(builder, entry->visible, choice_values[title->choice]);
    }
}

/* Until finish_modules(), formulas read a stand-in for the modules symbol. */
static void begin_modules(Lowering *lowering, Diagnostics *diagnostics)
{
    const Tree *tree = lowering->tree;
    const Config *modules = tree->modules == NONE ? NULL : tree_config(tree, tree->modules);
    if (modules && modules->type == TYPE_BOOL)
        lowering->modules = builder_forward(lowering->builder, modules->symbol);
    else if (modules && !lowering->traits->modules_by_name)
        diagnostics_error(diagnostics, tree_block(tree, modules->first_block)->position,
                          "the modules symbol must be a bool");
}

/*
 * Every tristate reads the modules symbol, and yet that may rest on a tristate, which no tool takes
 * for a cycle. So what they read is its formula worked out as if modules were on.
 */
static void finish_modules(Lowering *lowering)
{
    Builder *builder = lowering->builder;
    if (lowering->modules == NODE_N)
        return;
    const NodeId symbol = formula_of_config(lowering, lowering->tree->modules);
    builder_define(builder, lowering->modules,
                   builder_substitute(builder, symbol, lowering->modules, NODE_Y, true));
    builder->rulebase->heading.trits = symbol;
}

static void list_properties(Index *properties_of, const void *context)
{
    const Tree *tree = context;
    for (uint32_t at = 0; at < tree->properties.count; at++) {
        const Property *property = &tree->properties.items[at];
        const ConfigId subject = property_is_reverse(property)
                                     ? tree_named(tree, property->value)
                                     : tree_block(tree, property->block)->config;
        if (subject != NONE && property->kind >= PROPERTY_DEFAULT)
            index_add(properties_of, subject, at);
    }
}

static void keep_remarks(const Lowering *lowering)
{
    array_each (const SourceRemark, remark, &lowering->tree->remarks.list) {
        const SymbolId symbol =
            remark->config == NONE ? NONE : tree_config(lowering->tree, remark->config)->symbol;
        builder_remark(lowering->builder, (Remark){remark->kind, .symbol = symbol}, remark->text,
                       remark->position);
    }
}

/* Whether any condition has a `T != n` or a `T = n`, so that the trait can make a difference. */
static bool compares_tristate_with_n(const Tree *tree)
{
    array_each (const SyntaxNode, node, &tree->nodes)
        if ((node->op == OP_EQUAL || node->op == OP_UNEQUAL) &&
            tree_type(tree, tree_operand(tree, node, 0)) == TYPE_TRIT &&
            syntax_trit(tree_operand(tree, node, 1)) == VALUE_N)
            return true;
    return false;
}

static Forecast forecast_of(const Tree *tree)
{
    Forecast forecast = {tree->configs.count, tree->blocks.count,
                         .nodes = 2 * tree->nodes.count + 4 * tree->configs.count};
    array_each (const Block, block, &tree->blocks)
        forecast.help_size += block->help ? strlen(block->help) + 1 : 0;
    array_each (const Property, property, &tree->properties)
        forecast.clauses += property->kind >= PROPERTY_DEFAULT;
    return forecast;
}

static Lowering begin_lowering(Tree *tree)
{
    Arena *arena = tree->arena;
    Lowering lowering = {tree,
                         tree_traits(tree),
                         builder_create(arena, LANGUAGE_KCONFIG),
                         .depends = arena_new(arena, NodeId, tree->blocks.count),
                         .conditions = arena_new(arena, Conditions, tree->configs.count),
                         .also_reads = arena_new(arena, NodeId, tree->configs.count)};
    if (lowering.traits->not_n_keeps_m && compares_tristate_with_n(tree))
        lowering.select_depends = arena_new(arena, NodeId, tree->blocks.count);
    builder_expect(lowering.builder, forecast_of(tree));
    lowering.builder->also_reads = lowering.traits->idle_cycles_fail ? lowering.also_reads : NULL;
    lowering.builder->tolerates_cycles = tree->tolerates_cycles;
    array_each (const CommandUse, use, &tree->commands)
        builder_command(lowering.builder, use->text, use->output, use->property);
    index_build(arena, &lowering.properties_of, tree->configs.count, list_properties, tree);
    for (ConfigId id = 0; id < tree->configs.count; id++) {
        add_symbol(&lowering, tree_config(tree, id));
        lowering.conditions[id] = (Conditions){NODE_N, NONE};
    }
    kconfig_mark_last_resorts(tree, lowering.builder);
    return lowering;
}

Rulebase *kconfig_lower(Tree *tree, Inputs *inputs, Diagnostics *diagnostics)
{
    Lowering lowering = begin_lowering(tree);
    MenuLowering menus = {&lowering, arena_new(tree->arena, Scope, tree->blocks.count),
                          .choice_visible = array_of_none(tree->arena, tree->configs.count)};
    begin_modules(&lowering, diagnostics);
    for (BlockId id = 0; id < tree->blocks.count; id++)
        lower_block(&menus, id);
    lower_values(&menus);
    finish_modules(&lowering);
    kconfig_lower_saving(&lowering, inputs);
    keep_remarks(&lowering);
    return builder_finish(lowering.builder, diagnostics);
}
