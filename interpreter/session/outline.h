/*
 * The tree of rows that a user browses. It is the menu tree less what is hidden. An entry that
 * holds visible questions stays, even if it asks nothing itself just now; but if it has no prompt
 * to show, they move up to take its place.
 *
 * One hidden row at a time can be revealed, with the rows above it, so that a search has somewhere
 * to jump to. A symbol that is in no menu is revealed at the end of the top menu.
 */
#ifndef INTERPRETER_SESSION_OUTLINE_H
#define INTERPRETER_SESSION_OUTLINE_H

#include "interpreter/session/session.h"

/* The entries, numbered as they are; and after them the symbols, for those that have no entry. */
typedef uint32_t RowId;

enum { ROW_TOP = 0 };

typedef struct {
    const Session *session;
    RowId revealed; /* or NONE */
} Outline;

static inline uint32_t outline_size(const Rulebase *rulebase)
{
    return rulebase->entries.count + rulebase->symbols.count;
}

/* What a row stands for. Each may be NONE. */
EntryId outline_entry(const Rulebase *rulebase, RowId row);
SymbolId outline_symbol(const Rulebase *rulebase, RowId row);

/* The first row after all that a row holds. */
RowId outline_end(const Rulebase *rulebase, RowId row);

/* A symbol's row: one that is visible, if there is one. */
RowId outline_row_of(const Session *session, SymbolId symbol);

/* Whether the rules let the row itself be seen. */
bool outline_is_visible(const Session *session, RowId row);

/* Whether the row is left out, unless it is revealed or suppressed rows are shown. */
bool outline_is_hidden(const Session *session, RowId row);

bool outline_shows(const Outline *outline, RowId row);
void outline_reveal(Outline *outline, RowId row);

/* The first row on show from `row` on that `parent` holds, however deep; or NONE. */
RowId outline_next(const Outline *outline, RowId parent, RowId row);

/* The nearest row above that is on show. The top is its own parent. */
RowId outline_parent(const Outline *outline, RowId row);

Indices outline_children(const Outline *outline, Arena *arena, RowId parent);

#endif
