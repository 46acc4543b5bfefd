#include "interpreter/session/outline.h"

EntryId outline_entry(const Rulebase *rulebase, RowId row)
{
    return row < rulebase->entries.count ? row : NONE;
}

SymbolId outline_symbol(const Rulebase *rulebase, RowId row)
{
    return row < rulebase->entries.count ? rulebase_entry(rulebase, row)->symbol
                                         : row - rulebase->entries.count;
}

RowId outline_end(const Rulebase *rulebase, RowId row)
{
    if (row == ROW_TOP)
        return outline_size(rulebase);
    return row < rulebase->entries.count ? rulebase_entry(rulebase, row)->end : row + 1;
}

RowId outline_row_of(const Session *session, SymbolId symbol)
{
    const Rulebase *rulebase = session->rulebase;
    index_each (entry, rulebase_entries_of(rulebase), symbol)
        if (outline_is_visible(session, *entry))
            return *entry;
    const EntryId entry = rulebase_symbol(rulebase, symbol)->entry;
    return entry != NONE ? entry : rulebase->entries.count + symbol;
}

/* A menu or a comment goes with the menus around it, whatever its own rules say. */
bool outline_is_visible(const Session *session, RowId row)
{
    if (outline_entry(session->rulebase, row) == NONE)
        return false;
    const Entry *entry = rulebase_entry(session->rulebase, row);
    if (entry->kind == ENTRY_SYMBOL)
        return engine_holds(session->engine, entry->visible);
    for (EntryId at = row; at != ROW_TOP; at = entry->parent) {
        entry = rulebase_entry(session->rulebase, at);
        if ((at == row || entry->kind == ENTRY_MENU) &&
            !engine_holds(session->engine, entry->visible))
            return false;
    }
    return true;
}

static bool has_prompt(const Rulebase *rulebase, RowId row)
{
    return outline_entry(rulebase, row) != NONE && rulebase_caption(rulebase, row)->prompt;
}

bool outline_is_hidden(const Session *session, RowId row)
{
    const Rulebase *rulebase = session->rulebase;
    const RowId end = has_prompt(rulebase, row) ? rulebase_entry(rulebase, row)->end : row + 1;
    for (RowId inner = row; inner < end; inner++)
        if (outline_is_visible(session, inner))
            return false;
    return true;
}

static bool is_usually_shown(const Session *session, RowId row)
{
    return row == ROW_TOP || (session->options.show_suppressed ? has_prompt(session->rulebase, row)
                                                               : !outline_is_hidden(session, row));
}

bool outline_shows(const Outline *outline, RowId row)
{
    const Session *session = outline->session;
    if (is_usually_shown(session, row) || row == outline->revealed)
        return true;
    return row < outline->revealed && outline->revealed < outline_end(session->rulebase, row) &&
           has_prompt(session->rulebase, row);
}

void outline_reveal(Outline *outline, RowId row)
{
    outline->revealed = is_usually_shown(outline->session, row) ? NONE : row;
}

RowId outline_next(const Outline *outline, RowId parent, RowId row)
{
    const Rulebase *rulebase = outline->session->rulebase;
    for (const RowId end = outline_end(rulebase, parent); row < end;
         row = has_prompt(rulebase, row) ? outline_end(rulebase, row) : row + 1)
        if (outline_shows(outline, row))
            return row;
    return NONE;
}

RowId outline_parent(const Outline *outline, RowId row)
{
    const Rulebase *rulebase = outline->session->rulebase;
    if (row == ROW_TOP || outline_entry(rulebase, row) == NONE)
        return ROW_TOP;
    do
        row = rulebase_entry(rulebase, row)->parent;
    while (!outline_shows(outline, row));
    return row;
}

Indices outline_children(const Outline *outline, Arena *arena, RowId parent)
{
    Indices children = {0};
    for (RowId row = outline_next(outline, parent, parent + 1); row != NONE;
         row = outline_next(outline, parent, outline_end(outline->session->rulebase, row)))
        array_push(arena, &children, row);
    return children;
}
