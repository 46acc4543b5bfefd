#include "compiler/builder.h"

#include <string.h>

static uint32_t pool_add(Arena *arena, Pool *pool, const char *text)
{
    const size_t size = strlen(text) + 1;
    const uint32_t hash = table_hash(text, size);
    Probe probe = table_probe(&pool->index, hash);
    for (uint32_t offset; (offset = table_next(&probe)) != NONE;)
        if (strcmp(pool->text->items + offset, text) == 0)
            return offset;
    const uint32_t offset = pool->text->count;
    table_insert(arena, &pool->index, hash, offset);
    buffer_append(pool->text, text, size);
    return offset;
}

Name builder_name(Builder *builder, const char *text)
{
    return pool_add(builder->arena, &builder->names, text);
}

Prose builder_prose(Builder *builder, const char *text)
{
    return pool_add(builder->arena, &builder->prose, text);
}

Help builder_help(Builder *builder, const char *text)
{
    return pool_add(builder->arena, &builder->help, text);
}

Place builder_place(Builder *builder, Position position)
{
    if (!position.source)
        return (Place){0};
    if (position.source != builder->last_source)
        builder->last_file = builder_prose(builder, position.source->name);
    builder->last_source = position.source;
    return (Place){builder->last_file, position.line};
}

Builder *builder_create(Arena *arena, Language language)
{
    Builder *builder = arena_new(arena, Builder, 1);
    Rulebase *rulebase = rulebase_create(arena);
    rulebase->heading.language = language;
    *builder = (Builder){.arena = arena,
                         .rulebase = rulebase,
                         .details = &rulebase->on_demand->details,
                         .names.text = &rulebase->names,
                         .prose.text = &rulebase->on_demand->details.prose,
                         .help.text = &rulebase->on_demand->help};
    builder_name(builder, "");
    builder_prose(builder, "");
    builder_help(builder, "");
    for (Value trit = VALUE_N; trit <= VALUE_Y; trit++)
        builder_constant(builder, trit);
    return builder;
}

void builder_expect(Builder *builder, Forecast forecast)
{
    enum { USUAL_NAME_SIZE = 32 };
    Arena *arena = builder->arena;
    Rulebase *rulebase = builder->rulebase;
    array_reserve(arena, &rulebase->symbols, forecast.symbols);
    array_reserve(arena, &rulebase->entries, forecast.entries);
    array_reserve(arena, &builder->details->captions, forecast.entries);
    array_reserve(arena, &builder->details->clauses, forecast.clauses);
    array_reserve(arena, &builder->clause_positions, forecast.clauses);
    array_reserve(arena, &rulebase->nodes, forecast.nodes);
    table_reserve(arena, &builder->nodes, forecast.nodes / 2);
    array_reserve(arena, builder->names.text, (size_t)forecast.symbols * USUAL_NAME_SIZE);
    table_reserve(arena, &builder->names.index, forecast.symbols);
    array_reserve(arena, builder->prose.text,
                  ((size_t)forecast.entries + forecast.clauses) * USUAL_NAME_SIZE);
    table_reserve(arena, &builder->prose.index, forecast.entries + forecast.clauses / 2);
    array_reserve(arena, builder->help.text, forecast.help_size);
    table_reserve(arena, &builder->help.index, forecast.entries / 2);
}

static NodeId append_node(Builder *builder, Node node)
{
    if (builder->rulebase->nodes.count >= LIMIT_RECORDS)
        arena_abandon(builder->arena, "the rules pass the limit of 20 million operations");
    array_push(builder->arena, &builder->rulebase->nodes, node);
    return builder->rulebase->nodes.count - 1;
}

static NodeId intern_node(Builder *builder, Node node)
{
    const uint32_t hash = table_hash(&node, sizeof node);
    Probe probe = table_probe(&builder->nodes, hash);
    for (NodeId known; (known = table_next(&probe)) != NONE;)
        if (memcmp(&builder->rulebase->nodes.items[known], &node, sizeof node) == 0)
            return known;
    const NodeId id = append_node(builder, node);
    table_insert(builder->arena, &builder->nodes, hash, id);
    return id;
}

NodeId builder_constant(Builder *builder, Value value)
{
    return intern_node(builder, (Node){OP_CONSTANT, {0, 0, value}});
}

NodeId builder_integer(Builder *builder, uint64_t number)
{
    return builder_constant(
        builder, value_of_number(builder->rulebase->values, (Number){.magnitude = number}));
}

NodeId builder_text(Builder *builder, const char *text)
{
    return builder_constant(builder, value_of_text(builder->rulebase->values, text));
}

Value builder_constant_of(const Builder *builder, NodeId node)
{
    const Node *record = &builder->rulebase->nodes.items[node];
    return record->op == OP_CONSTANT ? node_subject(record) : NONE;
}

/* A node that the operation is known to equal, or NONE. */
static NodeId simplify(Operator op, NodeId a, NodeId b, NodeId c)
{
    switch (op) {
    case OP_MIN:
    case OP_MAX: {
        const NodeId neutral = op == OP_MIN ? NODE_Y : NODE_N;
        const NodeId deciding = NODE_Y - neutral;
        if (a == deciding || b == neutral || a == b)
            return a;
        return b == deciding || a == neutral ? b : NONE;
    }
    case OP_IMPLIES:
        return a == NODE_Y || b == NODE_Y ? b : NONE;
    case OP_RAISE:
        return a == NODE_N || a == NODE_Y || b == NODE_Y ? a : NONE;
    case OP_IF:
        if (a == NODE_N)
            return c;
        return a == NODE_Y || a == NODE_M || b == c ? b : NONE;
    case OP_ANSWER:
        return a == NODE_N ? b : NONE;
    default:
        return NONE;
    }
}

NodeId builder_node(Builder *builder, Operator op, NodeId a, NodeId b, NodeId c)
{
    const NodeId simpler = simplify(op, a, b, c);
    if (simpler != NONE)
        return simpler;
    if (operator_shapes[op].subject == SUBJECT_NONE) {
        const Value first = builder_constant_of(builder, a);
        const Value second = builder_constant_of(builder, b);
        const Value third = builder_constant_of(builder, c);
        if (first != NONE && second != NONE && third != NONE)
            return builder_constant(
                builder, operator_apply(builder->rulebase->values, op, first, second, third));
    }
    return intern_node(builder, (Node){op, {a, b, c}});
}

NodeId builder_pair(Builder *builder, Operator op, NodeId a, NodeId b)
{
    return builder_node(builder, op, a, b, 0);
}

NodeId builder_not(Builder *builder, NodeId a)
{
    const Node *node = &builder->rulebase->nodes.items[a];
    return node->op == OP_NOT ? node->operands[0] : builder_node(builder, OP_NOT, a, 0, 0);
}

NodeId builder_and(Builder *builder, NodeId a, NodeId b)
{
    return builder_pair(builder, OP_MIN, a, b);
}

NodeId builder_or(Builder *builder, NodeId a, NodeId b)
{
    return builder_pair(builder, OP_MAX, a, b);
}

NodeId builder_if(Builder *builder, NodeId condition, NodeId then, NodeId otherwise)
{
    return builder_node(builder, OP_IF, condition, then, otherwise);
}

NodeId builder_join(Builder *builder, Operator op, const NodeId *nodes, uint32_t count)
{
    if (count == 0)
        return op == OP_MIN ? NODE_Y : NODE_N;
    if (count == 1)
        return nodes[0];
    const NodeId left = builder_join(builder, op, nodes, count / 2);
    return builder_pair(builder, op, left,
                        builder_join(builder, op, nodes + count / 2, count - count / 2));
}

SymbolId builder_symbol(Builder *builder, const char *name, Type type, uint32_t flags)
{
    const SymbolId id = builder->rulebase->symbols.count;
    const Symbol symbol = {.name = builder_name(builder, name),
                           .type = type,
                           .flags = flags,
                           .value = append_node(builder, (Node){OP_SYMBOL, {NODE_N, 0, id}}),
                           .entry = NONE};
    array_push(builder->arena, &builder->rulebase->symbols, symbol);
    return id;
}

NodeId builder_forward(Builder *builder, SymbolId owner)
{
    return append_node(builder, (Node){OP_SYMBOL, {NODE_N, 0, owner}});
}

void builder_define(Builder *builder, NodeId node, NodeId formula)
{
    builder->rulebase->nodes.items[node].operands[0] = formula;
}

EntryId builder_entry(Builder *builder, Entry entry, Caption caption)
{
    const EntryId id = builder->rulebase->entries.count;
    array_push(builder->arena, &builder->rulebase->entries, entry);
    array_push(builder->arena, &builder->details->captions, caption);
    if (entry.symbol != NONE) {
        EntryId *first = &builder_record(builder, entry.symbol)->entry;
        if (*first == NONE || (caption.prompt && !builder->details->captions.items[*first].prompt))
            *first = id;
    }
    return id;
}

static uint32_t hash_position(Position position)
{
    const uintptr_t key[] = {(uintptr_t)position.source, position.offset};
    return table_hash(key, sizeof key);
}

/* A file that is read twice is two sources, so no two rules have the same position. */
static uint32_t last_command_at(const Builder *builder, Position position)
{
    if (builder->commands.count == 0)
        return NONE;
    uint32_t last = NONE;
    Probe probe = table_probe(&builder->commands, hash_position(position));
    for (uint32_t at; (at = table_next(&probe)) != NONE;) {
        const Position *known = &builder->command_positions.items[at];
        if (known->source == position.source && known->offset == position.offset &&
            (last == NONE || at > last))
            last = at;
    }
    return last;
}

void builder_command(Builder *builder, const char *text, const char *output, Position position)
{
    ShellCommand command = {builder_prose(builder, text),
                            .earlier = last_command_at(builder, position)};
    command.output = builder_prose(builder, output);
    table_insert(builder->arena, &builder->commands, hash_position(position),
                 builder->details->commands.count);
    array_push(builder->arena, &builder->details->commands, command);
    array_push(builder->arena, &builder->command_positions, position);
}

uint32_t builder_guard(Builder *builder, NodeId condition, const char *text, uint32_t outer,
                       Position position)
{
    Guard guard = {.condition = condition, .text = builder_prose(builder, text), .outer = outer};
    guard.place = builder_place(builder, position);
    guard.command = last_command_at(builder, position);
    array_push(builder->arena, &builder->details->guards, guard);
    array_push(builder->arena, &builder->guard_positions, position);
    return builder->details->guards.count - 1;
}

void builder_clause(Builder *builder, Clause clause, const char *text, Position position)
{
    clause.text = builder_prose(builder, text);
    clause.place = builder_place(builder, position);
    clause.command = last_command_at(builder, position);
    array_push(builder->arena, &builder->details->clauses, clause);
    array_push(builder->arena, &builder->clause_positions, position);
}

void builder_constraint(Builder *builder, Constraint constraint, const char *text,
                        Position position)
{
    constraint.text = builder_prose(builder, text);
    constraint.place = builder_place(builder, position);
    array_push(builder->arena, &builder->rulebase->constraints, constraint);
}

void builder_remark(Builder *builder, Remark remark, const char *text, Position position)
{
    remark.text = builder_prose(builder, text);
    remark.place = builder_place(builder, position);
    array_push(builder->arena, &builder->details->remarks, remark);
}
