#include "interpreter/ui/screen/list.h"

bool list_is_submenu(const Rulebase *rulebase, RowId row)
{
    if (outline_entry(rulebase, row) == NONE)
        return false;
    const Entry *entry = rulebase_entry(rulebase, row);
    if (entry->kind == ENTRY_SYMBOL)
        return rulebase_symbol(rulebase, entry->symbol)->flags & SYMBOL_HEADS_MENU;
    return entry->kind != ENTRY_COMMENT;
}

RowId list_menu_of(const Outline *outline, RowId row)
{
    do
        row = outline_parent(outline, row);
    while (row != ROW_TOP && !list_is_submenu(outline->session->rulebase, row));
    return row;
}

int list_level(const List *list, const Outline *outline, RowId row)
{
    enum { MOST_LEVELS = 10 };
    int level = 0;
    while (list->kind == LIST_MENU && level < MOST_LEVELS &&
           (row = outline_parent(outline, row)) > list->menu)
        level++;
    return level;
}

static Indices menu_rows(const Outline *outline, Arena *arena, RowId menu)
{
    const Rulebase *rulebase = outline->session->rulebase;
    Indices rows = {0};
    for (RowId row = menu + 1; (row = outline_next(outline, menu, row)) != NONE;) {
        array_push(arena, &rows, row);
        row = list_is_submenu(rulebase, row) ? outline_end(rulebase, row) : row + 1;
    }
    return rows;
}

/* All but the hits of a search are in the order of the outline. */
static uint32_t place_of(const List *list, RowId wanted)
{
    for (uint32_t at = 0; at < list->rows.count; at++)
        if (list->rows.items[at] == wanted ||
            (list->rows.items[at] > wanted && list->kind != LIST_SEARCH))
            return at;
    return wanted == NONE || list->rows.count == 0 ? 0 : list->rows.count - 1;
}

void list_fill(List *list, Presenter *presenter, const char *query, RowId wanted)
{
    if (list->arena)
        arena_free(list->arena);
    Arena *arena = list->arena = arena_child(presenter->session->arena);
    if (list->kind == LIST_MENU && !outline_shows(&presenter->outline, list->menu)) {
        wanted = list->menu;
        list->menu = list_menu_of(&presenter->outline, list->menu);
    }
    list->rows = list->kind == LIST_MENU      ? menu_rows(&presenter->outline, arena, list->menu)
                 : list->kind == LIST_SEARCH  ? search_words(presenter->session, arena, query)
                 : list->kind == LIST_CHANGES ? review_changes(presenter->session, arena)
                                              : review_new_questions(presenter->session, arena);
    list->cursor = place_of(list, wanted);
}
