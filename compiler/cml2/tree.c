#include "compiler/cml2/tree.h"

#include "common/index.h"

/* One link of a list of ancestors. Items share the outer parts of their lists. */
typedef struct {
    ItemId item;
    Position position; /* of the rule that makes it one */
    uint32_t outer;
} Ancestor;

/* What holds at a place in the tree. */
typedef struct {
    NodeId shown;
    NodeId cap;
    NodeId kept;
    uint32_t guard;
    uint32_t ancestors;
    uint32_t depth;
} Scope;

typedef struct {
    NodeId condition; /* NONE if it has an error */
    Indices ancestors;
} LoweredRule;

typedef struct {
    const Lowering *lowering;
    Ruleset *ruleset;
    Builder *builder;
    Arena *arena;
    NodeId nohelp;
    LoweredRule *rules;
    Index rules_of;        /* from each item to the guard rules that name it */
    ItemId *item_of;       /* by symbol */
    NodeId *shown_forward; /* by item, for those that are ancestors; else NONE */
    Scope *inside;         /* by item: for what its menu or its braces hold */
    bool *has_braces;      /* by item */
    ItemScope *item_scopes;
    ARRAY(Ancestor) ancestors;
} Tree;

static const Scope top_scope = {NODE_Y, NODE_Y, NODE_N, NONE, NONE, 0};

static bool is_guard_rule(const Rule *rule)
{
    return rule->kind == RULE_SUPPRESS || rule->kind == RULE_SUPPRESS_DEPENDENT ||
           rule->kind == RULE_SAVE;
}

static const Node *node_at(const Tree *tree, NodeId id)
{
    return &tree->builder->rulebase->nodes.items[id];
}

/* Whether a comparison, or its negation, rules out that the symbol on one side of it is off. */
static bool demands_side(const Tree *tree, const Node *comparison, uint32_t side, bool negated)
{
    const Node *symbol = node_at(tree, comparison->operands[side]);
    if (symbol->op != OP_SYMBOL)
        return false;
    Value sides[2];
    sides[side] = type_zero(builder_record(tree->builder, node_subject(symbol))->type);
    sides[!side] = builder_constant_of(tree->builder, comparison->operands[!side]);
    if (sides[!side] == NONE)
        return !negated;
    return operator_apply(tree->builder->rulebase->values, comparison->op, sides[0], sides[1], 0) ==
           value_of_truth(negated);
}

/* The ancestors that a `dependent` guard makes: the symbols that its pure conjunction needs on. */
static void find_ancestors(Tree *tree, LoweredRule *rule)
{
    Indices pending = {0};
    array_push(tree->arena, &pending, rule->condition);
    while (pending.count > 0) {
        const Node *node = node_at(tree, array_pop(&pending));
        const bool negated = node->op == OP_NOT;
        node = negated ? node_at(tree, node->operands[0]) : node;
        if (node->op == OP_SYMBOL && !negated)
            array_push(tree->arena, &rule->ancestors, tree->item_of[node_subject(node)]);
        for (uint32_t side = 2; side-- > 0;)
            if ((node->op == OP_MIN && !negated) ||
                (operator_is_comparison(node->op) && demands_side(tree, node, side, negated)))
                array_push(tree->arena, &pending, node->operands[side]);
    }
}

static void lower_rule(Tree *tree, const Rule *rule, LoweredRule *lowered)
{
    lowered->condition = formula_lower_condition(tree->lowering, &rule->formula);
    if (lowered->condition != NONE && rule->negated)
        lowered->condition = builder_not(tree->builder, lowered->condition);
    if (lowered->condition != NONE && rule->kind == RULE_SUPPRESS_DEPENDENT) {
        find_ancestors(tree, lowered);
        if (lowered->ancestors.count == 0)
            diagnostics_warning(tree->lowering->diagnostics, rule->position,
                                "this 'dependent' guard gives no ancestor, since no one symbol "
                                "must be on to pass it; what it hides keeps its value");
    }
    array_each (const ItemId, ancestor, &lowered->ancestors)
        if (tree->shown_forward[*ancestor] == NONE)
            tree->shown_forward[*ancestor] =
                builder_forward(tree->builder, ruleset_item(tree->ruleset, *ancestor)->symbol);
}

static void list_rules(Index *rules_of, const void *context)
{
    const Ruleset *ruleset = context;
    for (uint32_t at = 0; at < ruleset->rules.count; at++) {
        const Rule *rule = &ruleset->rules.items[at];
        for (uint32_t name = 0; name < rule->mention_count && is_guard_rule(rule); name++)
            index_add(rules_of, ruleset_mention(ruleset, rule, name)->item, at);
    }
}

static void add_guard(Tree *tree, Scope *scope, NodeId condition, const char *text, Position at)
{
    scope->shown = builder_and(tree->builder, scope->shown, condition);
    scope->guard = builder_guard(tree->builder, condition, text, scope->guard, at);
}

static void push_ancestor(Tree *tree, uint32_t *list, ItemId item, Position at)
{
    array_push(tree->arena, &tree->ancestors, (Ancestor){item, at, *list});
    *list = tree->ancestors.count - 1;
}

static void add_ancestor(Tree *tree, Scope *scope, ItemId id, Position at)
{
    const Item *item = ruleset_item(tree->ruleset, id);
    NodeId limit = builder_record(tree->builder, item->symbol)->value;
    if (item->type != TYPE_TRIT)
        limit = formula_is_on(tree->builder, limit, item->type);
    scope->cap = builder_and(tree->builder, scope->cap, limit);
    push_ancestor(tree, &scope->ancestors, id, at);
}

static void apply_rule(Tree *tree, Scope *scope, uint32_t index)
{
    const Rule *rule = &tree->ruleset->rules.items[index];
    const LoweredRule *lowered = &tree->rules[index];
    if (lowered->condition == NONE)
        return;
    if (rule->kind == RULE_SAVE) {
        scope->kept = builder_or(tree->builder, scope->kept, lowered->condition);
        return;
    }
    array_each (const ItemId, ancestor, &lowered->ancestors) {
        const char *name = ruleset_item(tree->ruleset, *ancestor)->name;
        add_guard(tree, scope, tree->shown_forward[*ancestor],
                  string_format(tree->arena, "%s is visible", name), rule->position);
        add_ancestor(tree, scope, *ancestor, rule->position);
    }
    const char *text = rule->formula.text;
    add_guard(tree, scope, lowered->condition,
              rule->negated ? string_format(tree->arena, "not (%s)", text) : text, rule->position);
}

/*
 * The scope inside an item's braces. The guard is linked to the ancestors around it, so what it
 * holds needs links only to those whose limit the guard does not pass on.
 */
static Scope open_braces(Tree *tree, ItemId id, Scope scope)
{
    const Item *guard = ruleset_item(tree->ruleset, id);
    const Position at = tree->ruleset->placements.items[guard->placement].position;
    if (type_is_logical(guard->type)) {
        const uint32_t around = guard->type == TYPE_BOOL ? scope.ancestors : NONE;
        scope.ancestors = NONE;
        for (uint32_t link = around; link != NONE; link = tree->ancestors.items[link].outer) {
            const Ancestor ancestor = tree->ancestors.items[link];
            if (ruleset_item(tree->ruleset, ancestor.item)->type == TYPE_TRIT)
                push_ancestor(tree, &scope.ancestors, ancestor.item, ancestor.position);
        }
    }
    const NodeId value = builder_record(tree->builder, guard->symbol)->value;
    const char *test = guard->type == TYPE_BOOL ? "" : guard->type == TYPE_TRIT ? "!=n" : "!=0";
    add_guard(tree, &scope, formula_is_on(tree->builder, value, guard->type),
              string_format(tree->arena, "%s%s", guard->name, test), at);
    add_ancestor(tree, &scope, id, at);
    return scope;
}

static void add_links(Tree *tree, const Item *dependent, uint32_t ancestors)
{
    Rulebase *rulebase = tree->builder->rulebase;
    for (uint32_t at = ancestors; at != NONE; at = tree->ancestors.items[at].outer) {
        const Ancestor *ancestor = &tree->ancestors.items[at];
        const Link link = {dependent->symbol, ruleset_item(tree->ruleset, ancestor->item)->symbol,
                           builder_place(tree->builder, ancestor->position)};
        if (rulebase->links.count >= LIMIT_RECORDS)
            arena_abandon(tree->arena, "the rules pass the limit of 20 million dependencies");
        array_push(tree->builder->arena, &rulebase->links, link);
    }
}

/* A choice without help shows that of its first member. */
static const char *help_of(const Ruleset *ruleset, const Item *item)
{
    if (!item->help && item->kind == ITEM_CHOICE && item->first_child != NONE)
        item = ruleset_item(ruleset, ruleset->placements.items[item->first_child].item);
    return item->help ? item->help : "";
}

static EntryId add_entry(Tree *tree, const Item *item, const Scope *scope)
{
    Builder *builder = tree->builder;
    const char *prompt = item->prompt && *item->prompt ? item->prompt : item->name;
    Entry entry = {.depth = scope->depth, .symbol = item->symbol, .visible = scope->shown};
    Caption caption = {.prompt = builder_prose(builder, prompt), .guard = scope->guard};
    caption.help = builder_help(builder, help_of(tree->ruleset, item));
    caption.place = builder_place(builder, item->declared);
    if (item_has_value(item)) {
        entry.kind = ENTRY_SYMBOL;
        return builder_entry(builder, entry, caption);
    }
    if (item->first_child == NONE && scope->depth > 0)
        entry.kind = ENTRY_COMMENT;
    else
        entry.kind = item->kind == ITEM_CHOICE ? ENTRY_CHOICE : ENTRY_MENU;
    entry.title = builder_name(builder, prompt);
    caption.name = builder_prose(builder, item->name);
    /* The root is always a menu, so a choice that starts the rules gets one around it. */
    if (entry.kind == ENTRY_CHOICE && entry.depth == 0) {
        builder_entry(builder, (Entry){ENTRY_MENU, 0, NONE, NODE_Y, entry.title, NONE, 0}, caption);
        entry.depth++;
    }
    return builder_entry(builder, entry, caption);
}

static void lower_item(Tree *tree, ItemId id, Scope scope)
{
    const Item *item = ruleset_item(tree->ruleset, id);
    ItemScope *own = &tree->item_scopes[id];
    index_each (rule, &tree->rules_of, id)
        apply_rule(tree, &scope, *rule);
    *own = (ItemScope){scope.shown, scope.cap, scope.kept, NONE};
    if (tree->shown_forward[id] != NONE)
        builder_define(tree->builder, tree->shown_forward[id], scope.shown);
    tree->inside[id] = tree->has_braces[id] ? open_braces(tree, id, scope) : scope;

    if (item->kind == ITEM_QUESTION) {
        if (type_is_logical(item->type))
            add_links(tree, item, scope.ancestors);
        if (!item->help && tree->nohelp != NODE_Y)
            add_guard(tree, &scope, tree->nohelp, "questions without help are shown",
                      tree->ruleset->flags[FLAG_NOHELP].position);
        builder_record(tree->builder, item->symbol)->visible = scope.shown;
    }
    if (item->order != NONE) {
        own->entry = add_entry(tree, item, &scope);
        tree->inside[id].depth = tree->builder->rulebase->entries.items[own->entry].depth + 1;
    }
}

/* The item whose braces or menu hold this one directly, or NONE. */
static ItemId container_of(const Ruleset *ruleset, const Item *item)
{
    if (item->order == NONE || item->placement == NONE)
        return NONE;
    const Placement *placement = &ruleset->placements.items[item->placement];
    return placement->guard != NONE ? placement->guard : placement->menu;
}

static void list_dependents(Index *dependents, const void *context)
{
    const Tree *tree = context;
    for (ItemId id = 0; id < tree->ruleset->items.count; id++) {
        const ItemId container = container_of(tree->ruleset, ruleset_item(tree->ruleset, id));
        if (container != NONE)
            index_add(dependents, container, id);
        index_each (rule, &tree->rules_of, id)
            array_each (const ItemId, ancestor, &tree->rules[*rule].ancestors)
                index_add(dependents, *ancestor, id);
    }
}

/* Adds a `warndepend` name to the caption of everything that depends on it, however distantly. */
static void spread_warning(Tree *tree, const Index *dependents, ItemId risky, ItemId *last_warning)
{
    const char *name = ruleset_item(tree->ruleset, risky)->name;
    Indices pending = {0};
    array_push(tree->arena, &pending, risky);
    while (pending.count > 0) {
        const ItemId id = array_pop(&pending);
        index_each (dependent, dependents, id) {
            const EntryId entry = tree->item_scopes[*dependent].entry;
            if (last_warning[*dependent] == risky)
                continue;
            last_warning[*dependent] = risky;
            array_push(tree->arena, &pending, *dependent);
            if (entry == NONE)
                continue;
            Caption *caption = &tree->builder->details->captions.items[entry];
            const char *earlier = rulebase_prose(tree->builder->rulebase, caption->warning);
            caption->warning = builder_prose(
                tree->builder,
                *earlier ? string_format(tree->arena, "%s, %s", earlier, name) : name);
        }
    }
}

static void spread_warnings(Tree *tree)
{
    const Ruleset *ruleset = tree->ruleset;
    Index dependents = {0};
    ItemId *last_warning = array_of_none(tree->arena, ruleset->items.count);
    bool *done = arena_new(tree->arena, bool, ruleset->items.count);
    array_each (const Rule, rule, &ruleset->rules) {
        for (uint32_t at = 0; at < rule->mention_count && rule->kind == RULE_WARNDEPEND; at++) {
            const ItemId risky = ruleset_mention(ruleset, rule, at)->item;
            if (!dependents.starts)
                index_build(tree->arena, &dependents, ruleset->items.count, list_dependents, tree);
            if (!done[risky])
                spread_warning(tree, &dependents, risky, last_warning);
            done[risky] = true;
        }
    }
}

static void prepare(Tree *tree)
{
    const Ruleset *ruleset = tree->ruleset;
    Arena *arena = tree->arena;
    const uint32_t count = ruleset->items.count;
    tree->rules = arena_new(arena, LoweredRule, ruleset->rules.count);
    tree->item_of = arena_new(arena, ItemId, tree->builder->rulebase->symbols.count);
    tree->shown_forward = array_of_none(arena, count);
    tree->inside = arena_new(arena, Scope, count);
    tree->has_braces = arena_new(arena, bool, count);
    index_build(arena, &tree->rules_of, count, list_rules, ruleset);
    for (ItemId id = 0; id < count; id++)
        if (item_has_value(ruleset_item(ruleset, id)))
            tree->item_of[ruleset_item(ruleset, id)->symbol] = id;
    array_each (const Placement, placement, &ruleset->placements)
        if (placement->guard != NONE)
            tree->has_braces[placement->guard] = true;
    for (uint32_t at = 0; at < ruleset->rules.count; at++)
        if (is_guard_rule(&ruleset->rules.items[at]))
            lower_rule(tree, &ruleset->rules.items[at], &tree->rules[at]);
}

const ItemScope *tree_lower(const Lowering *lowering, NodeId nohelp)
{
    Ruleset *ruleset = lowering->ruleset;
    Tree tree = {.lowering = lowering,
                 .ruleset = ruleset,
                 .builder = lowering->builder,
                 .arena = arena_child(ruleset->arena),
                 .nohelp = nohelp,
                 .item_scopes = arena_new(ruleset->arena, ItemScope, ruleset->items.count)};
    prepare(&tree);
    array_each (const ItemId, id, &ruleset->walk) {
        const ItemId container = container_of(ruleset, ruleset_item(ruleset, *id));
        lower_item(&tree, *id, container == NONE ? top_scope : tree.inside[container]);
    }
    for (ItemId id = 0; id < ruleset->items.count; id++) {
        const Item *item = ruleset_item(ruleset, id);
        Scope scope = top_scope;
        scope.shown = item->kind == ITEM_DERIVED ? NODE_Y : NODE_N;
        if (item->order == NONE)
            lower_item(&tree, id, scope);
    }
    spread_warnings(&tree);
    arena_free(tree.arena);
    return tree.item_scopes;
}
