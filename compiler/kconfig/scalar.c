/*
 * A string or a number is what another symbol sets it to, else its answer, else its first default
 * that applies. A number is then kept within the first range that applies.
 */
#include "common/model/saving.h"
#include "compiler/kconfig/symbol.h"

/* One of a list of rules, of which the first whose condition holds counts. */
typedef struct {
    NodeId condition;
    NodeId value; /* NONE for a default that is not a single value, and so gives none */
} Alternative;

typedef ARRAY(Alternative) Alternatives;

typedef struct {
    NodeId condition;
    NodeId amounts[2]; /* the lower and the upper bound, as numbers */
    NodeId values[2];  /* what a number beyond each becomes */
} Range;

typedef struct {
    Lowering *lowering;
    Builder *builder;
    ConfigId id;
    const Config *config;
    Alternatives sets;
    Alternatives set_defaults;
    Alternatives defaults;
    Alternatives written_defaults; /* of a float: as the rules spell them */
    ARRAY(Range) ranges;
} ScalarLowering;

static void add_clause(const ScalarLowering *symbol, const Property *property, Clause clause,
                       const char *text)
{
    clause.symbol = symbol->config->symbol;
    builder_clause(symbol->builder, clause, text, property->position);
}

static void add_default(ScalarLowering *symbol, const Property *property)
{
    Lowering *lowering = symbol->lowering;
    Alternative rule = {formula_applies(lowering, property), NONE};
    if (property->value.count == 1) {
        rule.value = formula_value(lowering, property->value, symbol->config->type);
        add_clause(symbol, property,
                   (Clause){.kind = CLAUSE_DEFAULT, rule.condition, rule.value, .other = NONE},
                   property->text);
    }
    array_push(lowering->tree->arena, &symbol->defaults, rule);
    if (symbol->config->type == TYPE_REAL && rule.value != NONE)
        array_push(
            lowering->tree->arena, &symbol->written_defaults,
            (Alternative){rule.condition, formula_value(lowering, property->value, TYPE_STRING)});
}

/* A number can be set only to a literal one. */
static bool can_set(const ScalarLowering *symbol, const Property *property, NodeId value)
{
    const Value constant = builder_constant_of(symbol->builder, value);
    const Type type = symbol->config->type;
    if (type == TYPE_STRING)
        return true;
    if (constant == NONE || tree_named(symbol->lowering->tree, property->limit) != NONE)
        return false;
    return type == TYPE_REAL
               ? value == formula_amount(symbol->lowering, value, type)
               : value_datum(symbol->builder->rulebase->values, constant).kind == DATUM_NUMBER;
}

static void add_set(ScalarLowering *symbol, const Property *property)
{
    Lowering *lowering = symbol->lowering;
    Builder *builder = symbol->builder;
    const ConfigId from = tree_block(lowering->tree, property->block)->config;
    const Config *source = tree_config(lowering->tree, from);
    const bool is_default = property->kind == PROPERTY_SET_DEFAULT;
    Alternative rule = {formula_applies(lowering, property),
                        formula_value(lowering, property->limit, symbol->config->type)};
    if (!type_is_logical(source->type) || !can_set(symbol, property, rule.value))
        return;
    rule.condition = builder_and(builder, formula_of_config(lowering, from), rule.condition);
    if (is_default)
        rule.condition =
            builder_and(builder, rule.condition, symbol_dependencies(lowering, symbol->id));
    add_clause(symbol, property,
               (Clause){.kind = is_default ? CLAUSE_DEFAULT : CLAUSE_FORMULA,
                        rule.condition,
                        rule.value,
                        .other = source->symbol},
               string_format(lowering->tree->arena, "%s, set by %s", property->text, source->name));
    array_push(lowering->tree->arena, is_default ? &symbol->set_defaults : &symbol->sets, rule);
}

static void add_range(ScalarLowering *symbol, const Property *property)
{
    Lowering *lowering = symbol->lowering;
    const Type type = symbol->config->type;
    if (type == TYPE_STRING)
        return;
    Range range = {.condition = formula_applies(lowering, property)};
    for (int side = 0; side < 2; side++) {
        const Expression bound = side == 0 ? property->value : property->limit;
        const Type own = tree_type(lowering->tree, tree_root(lowering->tree, bound));
        const bool has_own_base = type_is_numeric(own) && !lowering->traits->python_numbers;
        const NodeId value = formula_value(lowering, bound, type);
        range.amounts[side] = formula_amount(lowering, value, has_own_base ? own : type);
        range.values[side] = value;
        if (type == TYPE_REAL ||
            (lowering->traits->respelt_bounds && (!has_own_base || own == type)))
            range.values[side] = range.amounts[side];
        else if (lowering->traits->respelt_bounds)
            range.values[side] = formula_respelt(lowering, range.amounts[side], type);
    }
    add_clause(
        symbol, property,
        (Clause){.kind = CLAUSE_RANGE, range.condition, range.amounts[0], range.amounts[1], NONE},
        property->text);
    array_push(lowering->tree->arena, &symbol->ranges, range);
}

/* In the order in which they count, which is the order that explanations try the clauses in. */
static void gather(ScalarLowering *symbol)
{
    static const struct {
        PropertyKind kind;
        void (*add)(ScalarLowering *symbol, const Property *property);
    } passes[] = {{PROPERTY_SET, add_set},
                  {PROPERTY_SET_DEFAULT, add_set},
                  {PROPERTY_DEFAULT, add_default},
                  {PROPERTY_RANGE, add_range}};
    const Property *properties = symbol->lowering->tree->properties.items;
    for (size_t pass = 0; pass < COUNT_OF(passes); pass++)
        index_each (at, &symbol->lowering->properties_of, symbol->id)
            if (properties[*at].kind == passes[pass].kind)
                passes[pass].add(symbol, &properties[*at]);
}

static NodeId first_of(const ScalarLowering *symbol, const Alternatives *rules, NodeId otherwise)
{
    NodeId result = otherwise;
    for (uint32_t at = rules->count; at-- > 0;) {
        const Alternative *rule = &rules->items[at];
        result = builder_if(symbol->builder, rule->condition,
                            rule->value == NONE ? otherwise : rule->value, result);
    }
    return result;
}

static NodeId any_gives_value(const ScalarLowering *symbol, const Alternatives *rules)
{
    NodeId result = NODE_N;
    for (uint32_t at = rules->count; at-- > 0;) {
        const Alternative *rule = &rules->items[at];
        result = rule->value == NONE ? builder_if(symbol->builder, rule->condition, NODE_N, result)
                                     : builder_or(symbol->builder, rule->condition, result);
    }
    return result;
}

/* The value if it is in range; else `instead`, or the nearer bound if that is NONE. */
static NodeId kept_in_range(const ScalarLowering *symbol, NodeId value, NodeId instead)
{
    Lowering *lowering = symbol->lowering;
    Builder *builder = symbol->builder;
    const Type type = symbol->config->type;
    const Operator less = type == TYPE_REAL ? OP_UNTYPED_LESS : OP_LESS;
    const NodeId read = formula_read_as(lowering, value, type);
    NodeId result = read;
    for (uint32_t at = symbol->ranges.count; at-- > 0;) {
        const Range *range = &symbol->ranges.items[at];
        const NodeId amount = formula_amount(lowering, value, type);
        const NodeId is_beyond[] = {builder_pair(builder, less, amount, range->amounts[0]),
                                    builder_pair(builder, less, range->amounts[1], amount)};
        NodeId within = read;
        for (int side = 2; side-- > 0;)
            within = builder_if(
                builder, is_beyond[side],
                instead != NONE ? instead : formula_read_as(lowering, range->values[side], type),
                within);
        result = builder_if(builder, range->condition, within, result);
    }
    return result;
}

/* What it is with no answer and no default. */
static NodeId blank_value(const ScalarLowering *symbol, NodeId visible)
{
    const Traits *traits = symbol->lowering->traits;
    const NodeId empty = builder_text(symbol->builder, "");
    const NodeId zero = formula_zero(symbol->lowering, symbol->config->type);
    if (traits->empty_hidden_numbers)
        return builder_if(symbol->builder, visible, zero, empty);
    return traits->empty_numbers ? empty : zero;
}

/* The default as the older tools compare a value with it: as text, and before any range. */
static NodeId unclamped_default(const ScalarLowering *symbol, NodeId by_default)
{
    if (symbol->config->type == TYPE_REAL)
        return first_of(symbol, &symbol->written_defaults, builder_text(symbol->builder, ""));
    return formula_read_as(symbol->lowering, by_default, symbol->config->type);
}

void kconfig_lower_scalar(Lowering *lowering, ConfigId id)
{
    Builder *builder = lowering->builder;
    ScalarLowering symbol = {lowering, builder, id, .config = tree_config(lowering->tree, id)};
    gather(&symbol);
    Symbol *record = builder_record(builder, symbol.config->symbol);
    record->visible = lowering->conditions[id].visible;

    const NodeId by_default =
        first_of(&symbol, &symbol.defaults, blank_value(&symbol, record->visible));
    const NodeId unanswered = first_of(&symbol, &symbol.set_defaults, by_default);
    const NodeId unanswered_in_range = kept_in_range(&symbol, unanswered, NONE);
    const NodeId answered = builder_node(builder, OP_ANSWER, symbol_gate(lowering, id), unanswered,
                                         symbol.config->symbol);
    const bool restores = lowering->traits->range_restores_default && answered != unanswered;
    const NodeId own = kept_in_range(&symbol, answered, restores ? unanswered_in_range : NONE);
    const NodeId is_set = any_gives_value(&symbol, &symbol.sets);
    const NodeId set =
        is_set == NODE_N
            ? own
            : kept_in_range(&symbol, first_of(&symbol, &symbol.sets, unanswered), NONE);
    builder_define(builder, record->value, builder_if(builder, is_set, set, own));

    const NodeId reasons_to_save[] = {record->visible, any_gives_value(&symbol, &symbol.defaults),
                                      any_gives_value(&symbol, &symbol.set_defaults), is_set};
    record->saved = builder_join(builder, OP_MAX, reasons_to_save, COUNT_OF(reasons_to_save));
    if (symbol.config->has_prompt)
        record->fallback = lowering->traits->unclamped_minimal
                               ? unclamped_default(&symbol, by_default)
                               : unanswered_in_range;
    if (is_set != NODE_N)
        array_push(builder->arena, &builder->rulebase->annotations,
                   (Annotation){SAVING_OVERRULED, symbol.config->symbol, .node = is_set});
}
