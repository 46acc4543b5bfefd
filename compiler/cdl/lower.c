/*
 * Each node becomes one symbol, whose value is what expressions see: the node's own value while it
 * is active and enabled, else zero. Its own value is its answer, else its default.
 */
#include "common/ecos/annotations.h"
#include "common/model/untyped.h"
#include "common/text.h"
#include "compiler/cdl/expression.h"
#include "compiler/cdl/model.h"
#include "compiler/cdl/unroll.h"

#include <string.h>

/* The formulas of one node. */
typedef struct {
    NodeId active;  /* a stand-in */
    NodeId own;     /* a stand-in: y or n for flavor bool, else data */
    NodeId on;      /* both active and enabled */
    uint32_t guard; /* the innermost of those that its children share, or NONE */
    uint32_t depth;
} Formulas;

typedef struct {
    const Model *model;
    Arena *arena;
    Builder *builder;
    Scope scope;
    Formulas *formulas;
    Index children; /* the last key is the root */
    Index implementors;
} Lowering;

static bool has_data(const Definition *node)
{
    return node->flavor == FLAVOR_DATA || node->flavor == FLAVOR_BOOLDATA;
}

static bool is_question(const Definition *node)
{
    return (node->kind == KIND_COMPONENT || node->kind == KIND_OPTION) &&
           node->flavor != FLAVOR_NONE && !node->properties[PROPERTY_CALCULATED].text;
}

static NodeId unary(Builder *builder, Operator op, NodeId operand)
{
    return builder_node(builder, op, operand, 0, 0);
}

/* Adds a node's symbol, with all that follows from its being active and from its own value. */
static Facets declare(Lowering *lowering, DefinitionId id)
{
    Builder *builder = lowering->builder;
    const Definition *node = model_definition(lowering->model, id);
    const uint32_t flags = (is_question(node) ? SYMBOL_QUESTION | SYMBOL_GATED : 0) |
                           (node->flavor == FLAVOR_BOOLDATA ? SYMBOL_OPTIONAL : 0);
    builder_symbol(builder, node->name, has_data(node) ? TYPE_DATA : TYPE_BOOL, flags);
    Symbol *symbol = builder_record(builder, id);
    const NodeId active = builder_forward(builder, id);
    const NodeId own = builder_forward(builder, id);

    NodeId enabled = node->flavor == FLAVOR_BOOL ? own : NODE_Y;
    NodeId data = has_data(node) ? own : NODE_Y;
    if (node->flavor == FLAVOR_BOOLDATA && node->kind != KIND_PACKAGE) {
        enabled = unary(builder, OP_TRUTH, own);
        data = unary(builder, OP_DATA, own);
    }
    const NodeId on = builder_and(builder, active, enabled);
    builder_define(builder, symbol->value,
                   has_data(node) ? builder_if(builder, on, data, builder_integer(builder, 0))
                                  : on);
    symbol->visible = is_question(node) ? active : NODE_N;
    symbol->saved = active;
    lowering->formulas[id] = (Formulas){active, own, .on = has_data(node) ? on : symbol->value};
    array_push(lowering->arena, &builder->rulebase->annotations,
               (Annotation){ECOS_NODE, id, own, builder_name(builder, kind_names[node->kind]),
                            builder_name(builder, flavor_names[node->flavor])});
    return (Facets){{[FACET_VALUE] = {symbol->value, !has_data(node), false},
                     [FACET_DATA] = {data, !has_data(node), false},
                     [FACET_ACTIVE] = {active, true, false},
                     [FACET_ENABLED] = {enabled, true, false},
                     [FACET_LOADED] = {NODE_Y, true, false}}};
}

static const char *tidy(const Lowering *lowering, Word property)
{
    return expression_tidy(lowering->arena, property.text, strlen(property.text));
}

/* Adds a rule that messages show as the property that it comes from. */
static void add_goal(const Lowering *lowering, Constraint goal, const char *keyword, Word property)
{
    if (goal.condition != NODE_Y)
        builder_constraint(
            lowering->builder, goal,
            string_format(lowering->arena, "%s%s", keyword, tidy(lowering, property)),
            property.position);
}

static NodeId while_on(const Lowering *lowering, DefinitionId id, NodeId condition)
{
    return builder_pair(lowering->builder, OP_IMPLIES, lowering->formulas[id].on, condition);
}

/* Whether an expression fails to give a value, which is a conflict while it `matters`. */
static NodeId watch_failure(const Lowering *lowering, DefinitionId id, Expression expression,
                            NodeId matters, const char *keyword, Word property)
{
    Builder *builder = lowering->builder;
    const NodeId fails = expression.can_fail ? unary(builder, OP_FAILS, expression.node) : NODE_N;
    if (fails == NODE_N)
        return NODE_N;
    const NodeId does_harm =
        unary(builder, OP_FAILS, builder_if(builder, matters, expression.node, NODE_N));
    add_goal(lowering,
             (Constraint){CONSTRAINT_GOAL, builder_not(builder, does_harm), id,
                          .explanation = builder_prose(builder, "a formula has no value")},
             keyword, property);
    return fails;
}

static void add_clause(const Lowering *lowering, DefinitionId id, NodeId value, const char *text,
                       Position at)
{
    const bool is_default = is_question(model_definition(lowering->model, id));
    const Clause clause = {id, is_default ? CLAUSE_DEFAULT : CLAUSE_FORMULA, NODE_Y, value,
                           .other = NONE};
    builder_clause(lowering->builder, clause, text, at);
}

static NodeId sum(Builder *builder, const NodeId *terms, uint32_t count)
{
    if (count <= 1)
        return count ? terms[0] : builder_integer(builder, 0);
    const NodeId left = sum(builder, terms, count / 2);
    return builder_pair(builder, OP_ADD, left, sum(builder, terms + count / 2, count - count / 2));
}

static Expression count_implementors(const Lowering *lowering, DefinitionId id)
{
    Builder *builder = lowering->builder;
    const NodeId zero = builder_integer(builder, 0);
    const NodeId one = builder_integer(builder, 1);
    Indices terms = {0};
    Buffer text = {.arena = lowering->arena};
    index_each (other, &lowering->implementors, id) {
        array_push(lowering->arena, &terms,
                   builder_if(builder, lowering->formulas[*other].on, one, zero));
        buffer_format(&text, "%s%s", text.count ? " + " : "",
                      model_definition(lowering->model, *other)->name);
    }
    const NodeId count = sum(builder, terms.items, terms.count);
    add_clause(lowering, id, count, text.count ? buffer_text(&text) : "no loaded implementor",
               model_definition(lowering->model, id)->position);
    return (Expression){.node = count};
}

static Expression evaluate_property(const Lowering *lowering, DefinitionId id, const char *keyword,
                                    Word property)
{
    Builder *builder = lowering->builder;
    Expression expression = cdl_parse_expression(&lowering->scope, property);
    const NodeId fails =
        watch_failure(lowering, id, expression, lowering->formulas[id].active, keyword, property);
    expression.node = builder_if(builder, fails, NODE_N, expression.node);
    add_clause(lowering, id, expression.node, tidy(lowering, property), property.position);
    return expression;
}

/* What a node's own value is while it has no answer. */
static Expression fallback_of(const Lowering *lowering, DefinitionId id)
{
    Builder *builder = lowering->builder;
    const Definition *node = model_definition(lowering->model, id);
    const Word *properties = node->properties;
    if (node->kind == KIND_PACKAGE) {
        const NodeId version = builder_text(builder, node->file->version);
        add_clause(lowering, id, version, "the version loaded", node->position);
        return (Expression){.node = version};
    }
    if (node->flavor == FLAVOR_NONE) {
        add_clause(lowering, id, NODE_Y, "flavor none", properties[PROPERTY_FLAVOR].position);
        return (Expression){NODE_Y, true, false};
    }
    if (node->kind == KIND_INTERFACE)
        return count_implementors(lowering, id);
    if (properties[PROPERTY_CALCULATED].text)
        return evaluate_property(lowering, id, "calculated ", properties[PROPERTY_CALCULATED]);
    if (properties[PROPERTY_DEFAULT_VALUE].text)
        return evaluate_property(lowering, id, "default_value ",
                                 properties[PROPERTY_DEFAULT_VALUE]);
    return (Expression){NODE_N, true, false};
}

static void define_own_value(const Lowering *lowering, DefinitionId id)
{
    Builder *builder = lowering->builder;
    const Definition *node = model_definition(lowering->model, id);
    const Expression expression = fallback_of(lowering, id);
    const NodeId fallback = has_data(node) ? unary(builder, OP_DATA, expression.node)
                                           : expression_truth(builder, expression);
    builder_record(builder, id)->fallback = fallback;
    builder_define(builder, lowering->formulas[id].own,
                   is_question(node) ? builder_node(builder, OP_ANSWER, NODE_Y, fallback, id)
                                     : fallback);
}

static void add_legal_values(const Lowering *lowering, DefinitionId id, Word property)
{
    Builder *builder = lowering->builder;
    const NodeId data = lowering->scope.facets[id].of[FACET_DATA].node;
    const Intervals list = cdl_parse_list(&lowering->scope, property);
    if (!has_data(model_definition(lowering->model, id)))
        return;
    Indices tests = {0};
    array_each (const Interval, item, &list) {
        const Clause clause = {id, CLAUSE_RANGE, NODE_Y, item->from, item->to, .other = NONE};
        builder_clause(builder, clause, item->text, property.position);
        array_push(lowering->arena, &tests,
                   item->is_range ? builder_node(builder, OP_WITHIN, data, item->from, item->to)
                                  : builder_pair(builder, OP_UNTYPED_EQUAL, data, item->from));
    }
    const NodeId legal = builder_join(builder, OP_MAX, tests.items, tests.count);
    add_goal(lowering, (Constraint){CONSTRAINT_DOMAIN, while_on(lowering, id, legal), .symbol = id},
             "", property);
}

static void add_requirement(const Lowering *lowering, DefinitionId id, Word property)
{
    const GoalExpression parsed = cdl_parse_goal(&lowering->scope, property);
    Constraint goal = {CONSTRAINT_GOAL, while_on(lowering, id, parsed.expression.node),
                       .symbol = id};
    if (parsed.expression.node == NODE_N && parsed.unloaded)
        goal.explanation = builder_prose(
            lowering->builder, string_format(lowering->arena, "%s is not loaded", parsed.unloaded));
    add_goal(lowering, goal, "requires ", property);
}

static void add_constraints(const Lowering *lowering, DefinitionId id)
{
    const Definition *node = model_definition(lowering->model, id);
    if (node->properties[PROPERTY_LEGAL_VALUES].text)
        add_legal_values(lowering, id, node->properties[PROPERTY_LEGAL_VALUES]);
    array_each (const Word, property, &node->lists[LIST_REQUIRES])
        add_requirement(lowering, id, *property);
}

/* Returns the node's innermost guard. An active_if that has no value counts as true. */
static uint32_t define_activity(const Lowering *lowering, DefinitionId id, const Formulas *parent)
{
    Builder *builder = lowering->builder;
    NodeId conditions = NODE_Y;
    uint32_t guard = parent->guard;
    array_each (const Word, property,
                &model_definition(lowering->model, id)->lists[LIST_ACTIVE_IF]) {
        const Expression goal = cdl_parse_goal(&lowering->scope, *property).expression;
        const NodeId fails = watch_failure(lowering, id, goal, parent->on, "active_if ", *property);
        const NodeId condition = builder_or(builder, goal.node, fails);
        guard =
            builder_guard(builder, condition, tidy(lowering, *property), guard, property->position);
        conditions = builder_and(builder, conditions, condition);
    }
    builder_define(builder, lowering->formulas[id].active,
                   builder_and(builder, parent->on, conditions));
    return guard;
}

/* The description without its indentation, and where to read more. */
static const char *help_of(const Lowering *lowering, const Definition *node)
{
    const char *description = node->properties[PROPERTY_DESCRIPTION].text;
    Buffer help = {.arena = lowering->arena};
    for (const char *line = description ? description : ""; *line; line += *line == '\n') {
        line = text_skip_blanks(line);
        const size_t length = strcspn(line, "\n");
        if (length > 0 || (help.count > 0 && *line)) {
            buffer_append(&help, line, length);
            buffer_put(&help, '\n');
        }
        line += length;
    }
    if (node->properties[PROPERTY_DOC].text)
        buffer_format(&help, "%sDocumentation: %s\n", help.count ? "\n" : "",
                      node->properties[PROPERTY_DOC].text);
    return buffer_text(&help);
}

static const char *prompt_of(const Lowering *lowering, const Definition *node)
{
    const Word display = node->properties[PROPERTY_DISPLAY];
    return display.text && *tidy(lowering, display) ? tidy(lowering, display) : node->name;
}

static void add_entry(const Lowering *lowering, DefinitionId id, const Formulas *parent)
{
    Builder *builder = lowering->builder;
    const Definition *node = model_definition(lowering->model, id);
    Formulas *formulas = &lowering->formulas[id];
    const bool has_children = lowering->children.starts[id + 1] > lowering->children.starts[id];
    Caption caption = {.prompt = builder_prose(builder, prompt_of(lowering, node))};
    caption.help = builder_help(builder, help_of(lowering, node));
    caption.guard = formulas->guard = define_activity(lowering, id, parent);
    caption.place = builder_place(builder, node->position);
    formulas->depth = parent->depth + 1;
    if (formulas->depth == LIMIT_NESTING + 1)
        diagnostics_error(lowering->scope.diagnostics, node->position,
                          "%s lies deeper than the limit of %d levels", node->name, LIMIT_NESTING);
    if (has_children)
        builder_record(builder, id)->flags |= SYMBOL_HEADS_MENU;
    const EntryKind kind = has_children && !is_question(node) ? ENTRY_MENU : ENTRY_SYMBOL;
    builder_entry(builder, (Entry){kind, formulas->depth, id, .visible = formulas->active},
                  caption);
    if (has_children && lowering->scope.facets[id].of[FACET_ENABLED].node != NODE_Y)
        formulas->guard =
            builder_guard(builder, formulas->on, node->name, formulas->guard, node->position);
}

static void push_children(const Lowering *lowering, DefinitionId id, Indices *stack)
{
    for (uint32_t at = lowering->children.starts[id + 1]; at > lowering->children.starts[id]; at--)
        array_push(lowering->arena, stack, lowering->children.items[at - 1]);
}

static void add_tree(const Lowering *lowering, const char *title)
{
    static const Formulas root = {.on = NODE_Y, .guard = NONE};
    Builder *builder = lowering->builder;
    builder->rulebase->heading.banner = builder_name(builder, title);
    builder_entry(builder, (Entry){ENTRY_MENU, 0, NONE, .visible = NODE_Y},
                  (Caption){.prompt = builder_prose(builder, title), .guard = NONE});
    Indices stack = {0};
    for (push_children(lowering, lowering->model->definitions.count, &stack); stack.count > 0;) {
        const DefinitionId id = array_pop(&stack);
        const DefinitionId parent = model_definition(lowering->model, id)->parent;
        add_entry(lowering, id, parent == NONE ? &root : &lowering->formulas[parent]);
        push_children(lowering, id, &stack);
    }
}

static void list_children(Index *children, const void *context)
{
    const Model *model = context;
    for (DefinitionId id = 0; id < model->definitions.count; id++) {
        const DefinitionId parent = model_definition(model, id)->parent;
        index_add(children, parent == NONE ? model->definitions.count : parent, id);
    }
}

static void list_implementors(Index *implementors, const void *context)
{
    const Model *model = context;
    for (DefinitionId id = 0; id < model->definitions.count; id++) {
        array_each (const Word, name, &model_definition(model, id)->lists[LIST_IMPLEMENTS]) {
            const DefinitionId interface =
                dictionary_find(&model->names, name->text, strlen(name->text));
            if (interface != NONE)
                index_add(implementors, interface, id);
        }
    }
}

static void settle_cycles(const Lowering *lowering)
{
    Builder *builder = lowering->builder;
    const Cycles cycles = unroll_cycles(builder);
    array_each (const Cycle, cycle, &cycles) {
        const Constraint goal = {CONSTRAINT_GOAL, cycle->settled, cycle->symbol,
                                 .explanation =
                                     builder_prose(builder, "a value depends on itself")};
        builder_constraint(builder, goal, "a cycle must settle",
                           model_definition(lowering->model, cycle->symbol)->position);
    }
}

static const char *title_of(const Model *model)
{
    const Selection *selection = &model->selection;
    if (!selection->target || !selection->template_name)
        return "eCos configuration";
    return string_format(model->job->arena, "eCos for %s, template %s",
                         selection->target->name.text, selection->template_name);
}

Rulebase *model_lower(const Model *model)
{
    Arena *arena = model->job->arena;
    const uint32_t count = model->definitions.count;
    Builder *builder = builder_create(arena, LANGUAGE_CDL);
    Facets *facets = arena_new(arena, Facets, count);
    Lowering lowering = {model,
                         arena,
                         builder,
                         {builder, model->job->diagnostics, &model->names, facets},
                         .formulas = arena_new(arena, Formulas, count)};
    index_build(arena, &lowering.children, count + 1, list_children, model);
    index_build(arena, &lowering.implementors, count, list_implementors, model);
    for (DefinitionId id = 0; id < count; id++)
        facets[id] = declare(&lowering, id);
    for (DefinitionId id = 0; id < count; id++) {
        define_own_value(&lowering, id);
        add_constraints(&lowering, id);
    }
    add_tree(&lowering, title_of(model));
    settle_cycles(&lowering);
    model_plan_headers(model, builder);
    Rulebase *rulebase = builder_finish(builder, model->job->diagnostics);
    model_add_presets(model, builder);
    return rulebase;
}
