#include "interpreter/views/menu.h"

#include "interpreter/reasons/clauses.h"

#include <string.h>

bool menu_is_shown(const Session *session, EntryId entry)
{
    if (session->options.show_suppressed)
        return rulebase_caption(session->rulebase, entry)->prompt != 0;
    return engine_holds(session->engine, rulebase_entry(session->rulebase, entry)->visible);
}

Indices menu_members(const Session *session, Arena *arena, EntryId choice)
{
    const Rulebase *rulebase = session->rulebase;
    Indices members = {0};
    member_each (member, rulebase, choice) {
        const bool is_on = engine_value(session->engine, member.symbol) == VALUE_Y;
        if (rulebase_choice_of(rulebase, member.symbol) == choice &&
            (is_on || menu_is_shown(session, member.entry)))
            array_push(arena, &members, member.entry);
    }
    return members;
}

/* A choice with a symbol of its own is asked through that, and picks a member only while y. */
bool menu_is_single_choice(const Session *session, EntryId entry)
{
    const Entry *choice = rulebase_entry(session->rulebase, entry);
    return choice->kind == ENTRY_CHOICE &&
           (choice->symbol == NONE || engine_value(session->engine, choice->symbol) == VALUE_Y);
}

EntryId menu_picked(const Session *session, Arena *arena, EntryId choice)
{
    if (!menu_is_single_choice(session, choice))
        return NONE;
    const Indices members = menu_members(session, arena, choice);
    array_each (const EntryId, member, &members)
        if (engine_value(session->engine, rulebase_entry(session->rulebase, *member)->symbol) ==
            VALUE_Y)
            return *member;
    return NONE;
}

bool menu_is_open(const Session *session, SymbolId symbol)
{
    if (engine_is_frozen(session->engine, symbol))
        return false;
    if (!type_is_logical(rulebase_symbol(session->rulebase, symbol)->type))
        return true;
    const unsigned legal = clauses_legal_trits(session->engine, symbol);
    return (legal & (legal - 1)) != 0;
}

/* Whether any shown member of a choice passes a test. */
static bool any_member(const Session *session, EntryId choice,
                       bool (*test)(const Session *, SymbolId))
{
    Arena *scratch = arena_child(session->arena);
    const Indices members = menu_members(session, scratch, choice);
    bool found = false;
    array_each (const EntryId, member, &members)
        found = found || test(session, rulebase_entry(session->rulebase, *member)->symbol);
    arena_free(scratch);
    return found;
}

static bool is_frozen_on(const Session *session, SymbolId symbol)
{
    return engine_is_frozen(session->engine, symbol) &&
           engine_value(session->engine, symbol) == VALUE_Y;
}

bool menu_can_answer(const Session *session, EntryId id)
{
    const Entry *entry = rulebase_entry(session->rulebase, id);
    return entry->symbol != NONE && menu_is_shown(session, id) &&
           rulebase_symbol(session->rulebase, entry->symbol)->flags & SYMBOL_QUESTION &&
           !menu_is_single_choice(session, entry->parent) && menu_is_open(session, entry->symbol);
}

bool menu_can_pick(const Session *session, EntryId id)
{
    return menu_is_single_choice(session, id) && menu_is_shown(session, id) &&
           any_member(session, id, menu_is_open) && !any_member(session, id, is_frozen_on);
}

bool menu_is_new(const Session *session, EntryId id)
{
    const Entry *entry = rulebase_entry(session->rulebase, id);
    if (entry->kind == ENTRY_CHOICE)
        return any_member(session, id, session_is_new);
    return entry->symbol != NONE && session_is_new(session, entry->symbol);
}

Clauses menu_labels(const Session *session, SymbolId symbol)
{
    Clauses clauses = rulebase_clauses(session->rulebase, symbol);
    for (; clauses.count > 0 && clauses.items->kind != CLAUSE_LABEL; clauses.count--)
        clauses.items++;
    return clauses;
}

const char *menu_range(const Session *session, Arena *arena, SymbolId symbol)
{
    const Rulebase *rulebase = session->rulebase;
    const Spans spans = clauses_legal_spans(arena, session->engine, symbol);
    Buffer text = {.arena = arena};
    array_each (const Span, span, &spans) {
        buffer_format(&text, "%s%s", text.count ? ", " : "",
                      rulebase_show(arena, rulebase, symbol, span->low));
        if (span->high != span->low)
            buffer_format(&text, " to %s", rulebase_show(arena, rulebase, symbol, span->high));
    }
    return buffer_text(&text);
}

const char *menu_legal_answers(const Session *session, Arena *arena, SymbolId symbol)
{
    static const char *const trits[] = {"", "n", "m", "m/n", "y", "y/n", "y/m", "y/m/n"};
    const Type type = rulebase_symbol(session->rulebase, symbol)->type;
    if (type_is_logical(type))
        return trits[clauses_legal_trits(session->engine, symbol)];
    const char *listed = menu_range(session, arena, symbol);
    if (rulebase_symbol(session->rulebase, symbol)->flags & SYMBOL_OPTIONAL)
        return string_format(arena, "y/n, or %s", *listed ? listed : "data");
    if (*listed || type == TYPE_DATA)
        return *listed ? listed : "data";
    return type == TYPE_STRING ? "text" : type == TYPE_HEX ? "hex" : "number";
}

const char *menu_value(const Session *session, Arena *arena, SymbolId symbol)
{
    const Value value = engine_value(session->engine, symbol);
    const char *shown = rulebase_show(arena, session->rulebase, symbol, value);
    const Clauses labels = menu_labels(session, symbol);
    array_each (const Clause, label, &labels)
        if (engine_evaluator(session->engine)->values[label->value] == value)
            return string_format(arena, "%s, %s", shown,
                                 rulebase_prose(session->rulebase, label->text));
    return shown;
}

const char *menu_name(const Rulebase *rulebase, EntryId entry)
{
    const SymbolId symbol = rulebase_entry(rulebase, entry)->symbol;
    if (symbol == NONE || rulebase_symbol(rulebase, symbol)->flags & SYMBOL_ANONYMOUS)
        return rulebase_prose(rulebase, rulebase_caption(rulebase, entry)->name);
    return rulebase_symbol_name(rulebase, symbol);
}

const char *menu_prompt(const Rulebase *rulebase, Arena *arena, EntryId entry)
{
    const Caption *caption = rulebase_caption(rulebase, entry);
    const char *prompt = rulebase_prose(rulebase, caption->prompt);
    if (!caption->warning)
        return prompt;
    return string_format(arena, "%s (%s)", prompt, rulebase_prose(rulebase, caption->warning));
}

const char *menu_help(const Rulebase *rulebase, EntryId entry)
{
    return rulebase_help(rulebase, rulebase_caption(rulebase, entry)->help);
}

EntryId menu_find(const Session *session, const char *name)
{
    const Rulebase *rulebase = session->rulebase;
    const SymbolId symbol = rulebase_find(rulebase, name, strlen(name));
    if (symbol != NONE) {
        index_each (entry, rulebase_entries_of(rulebase), symbol)
            if (menu_is_shown(session, *entry))
                return *entry;
        return rulebase_symbol(rulebase, symbol)->entry;
    }
    for (EntryId entry = 0; entry < rulebase->entries.count && *name; entry++)
        if (strcmp(menu_name(rulebase, entry), name) == 0)
            return entry;
    return NONE;
}
