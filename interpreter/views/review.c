#include "interpreter/views/review.h"

static bool has_changed(const Session *session, SymbolId symbol)
{
    return symbol != NONE &&
           !engine_has_value(session->engine, symbol, session_original_value(session, symbol));
}

Indices review_changes(const Session *session, Arena *arena)
{
    const Rulebase *rulebase = session->rulebase;
    Indices rows = {0};
    for (RowId row = 0; row < outline_size(rulebase); row++) {
        const SymbolId symbol = outline_symbol(rulebase, row);
        if (has_changed(session, symbol) && outline_row_of(session, symbol) == row &&
            !(rulebase_symbol(rulebase, symbol)->flags & SYMBOL_ANONYMOUS))
            array_push(arena, &rows, row);
    }
    return rows;
}

Indices review_new_questions(const Session *session, Arena *arena)
{
    const Rulebase *rulebase = session->rulebase;
    Indices rows = {0};
    for (RowId row = 0; row < rulebase->entries.count; row++)
        if (rulebase_entry(rulebase, row)->kind == ENTRY_SYMBOL && row_is_new(session, row))
            array_push(arena, &rows, row);
    return rows;
}

const char *review_original(const Session *session, Arena *arena, const Row *row)
{
    const Rulebase *rulebase = session->rulebase;
    const SymbolId symbol = row_subject(session, row);
    if (!has_changed(session, symbol))
        return NULL;
    return row_one_line(
        arena, rulebase_show(arena, rulebase, symbol, session_original_value(session, symbol)));
}
