/* The keys. One table drives both what they do and the list that H shows. */
#include "interpreter/ui/screen/screen.h"

static void list_keys(Screen *screen);

static void set_y(Screen *screen)
{
    action_set(screen, VALUE_Y);
}

static void set_m(Screen *screen)
{
    action_set(screen, VALUE_M);
}

static void set_n(Screen *screen)
{
    action_set(screen, VALUE_N);
}

static void toggle_pane(Screen *screen)
{
    screen->hides_pane = !screen->hides_pane;
}

typedef struct {
    const char *spelling; /* NULL if a line above covers it */
    const char *help;
    void (*act)(Screen *screen); /* NULL for the keys that only move */
    Key keys[4];
} Command;

static const Command commands[] = {
    {"Up Down, k j", "move; so do PgUp PgDn, Home End and the wheel", NULL, {0}},
    {"Enter", "open a menu, change a value, or go to a hit", action_enter, {PRESS_ENTER}},
    {"Right, l", "open a menu", action_open, {PRESS_RIGHT, 'l'}},
    {"Esc, Left", "go back", action_back, {PRESS_ESCAPE, PRESS_LEFT, PRESS_BACKSPACE}},
    {"x", "leave this menu; in the top one, quit", action_leave_menu, {'x'}},
    {"Space", "change the value", action_change, {' '}},
    {"=", "type a value, or pick one from a list", action_edit, {'='}},
    {"y m n", "set it to y, m or n", set_y, {'y', 'Y'}},
    {NULL, NULL, set_m, {'m', 'M'}},
    {NULL, NULL, set_n, {'n', 'N'}},
    {"d", "forget the answer, so that the default applies", action_reset, {'d'}},
    {"u", "undo", action_undo, {'u'}},
    {"r", "redo", action_redo, {'r', 'U', CONTROL('R')}},
    {"?, h", "the help, the reasons and the rules in full", action_explain, {'?', 'h', 'w'}},
    {"/", "search names, prompts and help", action_search, {'/'}},
    {"c", "review the changes since loading", action_list_changes, {'c'}},
    {"a", "list the new questions", action_list_new, {'a'}},
    {"z", "show or hide suppressed symbols", action_toggle_suppressed, {'z', 'Z'}},
    {"e", "the latest side effects or messages in full", action_show_report, {'e'}},
    {"K J", "scroll the pane", NULL, {0}},
    {"p", "hide or show the pane", toggle_pane, {'p'}},
    {"i", "load answers", action_load, {'i'}},
    {"I", "load answers and freeze them", action_load_frozen, {'I'}},
    {"s", "save", action_save, {'s', CONTROL('S')}},
    {"S", "save under another name", action_save_as, {'S'}},
    {"X", "save and exit", action_save_and_exit, {'X'}},
    {"q", "quit", action_quit, {'q', 'Q', CONTROL('C')}},
    {"H, F1", "this list", list_keys, {'H', PRESS_F1}},
};

static void list_keys(Screen *screen)
{
    Page page = {.arena = screen->turn};
    for (const Command *command = commands; command < commands + COUNT_OF(commands); command++)
        if (command->spelling)
            page_add(&page, TONE_PLAIN, "%-14s %s", command->spelling, command->help);
    page_add_gap(&page);
    page_add(&page, TONE_RULE,
             "[*] [ ]        y or n\n"
             "<*> <M> < >    y, m or n\n"
             "{*} {M}        y or m\n"
             "-*- -M- - -    no other answer is open\n"
             "%s              changed since loading",
             canvas_glyph("•", "+"));
    dialog_show(screen, "Keys", &page);
}

static void run_command(Screen *screen, Key key)
{
    for (const Command *command = commands; command < commands + COUNT_OF(commands); command++)
        for (size_t at = 0; at < COUNT_OF(command->keys) && key != 0; at++)
            if (command->keys[at] == key)
                command->act(screen);
}

/* While a search is typed, letters are text. Returns whether the key is spent. */
static bool type_query(Screen *screen, Key key)
{
    if (key == PRESS_TAB)
        action_change(screen);
    else if (key == CONTROL('C'))
        action_back(screen);
    else if (key == PRESS_F1)
        action_explain(screen);
    else if (key != PRESS_HOME && key != PRESS_END && field_edit(&screen->query, key))
        list_fill(screen->list, screen->presenter, buffer_text(&screen->query.text), NONE);
    else
        return false;
    return true;
}

/* Returns whether the event was one that scrolls the pane. Drawing stops it at the end. */
static bool scroll_pane(Screen *screen, Box pane, KeyPress event)
{
    const bool is_typing = screen->list->kind == LIST_SEARCH;
    const Key key = box_contains(pane, event.x, event.y) ? event.key
                    : event.key == 'J' && !is_typing     ? PRESS_DOWN
                    : event.key == 'K' && !is_typing     ? PRESS_UP
                                                         : PRESS_NOTHING;
    const uint32_t top = key_target(key, screen->pane_top, NONE, pane.height);
    if (top != NONE)
        screen->pane_top = top;
    return top != NONE;
}

/* The first click on a row moves there, and the next is Enter. */
static void click(Screen *screen, Box box, KeyPress event)
{
    List *list = screen->list;
    const uint32_t at = list->top + (uint32_t)(event.y - box.y);
    if (event.y == 0)
        action_back(screen);
    else if (box_contains(box, event.x, event.y) && at == list->cursor)
        action_enter(screen);
    else if (box_contains(box, event.x, event.y) && at < list->rows.count)
        list->cursor = at;
}

void keys_handle(Screen *screen, KeyPress event)
{
    const Layout layout = draw_layout(screen);
    List *list = screen->list;
    if (scroll_pane(screen, layout.pane, event))
        return;
    screen->pane_top = 0;
    screen->shows_report = false;
    screen->notice = NULL;
    if (list->kind == LIST_SEARCH && type_query(screen, event.key))
        return;
    const uint32_t cursor =
        key_target(event.key, list->cursor, list->rows.count, layout.list.height);
    if (cursor != NONE)
        list->cursor = cursor;
    else if (event.key == PRESS_CLICK)
        click(screen, layout.list, event);
    else
        run_command(screen, event.key);
}
