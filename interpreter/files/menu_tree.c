#include "interpreter/files/menu_tree.h"

#include "interpreter/files/typed.h"

#include <string.h>

#define ID_LEAD "menu-"

bool menu_tree_is_named(const Rulebase *rulebase, EntryId entry)
{
    const SymbolId symbol = rulebase_entry(rulebase, entry)->symbol;
    return symbol != NONE && !(rulebase_symbol(rulebase, symbol)->flags & SYMBOL_ANONYMOUS);
}

/* The number makes an id unique. The words keep one from older rules from naming another menu. */
const char *menu_tree_id(Arena *arena, const Rulebase *rulebase, EntryId entry)
{
    if (menu_tree_is_named(rulebase, entry))
        return rulebase_symbol_name(rulebase, rulebase_entry(rulebase, entry)->symbol);
    Buffer id = {.arena = arena};
    buffer_format(&id, ID_LEAD "%u-", entry);
    for (const char *at = rulebase_prose(rulebase, rulebase_caption(rulebase, entry)->prompt); *at;
         at++) {
        if (text_is_word(*at))
            buffer_put(&id, (char)(text_is_letter(*at) ? *at | ('a' ^ 'A') : *at));
        else if (array_last(&id) != '-')
            buffer_put(&id, '-');
    }
    id.count -= array_last(&id) == '-';
    return buffer_text(&id);
}

EntryId menu_tree_find(Arena *arena, const Rulebase *rulebase, const char *id)
{
    if (!text_starts_with(id, ID_LEAD))
        return NONE;
    const uint64_t entry = number_parse_leading(id + strlen(ID_LEAD), 10).magnitude;
    return entry < rulebase->entries.count &&
                   strcmp(menu_tree_id(arena, rulebase, (EntryId)entry), id) == 0
               ? (EntryId)entry
               : NONE;
}

static void add_text_or_null(JsonWriter *json, const char *key, const char *text)
{
    json_key(json, key);
    if (*text)
        json_put_string(json, text);
    else
        json_put_null(json);
}

/* Outermost first. It is for people to read, so that of a bottomless tree is cut short. */
static const char *dependency_of(Arena *arena, const Rulebase *rulebase, EntryId entry)
{
    enum { MOST_GUARDS = 64 };
    const Guard *guards = rulebase_details(rulebase)->guards.items;
    const char *texts[MOST_GUARDS];
    size_t count = 0;
    uint32_t at = rulebase_caption(rulebase, entry)->guard;
    for (; at != NONE && count < MOST_GUARDS; at = guards[at].outer)
        texts[count++] = rulebase_prose(rulebase, guards[at].text);
    Buffer whole = {.arena = arena};
    buffer_add(&whole, at == NONE ? "" : "...");
    for (size_t left = count; left-- > 0;) {
        const bool needs_brackets = count > 1 && strpbrk(texts[left], " |?");
        buffer_format(&whole, "%s%s%s%s", whole.count ? " && " : "", needs_brackets ? "(" : "",
                      texts[left], needs_brackets ? ")" : "");
    }
    return buffer_text(&whole);
}

static bool is_menuconfig(const Rulebase *rulebase, const Entry *entry)
{
    const Symbol *symbol = rulebase_symbol(rulebase, entry->symbol);
    return entry->kind == ENTRY_SYMBOL && symbol->flags & SYMBOL_HEADS_MENU &&
           type_is_logical(symbol->type);
}

/* Only the types that such editors know. To them a trit is a bool, and data is text. */
static const char *type_of(const Rulebase *rulebase, const Entry *entry)
{
    static const char *const names[TYPE_COUNT] = {
        [TYPE_BOOL] = "bool",   [TYPE_DATA] = "string", [TYPE_TRIT] = "bool",
        [TYPE_DECIMAL] = "int", [TYPE_HEX] = "hex",     [TYPE_STRING] = "string",
        [TYPE_REAL] = "float"};
    if (entry->kind == ENTRY_CHOICE)
        return "choice";
    return entry->kind == ENTRY_MENU || is_menuconfig(rulebase, entry)
               ? "menu"
               : names[rulebase_symbol(rulebase, entry->symbol)->type];
}

static void add_symbol_fields(const Engine *engine, const Entry *entry, Arena *scratch,
                              JsonWriter *json)
{
    const Rulebase *rulebase = engine_rulebase(engine);
    const Symbol *symbol = rulebase_symbol(rulebase, entry->symbol);
    add_text_or_null(json, "name", rulebase_name(rulebase, symbol->name));
    typed_add_range(rulebase, entry->symbol, typed_range(scratch, engine, entry->symbol),
                    json_key(json, "range"));
    if (is_menuconfig(rulebase, entry))
        json_put_bool(json_key(json, "is_menuconfig"), true);
    if (symbol->type == TYPE_TRIT)
        json_put_bool(json_key(json, "is_trit"), true);
    if (symbol->flags & SYMBOL_OPTIONAL)
        json_put_bool(json_key(json, "is_optional"), true);
}

/* All of a node up to the bracket that opens its children. */
static void open_node(const Engine *engine, EntryId id, JsonWriter *json)
{
    const Rulebase *rulebase = engine_rulebase(engine);
    const Entry *entry = rulebase_entry(rulebase, id);
    const Caption *caption = rulebase_caption(rulebase, id);
    Arena *scratch = arena_child(json->out->arena);
    json_begin_object(json);
    add_text_or_null(json, "id", menu_tree_id(scratch, rulebase, id));
    add_text_or_null(json, "type", type_of(rulebase, entry));
    add_text_or_null(json, "title", rulebase_prose(rulebase, caption->prompt));
    if (menu_tree_is_named(rulebase, id))
        add_symbol_fields(engine, entry, scratch, json);
    else if (entry->kind == ENTRY_CHOICE)
        add_text_or_null(json, "name", rulebase_prose(rulebase, caption->name));
    add_text_or_null(json, "depends_on", dependency_of(scratch, rulebase, id));
    add_text_or_null(json, "help", rulebase_help(rulebase, caption->help));
    json_begin_array(json_key(json, "children"));
    arena_free(scratch);
}

/* A comment has no node, so whatever stands under one moves up. */
void menu_tree_write(const Engine *engine, Buffer *out)
{
    const Rulebase *rulebase = engine_rulebase(engine);
    Indices ends = {0}; /* of the nodes that are open */
    JsonWriter json = {.out = out};
    json_begin_array(&json);
    for (EntryId id = 1; id < rulebase->entries.count; id++) {
        const Entry *entry = rulebase_entry(rulebase, id);
        if (entry->kind != ENTRY_COMMENT) {
            json_new_line(&json, 0);
            open_node(engine, id, &json);
            array_push(out->arena, &ends, entry->end);
        }
        for (; ends.count > 0 && array_last(&ends) == id + 1; ends.count--) {
            json_end(&json); /* the children */
            json_end(&json);
        }
    }
    json_finish(&json);
}
