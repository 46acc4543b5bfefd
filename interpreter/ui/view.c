#include "interpreter/ui/view.h"

#include <string.h>

bool view_is_shown(const Session *session, EntryId entry)
{
    if (session->show_suppressed)
        return rulebase_caption(session->rulebase, entry)->prompt != 0;
    return engine_holds(session->engine, rulebase_entry(session->rulebase, entry)->visible);
}

Indices view_members(const Session *session, Arena *arena, EntryId choice)
{
    const Rulebase *rulebase = session->rulebase;
    Indices members = {0};
    for (EntryId id = choice + 1; id < rulebase_entry(rulebase, choice)->end;
         id = rulebase_entry(rulebase, id)->end) {
        const SymbolId symbol = rulebase_entry(rulebase, id)->symbol;
        if (symbol != NONE && rulebase_choice_of(rulebase, symbol) == choice &&
            (view_is_shown(session, id) || engine_value(session->engine, symbol) == VALUE_Y))
            array_push(arena, &members, id);
    }
    return members;
}

/* A choice with a symbol of its own is asked through that, and picks a member only while y. */
bool view_is_single_choice(const Session *session, EntryId entry)
{
    const Entry *choice = rulebase_entry(session->rulebase, entry);
    return choice->kind == ENTRY_CHOICE &&
           (choice->symbol == NONE || engine_value(session->engine, choice->symbol) == VALUE_Y);
}

EntryId view_picked(const Session *session, Arena *arena, EntryId choice)
{
    if (!view_is_single_choice(session, choice))
        return NONE;
    const Indices members = view_members(session, arena, choice);
    array_each (const EntryId, member, &members)
        if (engine_value(session->engine, rulebase_entry(session->rulebase, *member)->symbol) ==
            VALUE_Y)
            return *member;
    return NONE;
}

unsigned view_legal_trits(const Session *session, SymbolId id)
{
    const Symbol *symbol = rulebase_symbol(session->rulebase, id);
    const Value *values = engine_evaluator(session->engine)->values;
    const bool allows_m = engine_allows_m(session->engine, id);
    unsigned legal = 1U << VALUE_N | (allows_m ? 1U << VALUE_M : 0) | 1U << VALUE_Y;
    if (!(symbol->flags & SYMBOL_GATED))
        return legal;
    const Clauses clauses = rulebase_clauses(session->rulebase, id);
    array_each (const Clause, clause, &clauses)
        if (clause->kind == CLAUSE_SELECT && value_is_trit(values[clause->value]))
            legal &= ~0U << values[clause->value];
    if (allows_m && values[symbol->visible] == VALUE_M && legal & 1U << VALUE_M)
        legal &= ~(1U << VALUE_Y);
    return legal;
}

bool view_is_open(const Session *session, SymbolId symbol)
{
    if (engine_is_frozen(session->engine, symbol))
        return false;
    if (!type_is_logical(rulebase_symbol(session->rulebase, symbol)->type))
        return true;
    const unsigned legal = view_legal_trits(session, symbol);
    return (legal & (legal - 1)) != 0;
}

/* Whether any shown member of a choice passes a test. */
static bool any_member(const Session *session, EntryId choice,
                       bool (*test)(const Session *, SymbolId))
{
    Arena *scratch = arena_child(session->arena);
    const Indices members = view_members(session, scratch, choice);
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

bool view_can_answer(const Session *session, EntryId id)
{
    const Entry *entry = rulebase_entry(session->rulebase, id);
    return entry->symbol != NONE && view_is_shown(session, id) &&
           rulebase_symbol(session->rulebase, entry->symbol)->flags & SYMBOL_QUESTION &&
           !view_is_single_choice(session, entry->parent) && view_is_open(session, entry->symbol);
}

bool view_can_pick(const Session *session, EntryId id)
{
    return view_is_single_choice(session, id) && view_is_shown(session, id) &&
           any_member(session, id, view_is_open) && !any_member(session, id, is_frozen_on);
}

bool view_is_new(const Session *session, EntryId id)
{
    const Entry *entry = rulebase_entry(session->rulebase, id);
    if (entry->kind == ENTRY_CHOICE)
        return any_member(session, id, session_is_new);
    return entry->symbol != NONE && session_is_new(session, entry->symbol);
}

Clauses view_labels(const Session *session, SymbolId symbol)
{
    Clauses clauses = rulebase_clauses(session->rulebase, symbol);
    for (; clauses.count > 0 && clauses.items->kind != CLAUSE_LABEL; clauses.count--)
        clauses.items++;
    return clauses;
}

const char *view_range(const Session *session, Arena *arena, SymbolId symbol)
{
    const Rulebase *rulebase = session->rulebase;
    const Value *values = engine_evaluator(session->engine)->values;
    const Clauses clauses = rulebase_clauses(rulebase, symbol);
    Buffer text = {.arena = arena};
    array_each (const Clause, clause, &clauses) {
        if ((clause->kind != CLAUSE_RANGE && clause->kind != CLAUSE_LABEL) ||
            !engine_holds(session->engine, clause->condition))
            continue;
        buffer_format(&text, "%s%s", text.count ? ", " : "",
                      rulebase_show(rulebase->arena, rulebase, symbol, values[clause->value]));
        if (values[clause->limit] != values[clause->value])
            buffer_format(&text, " to %s",
                          rulebase_show(rulebase->arena, rulebase, symbol, values[clause->limit]));
    }
    return buffer_text(&text);
}

const char *view_legal_answers(const Session *session, Arena *arena, SymbolId symbol)
{
    static const char *const trits[] = {"", "n", "m", "m/n", "y", "y/n", "y/m", "y/m/n"};
    const Type type = rulebase_symbol(session->rulebase, symbol)->type;
    if (type_is_logical(type))
        return trits[view_legal_trits(session, symbol)];
    const char *listed = view_range(session, arena, symbol);
    if (rulebase_symbol(session->rulebase, symbol)->flags & SYMBOL_OPTIONAL)
        return string_format(arena, "y/n, or %s", *listed ? listed : "data");
    if (*listed || type == TYPE_DATA)
        return *listed ? listed : "data";
    return type == TYPE_STRING ? "text" : type == TYPE_HEX ? "hex" : "number";
}

const char *view_value(const Session *session, Arena *arena, SymbolId symbol)
{
    const Value value = engine_value(session->engine, symbol);
    const char *shown = rulebase_show(session->rulebase->arena, session->rulebase, symbol, value);
    const Clauses labels = view_labels(session, symbol);
    array_each (const Clause, label, &labels)
        if (engine_evaluator(session->engine)->values[label->value] == value)
            return string_format(arena, "%s, %s", shown,
                                 rulebase_prose(session->rulebase, label->text));
    return shown;
}

const char *view_name(const Rulebase *rulebase, EntryId entry)
{
    const SymbolId symbol = rulebase_entry(rulebase, entry)->symbol;
    if (symbol == NONE || rulebase_symbol(rulebase, symbol)->flags & SYMBOL_ANONYMOUS)
        return rulebase_prose(rulebase, rulebase_caption(rulebase, entry)->name);
    return rulebase_symbol_name(rulebase, symbol);
}

const char *view_prompt(const Rulebase *rulebase, Arena *arena, EntryId entry)
{
    const Caption *caption = rulebase_caption(rulebase, entry);
    const char *prompt = rulebase_prose(rulebase, caption->prompt);
    if (!caption->warning)
        return prompt;
    return string_format(arena, "%s (%s)", prompt, rulebase_prose(rulebase, caption->warning));
}

const char *view_help(const Rulebase *rulebase, EntryId entry)
{
    return rulebase_help(rulebase, rulebase_caption(rulebase, entry)->help);
}

const char *view_clause_lead(ClauseKind kind)
{
    static const char *const leads[CLAUSE_KIND_COUNT] = {
        [CLAUSE_DEFAULT] = "default",    [CLAUSE_FORMULA] = "from",
        [CLAUSE_RANGE] = "range",        [CLAUSE_LABEL] = "enum",
        [CLAUSE_SELECT] = "selected by", [CLAUSE_IMPLY] = "implied by"};
    return leads[kind];
}

EntryId view_find(const Session *session, const char *name)
{
    const Rulebase *rulebase = session->rulebase;
    const SymbolId symbol = rulebase_find(rulebase, name, strlen(name));
    if (symbol != NONE) {
        index_each (entry, rulebase_entries_of(rulebase), symbol)
            if (view_is_shown(session, *entry))
                return *entry;
        return rulebase_symbol(rulebase, symbol)->entry;
    }
    for (EntryId entry = 0; entry < rulebase->entries.count && *name; entry++)
        if (strcmp(view_name(rulebase, entry), name) == 0)
            return entry;
    return NONE;
}
