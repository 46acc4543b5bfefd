/* The rows that the screen lists, and the cursor among them. */
#ifndef INTERPRETER_UI_SCREEN_LIST_H
#define INTERPRETER_UI_SCREEN_LIST_H

#include "interpreter/ui/presenter.h"

typedef enum { LIST_MENU, LIST_SEARCH, LIST_CHANGES, LIST_NEW, LIST_KIND_COUNT } ListKind;

typedef struct {
    ListKind kind;
    RowId menu; /* whose rows a LIST_MENU holds */
    Indices rows;
    uint32_t cursor;
    uint32_t top;
    Arena *arena; /* of the rows */
} List;

/* The row under the cursor, or NONE in an empty list. */
static inline RowId list_row(const List *list)
{
    return list->cursor < list->rows.count ? list->rows.items[list->cursor] : NONE;
}

/* Whether what a row holds is listed by itself, not indented beneath the row. */
bool list_is_submenu(const Rulebase *rulebase, RowId row);

/* The menu whose list has the row. */
RowId list_menu_of(const Outline *outline, RowId row);

/* How far a row is indented. */
int list_level(const List *list, const Outline *outline, RowId row);

/*
 * Lists the rows afresh, with the cursor on `wanted` or else on the next that is left. A menu that
 * has vanished gives way to the one around it. The query is for a LIST_SEARCH.
 */
void list_fill(List *list, Presenter *presenter, const char *query, RowId wanted);

#endif
