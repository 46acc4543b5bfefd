#include "common/model/sections.h"

#include <string.h>

/*
 * A layout has a letter for each stored field of a record, saying what the field may hold:
 *
 *     n  a node      s  a symbol     e  an entry     g  a guard     v  a value
 *     c  a command   k  a kind of that record
 *     .  anything (texts are checked when they are looked up)
 *
 * A capital allows NONE too.
 */
typedef struct {
    const char *fields;
    size_t size;
    uint32_t kinds;
} Layout;

static const Layout heading_layout = {"k...nn...", sizeof(Heading), LANGUAGE_COUNT};
static const Layout first_heading_layout = {"k...nn.", sizeof(Heading), LANGUAGE_COUNT};
static const Layout symbol_layout = {".k.nnnnE.", sizeof(Symbol), TYPE_COUNT};
static const Layout entry_layout = {"k.Sn.", sizeof(Entry), ENTRY_KIND_COUNT};
static const Layout constraint_layout = {"knS....", sizeof(Constraint), CONSTRAINT_KIND_COUNT};
static const Layout link_layout = {"ss..", sizeof(Link), 0};
static const Layout choice_layout = {"nE.....", sizeof(Choice), 0};
static const Layout member_layout = {"s", sizeof(SymbolId), 0};
static const Layout preset_layout = {"sv...", sizeof(Preset), 0};
static const Layout annotation_layout = {".Sn..", sizeof(Annotation), 0};
static const Layout rename_layout = {".s.", sizeof(Rename), 0};
static const Layout caption_layout = {"....G..", sizeof(Caption), 0};
static const Layout command_layout = {"..C", sizeof(ShellCommand), 0};
static const Layout guard_layout = {"n.G..C", sizeof(Guard), 0};
static const Layout first_guard_layout = {"n.G..", sizeof(Guard), 0};
static const Layout clause_layout = {"sknnnS...C", sizeof(Clause), CLAUSE_KIND_COUNT};
static const Layout first_clause_layout = {"sknnnS...", sizeof(Clause), CLAUSE_KIND_COUNT};
static const Layout remark_layout = {"kS...", sizeof(Remark), REMARK_KIND_COUNT};

static void put_records(Buffer *out, const Layout *layout, const void *records, uint32_t count)
{
    for (size_t field = 0; layout->fields[field] && count > 0; field++)
        wire_put_column(out, (const uint32_t *)records + field, layout->size, count);
}

#define put_table(out, layout, table)                                                              \
    (wire_put((out), (table)->count), put_records((out), (layout), (table)->items, (table)->count))

static uint32_t field_bound(const Rulebase *rulebase, const Layout *layout, char letter)
{
    switch (letter) {
    case 'n':
        return rulebase->nodes.count;
    case 's':
    case 'S':
        return rulebase->symbols.count;
    case 'v':
        return rulebase->values->data.count;
    case 'E':
        return rulebase->entries.count;
    case 'G':
        return rulebase->on_demand->details.guards.count;
    case 'C':
        return rulebase->on_demand->details.commands.count;
    case 'k':
        return layout->kinds;
    default:
        return NONE;
    }
}

static void *get_records(Arena *arena, Reader *reader, const Rulebase *rulebase,
                         const Layout *layout, uint32_t count)
{
    wire_require(reader, count * strlen(layout->fields) <= (size_t)(reader->end - reader->at));
    if (reader->failed)
        return NULL;
    uint32_t *records = arena_allocate(arena, count, layout->size);
    for (size_t field = 0; layout->fields[field] && count > 0; field++) {
        const char letter = layout->fields[field];
        wire_get_column(reader, records + field, layout->size, count,
                        field_bound(rulebase, layout, letter), letter < 'a');
    }
    return records;
}

#define get_table(arena, reader, rulebase, layout, table)                                          \
    ((table)->count = wire_get_count((reader), 1),                                                 \
     (table)->items = get_records((arena), (reader), (rulebase), (layout), (table)->count))

/* A value's form is these flags, plus its kind times FORM_KIND. */
enum { FORM_SPELT = 1, FORM_NEGATIVE = 2, FORM_KIND = 4 };

static bool has_magnitude(Datum datum)
{
    return datum.kind == DATUM_NUMBER || datum.kind == DATUM_REAL;
}

static void put_values(Buffer *out, const Values *values)
{
    wire_put(out, values->data.count - VALUE_FIRST_FREE);
    for (Value value = VALUE_FIRST_FREE; value < values->data.count; value++) {
        const Datum datum = value_datum(values, value);
        wire_put(out, datum.kind * FORM_KIND | (datum.text ? FORM_SPELT : 0U) |
                          (datum.number.negative ? FORM_NEGATIVE : 0U));
        if (has_magnitude(datum))
            wire_put(out, datum.number.magnitude);
        if (datum.text)
            wire_put_string(out, datum.text);
    }
}

static void get_values(Reader *reader, Values *values)
{
    for (uint32_t left = wire_get_count(reader, 2); left > 0 && !reader->failed; left--) {
        const uint32_t form = wire_get(reader);
        Datum datum = {.kind = form / FORM_KIND};
        wire_require(reader, datum.kind >= DATUM_NUMBER && datum.kind <= DATUM_FLIPPED);
        if (has_magnitude(datum))
            datum.number.magnitude = wire_get_long(reader);
        datum.number.negative = form & FORM_NEGATIVE && datum.number.magnitude != 0;
        if (form & FORM_SPELT || datum.kind != DATUM_NUMBER)
            datum.text = wire_get_string(reader);
        const Value expected = values->data.count;
        wire_require(reader, value_intern(values, datum) == expected);
    }
}

/* All operators, then for each node its operands as distances back and its subject as a step. */
static void put_nodes(Buffer *out, const Rulebase *rulebase)
{
    uint32_t subjects[] = {0, 0, 0};
    array_each (const Node, node, &rulebase->nodes)
        wire_put(out, node->op);
    for (NodeId id = 0; id < rulebase->nodes.count; id++) {
        const Node *node = &rulebase->nodes.items[id];
        const OperatorShape *shape = &operator_shapes[node->op];
        for (uint32_t at = 0; at < shape->arity; at++)
            wire_put(out, node->operands[at] <= NODE_Y ? node->operands[at]
                                                       : id - node->operands[at] + NODE_Y);
        if (shape->subject != SUBJECT_NONE) {
            wire_put(out, wire_difference(subjects[shape->subject], node_subject(node)));
            subjects[shape->subject] = node_subject(node);
        }
    }
}

static void get_nodes(Reader *source, Rulebase *rulebase)
{
    Reader local = *source; /* a copy, which the compiler can keep in registers */
    Reader *reader = &local;
    const uint32_t count = rulebase->nodes.count;
    const uint32_t bounds[] = {
        [SUBJECT_VALUE] = rulebase->values->data.count, [SUBJECT_SYMBOL] = rulebase->symbols.count};
    uint32_t subjects[] = {0, 0, 0};
    wire_require(source, count > NODE_Y && count <= (size_t)(reader->end - reader->at));
    if (source->failed)
        return;
    const uint8_t *operators = reader->at;
    reader->at += count;
    Node *nodes = rulebase->nodes.items = arena_new(rulebase->arena, Node, count);

    bool valid = true;
    for (NodeId id = 0; id < count && valid; id++) {
        Node *node = &nodes[id];
        valid = operators[id] < OP_COUNT;
        node->op = valid ? operators[id] : OP_CONSTANT;
        const OperatorShape *shape = &operator_shapes[node->op];
        for (uint32_t at = 0; at < shape->arity; at++) {
            const uint32_t code = wire_get(reader);
            node->operands[at] = code <= NODE_Y ? code : id + NODE_Y - code;
            valid &= node->operands[at] < id;
        }
        if (shape->subject != SUBJECT_NONE) {
            subjects[shape->subject] = wire_advance(subjects[shape->subject], wire_get(reader));
            node->operands[2] = subjects[shape->subject];
            valid &= node_subject(node) < bounds[shape->subject];
        }
    }
    for (NodeId id = NODE_N; id <= NODE_Y; id++)
        valid &= nodes[id].op == OP_CONSTANT && node_subject(&nodes[id]) == id;
    wire_require(reader, valid);
    *source = local;
}

void sections_put_core(Buffer *out, const Rulebase *rulebase)
{
    wire_put(out, rulebase->nodes.count);
    wire_put(out, rulebase->symbols.count);
    wire_put(out, rulebase->entries.count);
    wire_put_pool(out, &rulebase->names);
    put_values(out, rulebase->values);
    put_nodes(out, rulebase);
    put_records(out, &heading_layout, &rulebase->heading, 1);
    put_records(out, &symbol_layout, rulebase->symbols.items, rulebase->symbols.count);
    put_records(out, &entry_layout, rulebase->entries.items, rulebase->entries.count);
    put_table(out, &constraint_layout, &rulebase->constraints);
    put_table(out, &link_layout, &rulebase->links);
    put_table(out, &choice_layout, &rulebase->choices);
    put_table(out, &member_layout, &rulebase->members);
    put_table(out, &preset_layout, &rulebase->presets);
    put_table(out, &annotation_layout, &rulebase->annotations);
    put_table(out, &rename_layout, &rulebase->renames);
}

static bool is_logical_question(const Rulebase *rulebase, SymbolId id)
{
    const Symbol *symbol = rulebase_symbol(rulebase, id);
    return symbol->flags & SYMBOL_QUESTION && type_is_logical(symbol->type);
}

/* The invariants that span tables. */
static bool is_coherent(const Rulebase *rulebase)
{
    bool valid = true;
    for (SymbolId id = 0; id < rulebase->symbols.count; id++) {
        const Symbol *symbol = rulebase_symbol(rulebase, id);
        const Node *node = &rulebase->nodes.items[symbol->value];
        valid &= node->op == OP_SYMBOL && node_subject(node) == id;
        valid &= symbol->entry == NONE || rulebase->entries.items[symbol->entry].symbol == id;
    }
    array_each (const Entry, entry, &rulebase->entries)
        valid &= entry->symbol == NONE ? entry->kind != ENTRY_SYMBOL : entry->depth > 0;
    array_each (const Constraint, constraint, &rulebase->constraints)
        valid &= constraint->kind == CONSTRAINT_REQUIREMENT || constraint->symbol != NONE;
    array_each (const Link, link, &rulebase->links)
        valid &= is_logical_question(rulebase, link->dependent);
    array_each (const SymbolId, member, &rulebase->members)
        valid &= is_logical_question(rulebase, *member);
    uint64_t members = 0;
    array_each (const Choice, choice, &rulebase->choices) {
        valid &= choice->first == members && choice->preferred < choice->count;
        members += choice->count;
    }
    return valid && members == rulebase->members.count;
}

void sections_get_core(Reader *reader, uint32_t format, Rulebase *rulebase)
{
    Arena *arena = rulebase->arena;
    rulebase->nodes.count = wire_get_count(reader, 1);
    rulebase->symbols.count = wire_get_count(reader, 1);
    rulebase->entries.count = wire_get_count(reader, 1);
    wire_get_pool(reader, &rulebase->names);
    get_values(reader, rulebase->values);
    get_nodes(reader, rulebase);
    const Heading *heading = get_records(arena, reader, rulebase,
                                         format == 1 ? &first_heading_layout : &heading_layout, 1);
    rulebase->symbols.items =
        get_records(arena, reader, rulebase, &symbol_layout, rulebase->symbols.count);
    rulebase->entries.items =
        get_records(arena, reader, rulebase, &entry_layout, rulebase->entries.count);
    get_table(arena, reader, rulebase, &constraint_layout, &rulebase->constraints);
    get_table(arena, reader, rulebase, &link_layout, &rulebase->links);
    get_table(arena, reader, rulebase, &choice_layout, &rulebase->choices);
    get_table(arena, reader, rulebase, &member_layout, &rulebase->members);
    get_table(arena, reader, rulebase, &preset_layout, &rulebase->presets);
    get_table(arena, reader, rulebase, &annotation_layout, &rulebase->annotations);
    if (format > 1)
        get_table(arena, reader, rulebase, &rename_layout, &rulebase->renames);
    if (reader->failed || !heading)
        return;
    rulebase->heading = *heading;
    wire_require(reader, rulebase_link_entries(rulebase) && is_coherent(rulebase));
}

void sections_put_details(Buffer *out, const Details *details)
{
    wire_put_pool(out, &details->prose);
    put_table(out, &command_layout, &details->commands);
    put_table(out, &guard_layout, &details->guards);
    put_table(out, &caption_layout, &details->captions);
    put_table(out, &clause_layout, &details->clauses);
    put_table(out, &remark_layout, &details->remarks);
}

/* Format 1 has no commands and no remarks. */
static void get_first_details(Arena *arena, Reader *reader, const Rulebase *rulebase,
                              Details *details)
{
    get_table(arena, reader, rulebase, &first_guard_layout, &details->guards);
    get_table(arena, reader, rulebase, &caption_layout, &details->captions);
    get_table(arena, reader, rulebase, &first_clause_layout, &details->clauses);
    array_each (Guard, guard, &details->guards)
        guard->command = NONE;
    array_each (Clause, clause, &details->clauses)
        clause->command = NONE;
}

void sections_get_details(Arena *arena, Reader *reader, uint32_t format, const Rulebase *rulebase,
                          Details *details)
{
    wire_get_pool(reader, &details->prose);
    if (format == 1) {
        get_first_details(arena, reader, rulebase, details);
    } else {
        get_table(arena, reader, rulebase, &command_layout, &details->commands);
        get_table(arena, reader, rulebase, &guard_layout, &details->guards);
        get_table(arena, reader, rulebase, &caption_layout, &details->captions);
        get_table(arena, reader, rulebase, &clause_layout, &details->clauses);
        get_table(arena, reader, rulebase, &remark_layout, &details->remarks);
    }
    if (reader->failed)
        return;
    bool valid = details->captions.count == rulebase->entries.count;
    for (uint32_t at = 0; at < details->guards.count; at++)
        valid &= details->guards.items[at].outer == NONE || details->guards.items[at].outer < at;
    const ShellCommand *commands = details->commands.items;
    for (uint32_t at = 0; at < details->commands.count; at++)
        valid &= commands[at].earlier == NONE || commands[at].earlier < at;
    wire_require(reader, valid);
}
