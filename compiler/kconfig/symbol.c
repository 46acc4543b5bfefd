#include "compiler/kconfig/symbol.h"

typedef struct {
    Lowering *lowering;
    Builder *builder;
    const Config *config;
    Symbol *symbol;
    NodeId gate;    /* when its answer counts */
    NodeId depends; /* its direct dependencies */
    ARRAY(Clause) defaults;
    ARRAY(Clause) ranges;
    Indices selects;
    Indices implies;
} Definition;

static void gather_pull(Definition *definition, const Property *property, Clause clause)
{
    Lowering *lowering = definition->lowering;
    const ConfigId puller = tree_block(lowering->tree, property->block)->config;
    const Config *other = tree_config(lowering->tree, puller);
    if (!type_is_logical(other->type) || !type_is_logical(definition->config->type))
        return;
    const bool selects = property->kind == PROPERTY_SELECT;
    clause.kind = selects ? CLAUSE_SELECT : CLAUSE_IMPLY;
    clause.other = other->symbol;
    clause.value =
        builder_and(definition->builder, formula_of_config(lowering, puller), clause.condition);
    clause.limit = definition->depends;
    Indices *pulls = selects ? &definition->selects : &definition->implies;
    array_push(lowering->tree->arena, pulls, clause.value);
    const char *text = property->condition_text
                           ? string_format(lowering->tree->arena, "%s if %s", other->name,
                                           property->condition_text)
                           : other->name;
    builder_clause(definition->builder, clause, text, property->position);
}

static void gather(Definition *definition, const Property *property)
{
    Lowering *lowering = definition->lowering;
    const Type type = definition->config->type;
    Clause clause = {definition->config->symbol, CLAUSE_DEFAULT,
                     formula_applies(lowering, property), .other = NONE};
    if (property->kind == PROPERTY_SELECT || property->kind == PROPERTY_IMPLY) {
        gather_pull(definition, property, clause);
    } else if (property->kind == PROPERTY_RANGE && type_is_numeric(type)) {
        clause.kind = CLAUSE_RANGE;
        clause.value = formula_value(lowering, property->value, type);
        clause.limit = formula_value(lowering, property->limit, type);
        array_push(lowering->tree->arena, &definition->ranges, clause);
        builder_clause(definition->builder, clause, property->text, property->position);
    } else if (property->kind == PROPERTY_DEFAULT &&
               (type_is_logical(type) || property->value.count == 1)) {
        clause.value = type_is_logical(type) ? formula_logic(lowering, property->value)
                                             : formula_value(lowering, property->value, type);
        array_push(lowering->tree->arena, &definition->defaults, clause);
        builder_clause(definition->builder, clause, property->text, property->position);
    }
}

static NodeId answer_or(const Definition *definition, NodeId fallback)
{
    return builder_node(definition->builder, OP_ANSWER, definition->gate, fallback,
                        definition->config->symbol);
}

/* The first default whose condition holds, and no larger than that condition. */
static NodeId logical_default(const Definition *definition)
{
    NodeId result = NODE_N;
    for (uint32_t at = definition->defaults.count; at-- > 0;) {
        const Clause *clause = &definition->defaults.items[at];
        const NodeId capped = builder_and(definition->builder, clause->value, clause->condition);
        result = result == NODE_N
                     ? capped
                     : builder_if(definition->builder, clause->condition, capped, result);
    }
    return result;
}

/* The larger of its selects and either its answer, as far as it is visible, or its default. */
static void define_logical(const Definition *definition)
{
    Lowering *lowering = definition->lowering;
    Builder *builder = definition->builder;
    Symbol *symbol = definition->symbol;
    const NodeId selected =
        builder_join(builder, OP_MAX, definition->selects.items, definition->selects.count);
    const NodeId implied =
        builder_join(builder, OP_MAX, definition->implies.items, definition->implies.count);
    const NodeId plain = logical_default(definition);
    const NodeId wished = builder_or(builder, plain, implied);
    const NodeId unanswered =
        builder_if(builder, implied, builder_and(builder, wished, definition->depends), plain);
    const NodeId value = builder_or(builder, answer_or(definition, unanswered), selected);
    builder_define(builder, symbol->value, formula_fit(lowering, value, symbol->type));

    const bool can_be_on_while_hidden = selected != NODE_N || plain != NODE_N;
    symbol->saved =
        builder_or(builder, symbol->visible,
                   builder_or(builder, implied, can_be_on_while_hidden ? symbol->value : NODE_N));
    if (definition->config->has_prompt)
        symbol->fallback =
            formula_fit(lowering, builder_or(builder, wished, selected), symbol->type);
    /* An imply can ask for more than the dependencies allow. If selects leave no say, so be it. */
    if (definition->config->has_prompt && implied != NODE_N && selected != NODE_N)
        symbol->fallback =
            builder_if(builder, builder_pair(builder, OP_AT_MOST, symbol->visible, selected),
                       symbol->value, symbol->fallback);

    if (selected != NODE_N && definition->depends != NODE_Y) {
        const Constraint met = {CONSTRAINT_ADVISORY,
                                builder_pair(builder, OP_AT_MOST, selected, definition->depends),
                                .symbol = definition->config->symbol};
        builder_constraint(builder, met, "",
                           tree_block(lowering->tree, definition->config->first_block)->position);
    }
}

/* A number outside the first range that applies becomes the nearer bound, spelt as that is. */
static NodeId kept_in_range(const Definition *definition, NodeId text)
{
    Builder *builder = definition->builder;
    const NodeId number = formula_read_as(definition->lowering, text, definition->config->type);
    NodeId result = number;
    for (uint32_t at = definition->ranges.count; at-- > 0;) {
        const Clause *range = &definition->ranges.items[at];
        const NodeId capped = builder_if(
            builder, builder_pair(builder, OP_GREATER, number, range->limit), range->limit, number);
        const NodeId within = builder_if(
            builder, builder_pair(builder, OP_LESS, number, range->value), range->value, capped);
        result = builder_if(builder, range->condition, within, result);
    }
    return result == number
               ? number
               : formula_read_as(definition->lowering, result, definition->config->type);
}

static void define_textual(const Definition *definition)
{
    Builder *builder = definition->builder;
    Symbol *symbol = definition->symbol;
    NodeId unanswered = formula_nothing(definition->lowering, symbol->type);
    /* In older trees, a hidden number without a default is empty, and so unequal to zero. */
    if (definition->lowering->tree->is_older)
        unanswered = builder_if(builder, symbol->visible, unanswered, builder_text(builder, ""));
    symbol->saved = symbol->visible;
    for (uint32_t at = definition->defaults.count; at-- > 0;) {
        const Clause *clause = &definition->defaults.items[at];
        unanswered = builder_if(builder, clause->condition, clause->value, unanswered);
        symbol->saved = builder_or(builder, symbol->saved, clause->condition);
    }
    const NodeId wished = answer_or(definition, unanswered);
    NodeId value = kept_in_range(definition, wished);
    /* In older trees, an answer that is out of range gives way to the default. */
    if (definition->lowering->tree->is_older && definition->ranges.count > 0)
        value =
            builder_if(builder,
                       builder_pair(builder, OP_EQUAL, value,
                                    formula_read_as(definition->lowering, wished, symbol->type)),
                       value, kept_in_range(definition, unanswered));
    builder_define(builder, symbol->value, value);
    if (definition->config->has_prompt)
        symbol->fallback = kept_in_range(definition, unanswered);
}

void kconfig_lower_symbol(Lowering *lowering, ConfigId id)
{
    const Config *config = tree_config(lowering->tree, id);
    const Standing *standing = &lowering->standings[id];
    Definition definition = {lowering,
                             lowering->builder,
                             config,
                             builder_record(lowering->builder, config->symbol),
                             config->is_transitional ? NODE_Y : standing->visible,
                             .depends = standing->depends == NONE ? NODE_Y : standing->depends};
    if (config->type == TYPE_BOOL)
        definition.depends = formula_fit(lowering, definition.depends, TYPE_BOOL);
    definition.symbol->visible = standing->visible;
    index_each (at, &lowering->properties_of, id)
        gather(&definition, &lowering->tree->properties.items[*at]);
    (type_is_logical(config->type) ? define_logical : define_textual)(&definition);
    if (config->is_unsaved)
        definition.symbol->saved = NODE_N;
}
