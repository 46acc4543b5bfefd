#include "interpreter/server/mirror.h"

#include "interpreter/files/menu_tree.h"
#include "interpreter/files/typed.h"
#include "interpreter/session/outline.h"

#include <string.h>

typedef enum { TOLD_NOTHING, TOLD_FALSE, TOLD_TRUE } ToldTruth;

typedef struct {
    Value value; /* or NONE */
    Span range;
    uint8_t visible; /* a ToldTruth, like the next */
    uint8_t is_default;
} Told;

struct Mirror {
    const Rulebase *rulebase;
    Told *symbols;
    uint8_t *menus; /* by entry: a ToldTruth */
};

Mirror *mirror_create(Arena *arena, const Rulebase *rulebase)
{
    Mirror *mirror = arena_new(arena, Mirror, 1);
    *mirror = (Mirror){rulebase, arena_new(arena, Told, rulebase->symbols.count),
                       arena_new(arena, uint8_t, rulebase->entries.count)};
    mirror_forget(mirror);
    return mirror;
}

void mirror_forget(Mirror *mirror)
{
    for (SymbolId symbol = 0; symbol < mirror->rulebase->symbols.count; symbol++)
        mirror->symbols[symbol] = (Told){NONE, {NONE, NONE}, TOLD_NOTHING, TOLD_NOTHING};
    memset(mirror->menus, TOLD_NOTHING, mirror->rulebase->entries.count);
}

/* The members of the four objects of a reply. */
typedef struct {
    const Session *session;
    Arena *arena;
    int version;
    JsonWriter values;
    JsonWriter ranges;
    JsonWriter visible;
    JsonWriter defaults;
} News;

/* Returns whether that is news. */
static bool revise(uint8_t *told, bool truth)
{
    const uint8_t before = *told;
    *told = truth ? TOLD_TRUE : TOLD_FALSE;
    return *told != before;
}

/* A value that has once been told is kept right, even after its symbol has ceased to be saved. */
static void compare_value(News *news, SymbolId symbol, bool is_visible, Told *told)
{
    const Session *session = news->session;
    const bool follows = told->value != NONE && news->version > 1;
    if (!follows && !is_visible && !engine_is_saved(session->engine, symbol))
        return;
    const Value value = typed_value(session->engine, symbol);
    if (value != told->value)
        typed_add_value(session->rulebase, symbol, value,
                        json_key(&news->values, rulebase_symbol_name(session->rulebase, symbol)));
    told->value = value;
}

static void compare_range(News *news, SymbolId symbol, Told *told)
{
    const Session *session = news->session;
    const Span range = typed_range(news->arena, session->engine, symbol);
    if (range.low != NONE && (range.low != told->range.low || range.high != told->range.high))
        typed_add_range(session->rulebase, symbol, range,
                        json_key(&news->ranges, rulebase_symbol_name(session->rulebase, symbol)));
    told->range = range;
}

static void compare_symbol(News *news, SymbolId id, bool is_visible, Told *told)
{
    const Rulebase *rulebase = news->session->rulebase;
    const Symbol *symbol = rulebase_symbol(rulebase, id);
    /* Version 1 has no word for visibility but a value of null. */
    if (news->version == 1 && told->visible == TOLD_TRUE && !is_visible) {
        json_put_null(json_key(&news->values, rulebase_name(rulebase, symbol->name)));
        told->value = NONE;
    } else {
        compare_value(news, id, is_visible, told);
    }
    if (revise(&told->visible, is_visible))
        json_put_bool(json_key(&news->visible, rulebase_name(rulebase, symbol->name)), is_visible);
    if (!type_is_logical(symbol->type) && symbol->type != TYPE_STRING)
        compare_range(news, id, told);
}

/* By entry. A menu is visible if anything in it is, so the walk goes from the last to the first. */
static const bool *find_visible_entries(Arena *arena, const Session *session)
{
    const Rulebase *rulebase = session->rulebase;
    bool *is_visible = arena_new(arena, bool, rulebase->entries.count);
    for (EntryId id = rulebase->entries.count; id-- > 1;) {
        const Entry *entry = rulebase_entry(rulebase, id);
        if (entry->kind == ENTRY_SYMBOL)
            is_visible[id] = engine_is_visible(session->engine, entry->symbol);
        else if (entry->kind == ENTRY_CHOICE)
            is_visible[id] = outline_is_visible(session, id);
        is_visible[entry->parent] |= is_visible[id];
    }
    return is_visible;
}

static void compare_menus(News *news, const bool *is_visible, uint8_t *told)
{
    const Rulebase *rulebase = news->session->rulebase;
    for (EntryId id = 1; id < rulebase->entries.count; id++) {
        const EntryKind kind = rulebase_entry(rulebase, id)->kind;
        if ((kind == ENTRY_MENU || kind == ENTRY_CHOICE) && !menu_tree_is_named(rulebase, id) &&
            revise(&told[id], is_visible[id]))
            json_put_bool(json_key(&news->visible, menu_tree_id(news->arena, rulebase, id)),
                          is_visible[id]);
    }
}

static void add_object(JsonWriter *reply, const char *key, const JsonWriter *members)
{
    json_begin_object(json_key(reply, key));
    json_put_fragment(reply, members);
    json_end(reply);
}

void mirror_update(Mirror *mirror, const Session *session, int version, JsonWriter *reply)
{
    const Rulebase *rulebase = mirror->rulebase;
    Arena *arena = reply->out->arena;
    News news = {.session = session,
                 .arena = arena,
                 .version = version,
                 .values = json_fragment(arena),
                 .ranges = json_fragment(arena),
                 .visible = json_fragment(arena),
                 .defaults = json_fragment(arena)};
    const bool *is_visible = find_visible_entries(arena, session);
    const bool *is_default = version >= 3 ? typed_find_defaults(arena, session->engine) : NULL;
    for (SymbolId id = 0; id < rulebase->symbols.count; id++) {
        const Symbol *symbol = rulebase_symbol(rulebase, id);
        Told *told = &mirror->symbols[id];
        if (symbol->flags & SYMBOL_ANONYMOUS)
            continue;
        compare_symbol(&news, id, symbol->entry != NONE && is_visible[symbol->entry], told);
        if (is_default && revise(&told->is_default, is_default[id]))
            json_put_bool(json_key(&news.defaults, rulebase_name(rulebase, symbol->name)),
                          is_default[id]);
    }
    compare_menus(&news, is_visible, mirror->menus);

    add_object(reply, "values", &news.values);
    add_object(reply, "ranges", &news.ranges);
    if (version >= 2)
        add_object(reply, "visible", &news.visible);
    if (version >= 3)
        add_object(reply, "defaults", &news.defaults);
}
