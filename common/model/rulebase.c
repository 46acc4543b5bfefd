#include "common/model/rulebase.h"

#include "common/model/rulebase_file.h"
#include "common/quote.h"
#include "common/text.h"

#include <string.h>

Rulebase *rulebase_create(Arena *arena)
{
    Rulebase *rulebase = arena_new(arena, Rulebase, 1);
    rulebase->arena = arena;
    rulebase->values = values_create(arena);
    rulebase->names.arena = arena;
    rulebase->on_demand = arena_new(arena, OnDemand, 1);
    rulebase->on_demand->details.prose.arena = arena;
    rulebase->on_demand->help.arena = arena;
    return rulebase;
}

bool rulebase_link_entries(Rulebase *rulebase)
{
    Entry *entries = rulebase->entries.items;
    const uint32_t count = rulebase->entries.count;
    EntryId open = NONE; /* the innermost entry whose end is not known yet */
    for (EntryId at = 0; at < count; at++) {
        for (; open != NONE && entries[open].depth >= entries[at].depth;
             open = entries[open].parent)
            entries[open].end = at;
        if (open == NONE ? at != 0 || entries[at].depth != 0
                         : entries[at].depth != entries[open].depth + 1)
            return false;
        entries[at].parent = open;
        open = at;
    }
    for (; open != NONE; open = entries[open].parent)
        entries[open].end = count;
    return count > 0 && entries[0].kind == ENTRY_MENU;
}

static const char *text_in(const Buffer *pool, uint32_t offset)
{
    return offset < pool->count ? pool->items + offset : "";
}

const Details *rulebase_details(const Rulebase *rulebase)
{
    rulebase_unpack_details(rulebase);
    return &rulebase->on_demand->details;
}

const char *rulebase_name(const Rulebase *rulebase, Name name)
{
    return text_in(&rulebase->names, name);
}

const char *rulebase_prose(const Rulebase *rulebase, Prose prose)
{
    return prose ? text_in(&rulebase_details(rulebase)->prose, prose) : "";
}

const char *rulebase_help(const Rulebase *rulebase, Help help)
{
    if (!help)
        return "";
    rulebase_unpack_help(rulebase);
    return text_in(&rulebase->on_demand->help, help);
}

const Caption *rulebase_caption(const Rulebase *rulebase, EntryId entry)
{
    return &rulebase_details(rulebase)->captions.items[entry];
}

/* One record for each file, so that citing a place again and again takes no memory. */
static const Source *cited_file(const Rulebase *rulebase, Prose file)
{
    OnDemand *parts = rulebase->on_demand;
    const char *name = rulebase_prose(rulebase, file);
    const uint32_t hash = table_hash(&file, sizeof file);
    Probe probe = table_probe(&parts->file_index, hash);
    for (uint32_t at; (at = table_next(&probe)) != NONE;)
        if (parts->files.items[at]->name == name)
            return parts->files.items[at];
    const Source *source = source_position_named(rulebase->arena, name, 0).source;
    array_push(rulebase->arena, &parts->files, source);
    table_insert(rulebase->arena, &parts->file_index, hash, parts->files.count - 1);
    return source;
}

Position rulebase_position(const Rulebase *rulebase, Place place)
{
    if (place.line == 0)
        return NOWHERE;
    return (Position){.source = cited_file(rulebase, place.file), .line = place.line};
}

const char *rulebase_show(Arena *arena, const Rulebase *rulebase, SymbolId symbol, Value value)
{
    const Type type = rulebase_symbol(rulebase, symbol)->type;
    const char *spelling = value_spelling(rulebase->values, value, type);
    if (value_datum(rulebase->values, value).kind == DATUM_FLIPPED)
        return string_format(arena, "%s (%s)", spelling,
                             value_is_on(rulebase->values, value) ? "enabled" : "disabled");
    if (value == VALUE_EMPTY && type != TYPE_STRING && type != TYPE_DATA)
        return "empty";
    const bool is_phrase = type == TYPE_DATA && (!*spelling || strpbrk(spelling, " \t\n,"));
    if ((type != TYPE_STRING && !is_phrase) || value_is_fault(value))
        return spelling;
    Buffer quoted = {.arena = arena};
    quote_c(&quoted, spelling);
    return buffer_text(&quoted);
}

const char *rulebase_setting(Arena *arena, const Rulebase *rulebase, SymbolId symbol, Value value)
{
    return string_format(arena, "%s=%s", rulebase_symbol_name(rulebase, symbol),
                         rulebase_show(arena, rulebase, symbol, value));
}

static const Table *name_table(const Rulebase *rulebase)
{
    Table *table = &rulebase->on_demand->names;
    if (table->capacity > 0)
        return table;
    table_reserve(rulebase->arena, table, rulebase->symbols.count);
    for (SymbolId symbol = 0; symbol < rulebase->symbols.count; symbol++) {
        const char *name = rulebase_symbol_name(rulebase, symbol);
        if (!(rulebase_symbol(rulebase, symbol)->flags & SYMBOL_ANONYMOUS))
            table_insert(rulebase->arena, table, table_hash(name, strlen(name)), symbol);
    }
    return table;
}

static SymbolId find_exactly(const Rulebase *rulebase, const char *name, size_t length)
{
    Probe probe = table_probe(name_table(rulebase), table_hash(name, length));
    SymbolId symbol;
    do
        symbol = table_next(&probe);
    while (symbol != NONE && !text_is(name, length, rulebase_symbol_name(rulebase, symbol)));
    return symbol;
}

static size_t prefix_length(const Rulebase *rulebase, const char *name, size_t length)
{
    const char *prefix = rulebase_name(rulebase, rulebase->heading.prefix);
    const size_t size = strlen(prefix);
    return size < length && memcmp(name, prefix, size) == 0 ? size : 0;
}

const char *rulebase_without_prefix(const Rulebase *rulebase, const char *name)
{
    return name + prefix_length(rulebase, name, strlen(name));
}

SymbolId rulebase_find(const Rulebase *rulebase, const char *name, size_t length)
{
    const size_t skip = prefix_length(rulebase, name, length);
    const SymbolId symbol = find_exactly(rulebase, name + skip, length - skip);
    return symbol == NONE && skip > 0 ? find_exactly(rulebase, name, length) : symbol;
}

static const Table *old_name_table(const Rulebase *rulebase)
{
    Table *table = &rulebase->on_demand->old_names;
    for (uint32_t at = table->count; at < rulebase->renames.count; at++) {
        const char *name = rulebase_name(rulebase, rulebase->renames.items[at].old_name);
        table_insert(rulebase->arena, table, table_hash(name, strlen(name)), at);
    }
    return table;
}

const Rename *rulebase_find_rename(const Rulebase *rulebase, const char *name, size_t length)
{
    const size_t skip = prefix_length(rulebase, name, length);
    Probe probe = table_probe(old_name_table(rulebase), table_hash(name + skip, length - skip));
    for (uint32_t at; (at = table_next(&probe)) != NONE;) {
        const Rename *rename = &rulebase->renames.items[at];
        if (text_is(name + skip, length - skip, rulebase_name(rulebase, rename->old_name)))
            return rulebase_find(rulebase, name, length) == NONE ? rename : NULL;
    }
    return NULL;
}

static const Remark *find_indexed_remark(const Rulebase *rulebase, const char *name, size_t length)
{
    const Remark *remarks = rulebase_details(rulebase)->remarks.items;
    Probe probe = table_probe(&rulebase->on_demand->undefined_names, table_hash(name, length));
    for (uint32_t at; (at = table_next(&probe)) != NONE;)
        if (text_is(name, length, rulebase_prose(rulebase, remarks[at].text)))
            return &remarks[at];
    return NULL;
}

const Remark *rulebase_find_undefined(const Rulebase *rulebase, const char *name, size_t length)
{
    const Details *details = rulebase_details(rulebase);
    OnDemand *parts = rulebase->on_demand;
    for (; parts->remarks_indexed < details->remarks.count; parts->remarks_indexed++) {
        const Remark *remark = &details->remarks.items[parts->remarks_indexed];
        const char *text = rulebase_prose(rulebase, remark->text);
        if (remark->kind == REMARK_UNDEFINED_NAME &&
            !find_indexed_remark(rulebase, text, strlen(text)))
            table_insert(rulebase->arena, &parts->undefined_names, table_hash(text, strlen(text)),
                         parts->remarks_indexed);
    }
    return find_indexed_remark(rulebase, name, length);
}

const char *rulebase_describe_rename(Arena *arena, const Rulebase *rulebase, const Rename *rename)
{
    return string_format(arena, "%s is now %s%s", rulebase_name(rulebase, rename->old_name),
                         rename->is_inverted ? "the opposite of " : "",
                         rulebase_symbol_name(rulebase, rename->symbol));
}

EntryId rulebase_choice_of(const Rulebase *rulebase, SymbolId symbol)
{
    const EntryId entry = rulebase_symbol(rulebase, symbol)->entry;
    const EntryId parent = entry == NONE ? NONE : rulebase_entry(rulebase, entry)->parent;
    return parent != NONE && rulebase_entry(rulebase, parent)->kind == ENTRY_CHOICE ? parent : NONE;
}

Member rulebase_next_member(const Rulebase *rulebase, EntryId choice, EntryId after)
{
    const Entry *entries = rulebase->entries.items;
    for (EntryId id = after == choice ? choice + 1 : entries[after].end; id < entries[choice].end;
         id = entries[id].end)
        if (entries[id].symbol != NONE)
            return (Member){id, entries[id].symbol};
    return (Member){NONE, NONE};
}

static void list_entries(Index *entries_of, const void *context)
{
    const Rulebase *rulebase = context;
    for (EntryId id = 0; id < rulebase->entries.count; id++)
        if (rulebase->entries.items[id].symbol != NONE)
            index_add(entries_of, rulebase->entries.items[id].symbol, id);
}

const Index *rulebase_entries_of(const Rulebase *rulebase)
{
    Index *index = &rulebase->on_demand->entries_of;
    if (!index->starts)
        index_build(rulebase->arena, index, rulebase->symbols.count, list_entries, rulebase);
    return index;
}

Clauses rulebase_clauses(const Rulebase *rulebase, SymbolId symbol)
{
    const Details *details = rulebase_details(rulebase);
    const Clause *clauses = details->clauses.items;
    uint32_t first = 0;
    for (uint32_t beyond = details->clauses.count; first < beyond;) {
        const uint32_t middle = first + (beyond - first) / 2;
        if (clauses[middle].symbol < symbol)
            first = middle + 1;
        else
            beyond = middle;
    }
    uint32_t count = 0;
    while (first + count < details->clauses.count && clauses[first + count].symbol == symbol)
        count++;
    return (Clauses){count ? clauses + first : NULL, count};
}
