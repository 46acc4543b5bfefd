/* A bool or a tristate is the larger of its selects and its answer, or else its default. */
#include "compiler/kconfig/symbol.h"

/* The largest value that the selects, or the implies, of other symbols ask for. */
typedef struct {
    NodeId asked;
    NodeId given; /* the same, or n where the dialect voids them for want of dependencies */
} ReverseRules;

typedef struct {
    Lowering *lowering;
    Builder *builder;
    ConfigId id;
    const Config *config;
    NodeId depends;
    NodeId saved_by_default; /* whether a default applies, where that is enough to be saved */
} LogicalLowering;

static const Property *property_at(const LogicalLowering *symbol, const uint32_t *at)
{
    return &symbol->lowering->tree->properties.items[*at];
}

/* The first default whose condition holds, and no larger than that condition. */
static NodeId lower_defaults(LogicalLowering *symbol)
{
    Builder *builder = symbol->builder;
    const uint32_t first = builder->details->clauses.count;
    index_each (at, &symbol->lowering->properties_of, symbol->id) {
        const Property *property = property_at(symbol, at);
        if (property->kind != PROPERTY_DEFAULT)
            continue;
        Clause clause = {symbol->config->symbol, CLAUSE_DEFAULT,
                         formula_applies(symbol->lowering, property), .other = NONE};
        clause.value = formula_logic(symbol->lowering, property->value);
        builder_clause(builder, clause, property->text, property->position);
    }
    NodeId result = NODE_N;
    for (uint32_t at = builder->details->clauses.count; at-- > first;) {
        const Clause *clause = &builder->details->clauses.items[at];
        const NodeId capped = builder_and(builder, clause->value, clause->condition);
        result = result == NODE_N ? capped : builder_if(builder, clause->condition, capped, result);
        if (symbol->lowering->traits->saves_default_n)
            symbol->saved_by_default =
                builder_or(builder, symbol->saved_by_default, clause->condition);
    }
    return result;
}

static const char *reverse_text(const Lowering *lowering, const Property *property,
                                const Config *source)
{
    if (!property->condition_text)
        return source->name;
    Buffer text = {.arena = lowering->tree->arena};
    buffer_add(&text, source->name);
    buffer_add(&text, " if ");
    buffer_add(&text, property->condition_text);
    return buffer_text(&text);
}

static ReverseRules lower_reverse(const LogicalLowering *symbol, PropertyKind kind)
{
    Lowering *lowering = symbol->lowering;
    Builder *builder = symbol->builder;
    const bool needs_dependency = kind == PROPERTY_SELECT
                                      ? lowering->traits->select_needs_dependency
                                      : lowering->traits->old_imply;
    Indices values = {0};
    index_each (at, &lowering->properties_of, symbol->id) {
        const Property *property = property_at(symbol, at);
        const ConfigId from = tree_block(lowering->tree, property->block)->config;
        const Config *source = tree_config(lowering->tree, from);
        if (property->kind != kind || !type_is_logical(source->type))
            continue;
        Clause clause = {
            symbol->config->symbol, kind == PROPERTY_SELECT ? CLAUSE_SELECT : CLAUSE_IMPLY,
            formula_applies(lowering, property), .limit = symbol->depends, .other = source->symbol};
        clause.value = builder_and(builder, formula_of_config(lowering, from), clause.condition);
        array_push(lowering->tree->arena, &values, clause.value);
        if (needs_dependency)
            clause.value = builder_if(builder, symbol->depends, clause.value, NODE_N);
        builder_clause(builder, clause, reverse_text(lowering, property, source),
                       property->position);
    }
    const NodeId asked = builder_join(builder, OP_MAX, values.items, values.count);
    return (ReverseRules){
        asked, needs_dependency ? builder_if(builder, symbol->depends, asked, NODE_N) : asked};
}

static NodeId lower_value(const LogicalLowering *symbol, NodeId by_default, ReverseRules implies,
                          ReverseRules selects)
{
    Lowering *lowering = symbol->lowering;
    const Traits *traits = lowering->traits;
    Builder *builder = symbol->builder;
    NodeId unanswered = builder_or(builder, by_default, implies.given);
    if (!traits->old_imply)
        unanswered = builder_if(builder, implies.given,
                                builder_and(builder, unanswered, symbol->depends), by_default);
    NodeId value = builder_node(builder, OP_ANSWER, symbol_gate(lowering, symbol->id), unanswered,
                                symbol->config->symbol);
    /* A void select also undoes what a second definition, one without dependencies, allows. */
    if (selects.asked != selects.given && symbol->config->block_count > 1)
        value = builder_if(builder, selects.asked,
                           builder_if(builder, selects.given, value, NODE_N), value);
    value = formula_promote_m(lowering, builder_or(builder, value, selects.given),
                              symbol->config->type);
    if (!traits->old_imply || symbol->config->type != TYPE_TRIT)
        return value;
    const NodeId lift = traits->imply_lifts_selects ? implies.asked : implies.given;
    return builder_pair(builder, OP_RAISE, value, builder_pair(builder, OP_UNEQUAL, lift, NODE_Y));
}

/* A minimal file has what differs from this, but never a symbol that its selects leave no say. */
static NodeId lower_fallback(const LogicalLowering *symbol, NodeId wished, NodeId selected)
{
    Builder *builder = symbol->builder;
    const Symbol *record = builder_record(builder, symbol->config->symbol);
    const NodeId fallback =
        formula_promote_m(symbol->lowering, builder_or(builder, wished, selected), record->type);
    const bool can_differ = record->type == TYPE_TRIT || symbol->config->block_count > 1;
    if (selected == NODE_N || !can_differ)
        return fallback;
    const NodeId is_fixed = builder_pair(
        builder, OP_AT_MOST, formula_promote_m(symbol->lowering, record->visible, record->type),
        formula_promote_m(symbol->lowering, selected, record->type));
    return builder_if(builder, is_fixed, record->value, fallback);
}

/* Where selects heed dependencies, rules select past an m on purpose, and that is no mistake. */
static void require_dependencies(const LogicalLowering *symbol, NodeId selected)
{
    if (selected == NODE_N || symbol->depends == NODE_Y ||
        symbol->lowering->traits->select_needs_dependency)
        return;
    const Constraint met = {CONSTRAINT_ADVISORY,
                            builder_pair(symbol->builder, OP_AT_MOST, selected, symbol->depends),
                            .symbol = symbol->config->symbol};
    builder_constraint(symbol->builder, met, "",
                       tree_block(symbol->lowering->tree, symbol->config->first_block)->position);
}

static LogicalLowering begin(Lowering *lowering, ConfigId id)
{
    const Config *config = tree_config(lowering->tree, id);
    const NodeId depends = symbol_dependencies(lowering, id);
    return (LogicalLowering){
        lowering,
        lowering->builder,
        id,
        config,
        config->type == TYPE_BOOL ? formula_promote_m(lowering, depends, TYPE_BOOL) : depends,
        NODE_N};
}

MemberDefault kconfig_lower_member_default(Lowering *lowering, ConfigId id)
{
    LogicalLowering symbol = begin(lowering, id);
    const NodeId value = formula_promote_m(lowering, lower_defaults(&symbol), symbol.config->type);
    return (MemberDefault){value, builder_or(lowering->builder, value, symbol.saved_by_default)};
}

void kconfig_lower_logical(Lowering *lowering, ConfigId id)
{
    Builder *builder = lowering->builder;
    LogicalLowering symbol = begin(lowering, id);
    const NodeId by_default = lower_defaults(&symbol);
    const ReverseRules selects = lower_reverse(&symbol, PROPERTY_SELECT);
    const ReverseRules implies = lower_reverse(&symbol, PROPERTY_IMPLY);

    Symbol *record = builder_record(builder, symbol.config->symbol);
    record->visible = lowering->conditions[id].visible;
    builder_define(builder, record->value, lower_value(&symbol, by_default, implies, selects));
    const bool can_be_on_while_hidden = selects.given != NODE_N || by_default != NODE_N;
    const NodeId reasons_to_save[] = {
        record->visible, implies.given, can_be_on_while_hidden ? record->value : NODE_N,
        symbol.saved_by_default, selects.asked != selects.given ? selects.asked : NODE_N};
    record->saved = builder_join(builder, OP_MAX, reasons_to_save, COUNT_OF(reasons_to_save));
    if (symbol.config->has_prompt)
        record->fallback =
            lower_fallback(&symbol, builder_or(builder, by_default, implies.given), selects.asked);
    require_dependencies(&symbol, selects.given);
}
