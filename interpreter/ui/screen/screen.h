/*
 * The full screen: a path line, a list of rows, a pane for help and reasons, and a line of keys.
 *
 * Each turn of screen.c draws everything (draw.c), reads a key, looks it up (keys.c) and acts on it
 * (actions.c). An action that has something to ask opens a dialog (dialog.c) over the rest.
 */
#ifndef INTERPRETER_UI_SCREEN_SCREEN_H
#define INTERPRETER_UI_SCREEN_SCREEN_H

#include "interpreter/ui/screen/field.h"
#include "interpreter/ui/screen/list.h"

typedef struct {
    Presenter *presenter;
    Arena *turn; /* for what one key needs */

    List menu;
    List found;     /* hits, changes or new questions, which cover the menu for a while */
    List *list;     /* the one of these that is on show */
    uint32_t *tops; /* by row: how far its menu was scrolled when it was left */
    Field query;

    bool shows_report; /* the presenter's, in the pane, until the next key */
    bool hides_pane;
    uint32_t pane_top;
    const char *notice; /* stands in for the line of keys; or NULL */

    bool is_finished;
    Status status;
} Screen;

/* draw.c */

typedef struct {
    Box list;
    Box pane; /* below its title line; empty while it is hidden */
} Layout;

Layout draw_layout(const Screen *screen);

/* Returns false if the terminal has become too small, which is then all that it says. */
bool draw_screen(Screen *screen);

/* keys.c */

void keys_handle(Screen *screen, KeyPress event);

/* actions.c; see the table in keys.c */

/* The row under the cursor. An empty list has that of its menu. */
Row action_row(const Screen *screen);

void action_open(Screen *screen);
void action_enter(Screen *screen);
void action_back(Screen *screen);
void action_change(Screen *screen);
void action_edit(Screen *screen);
void action_set(Screen *screen, Value state);
void action_reset(Screen *screen);
void action_leave_menu(Screen *screen);
void action_search(Screen *screen);
void action_list_changes(Screen *screen);
void action_list_new(Screen *screen);
void action_toggle_suppressed(Screen *screen);
void action_explain(Screen *screen);
void action_show_report(Screen *screen);
void action_undo(Screen *screen);
void action_redo(Screen *screen);
void action_load(Screen *screen);
void action_load_frozen(Screen *screen);
void action_save(Screen *screen);
void action_save_as(Screen *screen);
void action_save_and_exit(Screen *screen);
void action_quit(Screen *screen);

/* dialog.c */

/* Shows a page that scrolls. Returns the key among `answers` that ends it, or else Esc. */
Key dialog_ask(Screen *screen, const char *title, const Page *page, const char *answers,
               const char *const *hints);
void dialog_show(Screen *screen, const char *title, const Page *page);

/* Edits a field, with a page beneath it. Returns false if the user gives up. */
bool dialog_edit(Screen *screen, const char *title, Field *field, const Page *page);

/* Returns the option that is picked, or NULL. */
const RowOption *dialog_pick(Screen *screen, const char *title, const RowOptions *options);

#endif
