/* What the keys do. The session changes the configuration; these ask, and move about. */
#include "interpreter/ui/about.h"
#include "interpreter/ui/screen/screen.h"

static const Session *session_of(const Screen *screen)
{
    return screen->presenter->session;
}

Row action_row(const Screen *screen)
{
    const RowId row = list_row(screen->list);
    return row_describe(session_of(screen), screen->turn, row == NONE ? screen->menu.menu : row);
}

/* After the presenter has acted: rows may have come and gone, and there is a report. */
static void show_results(Screen *screen)
{
    list_fill(&screen->menu, screen->presenter, NULL, list_row(&screen->menu));
    if (screen->list == &screen->found)
        list_fill(&screen->found, screen->presenter, buffer_text(&screen->query.text),
                  list_row(&screen->found));
    screen->shows_report = true;
}

static void show_menu(Screen *screen, RowId menu, RowId wanted)
{
    screen->tops[screen->menu.menu] = screen->menu.top;
    screen->menu.menu = menu;
    screen->menu.top = screen->tops[menu];
    screen->list = &screen->menu;
    list_fill(&screen->menu, screen->presenter, NULL, wanted);
}

static void jump_to(Screen *screen, RowId row)
{
    outline_reveal(&screen->presenter->outline, row);
    show_menu(screen, list_menu_of(&screen->presenter->outline, row), row);
    List *list = &screen->menu;
    const uint32_t height = (uint32_t)draw_layout(screen).list.height;
    if (list->cursor < list->top || list->cursor >= list->top + height)
        list->top = list->cursor > height / 3 ? list->cursor - height / 3 : 0;
}

static void show_found(Screen *screen, ListKind kind)
{
    const RowId wanted = screen->found.kind == kind ? list_row(&screen->found) : NONE;
    screen->found.kind = kind;
    screen->list = &screen->found;
    list_fill(&screen->found, screen->presenter, buffer_text(&screen->query.text), wanted);
}

static Outcome wait_for_plan(Screen *screen, Outcome (*search)(Presenter *))
{
    screen->notice = presenter_plan_notice(screen->presenter, screen->turn);
    draw_screen(screen);
    refresh();
    screen->notice = NULL;
    return search(screen->presenter);
}

/* Sees an answer through: if it is blocked, finds plans and offers them in turn. */
static Outcome settle(Screen *screen, Outcome outcome)
{
    static const char *const hints[] = {
        "Enter", "apply", "+", "another plan", "Esc", "leave all as it is", NULL};
    Presenter *presenter = screen->presenter;
    if (outcome == OUTCOME_BLOCKED)
        outcome = wait_for_plan(screen, presenter_find_plan);
    while (outcome == OUTCOME_PLANNED) {
        const Key key =
            dialog_ask(screen, "Other answers must change", &presenter->report, "\rynq+", hints);
        if (key == '+')
            outcome = wait_for_plan(screen, presenter_next_plan);
        else if (key == PRESS_ENTER || key == 'y')
            outcome = presenter_apply_plan(presenter);
        else
            return OUTCOME_PLANNED;
    }
    show_results(screen);
    return outcome;
}

/* Text that is refused stays in its field, with the reason beneath it. */
static void edit_text(Screen *screen, const Row *row)
{
    Presenter *presenter = screen->presenter;
    Field field = field_create(screen->turn, row_text(presenter->session, row));
    Page summary = {.arena = screen->turn};
    page_add(&summary, TONE_FAINT, "%s", about_summary(presenter->session, screen->turn, row));
    for (const Page *page = &summary; dialog_edit(screen, row->prompt, &field, page);) {
        const Outcome outcome =
            settle(screen, presenter_type(presenter, row, buffer_text(&field.text)));
        if (outcome == OUTCOME_DONE || outcome == OUTCOME_PLANNED)
            return;
        page = &presenter->report;
        screen->shows_report = false;
    }
}

/* Asks for a value that a key alone cannot give. */
static void edit(Screen *screen, const Row *row)
{
    const RowOptions options = row_options(session_of(screen), screen->turn, row);
    if (options.count > 0) {
        const RowOption *option = dialog_pick(screen, row->prompt, &options);
        if (option)
            settle(screen, presenter_pick(screen->presenter, option));
    } else if (row->symbol != NONE) {
        edit_text(screen, row);
    }
}

void action_edit(Screen *screen)
{
    const Row row = action_row(screen);
    if (list_row(screen->list) != NONE)
        edit(screen, &row);
}

void action_set(Screen *screen, Value state)
{
    const Row row = action_row(screen);
    if (list_row(screen->list) != NONE && row_has_switch(&row))
        settle(screen, presenter_switch(screen->presenter, &row, state));
    else
        screen->notice = "This has no y, m or n.";
}

void action_reset(Screen *screen)
{
    const Row row = action_row(screen);
    settle(screen, presenter_reset(screen->presenter, &row));
}

void action_change(Screen *screen)
{
    const Row row = action_row(screen);
    if (list_row(screen->list) == NONE)
        return;
    if (row_has_switch(&row))
        action_set(screen, row_next_state(session_of(screen), &row));
    else if (row.control == CONTROL_MENU)
        action_open(screen);
    else
        edit(screen, &row);
}

/* A choice opens on its member. */
void action_open(Screen *screen)
{
    const RowId row = list_row(screen->list);
    if (row != NONE && screen->list != &screen->menu)
        jump_to(screen, row);
    else if (row != NONE && list_is_submenu(session_of(screen)->rulebase, row))
        show_menu(screen, row, action_row(screen).member);
}

/* Picking a member is all that a choice is opened for, unless the member brings more questions. */
static void pick_member(Screen *screen, const Row *row)
{
    const Outline *outline = &screen->presenter->outline;
    if (settle(screen, presenter_switch(screen->presenter, row, VALUE_Y)) == OUTCOME_DONE &&
        outline_next(outline, row->id, row->id + 1) == NONE &&
        outline_parent(outline, row->id) == screen->menu.menu)
        action_back(screen);
}

void action_enter(Screen *screen)
{
    const Row row = action_row(screen);
    if (screen->list != &screen->menu || list_is_submenu(session_of(screen)->rulebase, row.id))
        action_open(screen);
    else if (row.control == CONTROL_RADIO)
        pick_member(screen, &row);
    else if (row.control == CONTROL_OPTIONAL)
        edit(screen, &row);
    else
        action_change(screen);
}

void action_back(Screen *screen)
{
    const RowId menu = screen->menu.menu;
    if (screen->list != &screen->menu)
        screen->list = &screen->menu;
    else if (menu != ROW_TOP)
        show_menu(screen, list_menu_of(&screen->presenter->outline, menu), menu);
    else
        screen->notice = "This is the top menu: X saves and exits, q quits.";
}

/* The last search comes back as it was left, until something is typed. */
void action_search(Screen *screen)
{
    screen->query.is_selected = true;
    screen->query.cursor = screen->query.text.count;
    show_found(screen, LIST_SEARCH);
}

void action_list_changes(Screen *screen)
{
    show_found(screen, LIST_CHANGES);
}

void action_list_new(Screen *screen)
{
    show_found(screen, LIST_NEW);
}

void action_toggle_suppressed(Screen *screen)
{
    presenter_show_suppressed(screen->presenter, !session_of(screen)->options.show_suppressed);
    show_results(screen);
}

void action_explain(Screen *screen)
{
    const Session *session = session_of(screen);
    const Row row = action_row(screen);
    Page page = {.arena = screen->turn};
    about_fully(session, &row, &page);
    dialog_show(screen, row.prompt, &page);
}

void action_show_report(Screen *screen)
{
    if (screen->presenter->report.count > 0)
        dialog_show(screen, "The latest messages", &screen->presenter->report);
    else
        screen->notice = "There have been no messages.";
}

/* Shows the place of a step that was undone or redone, unless other rows are being reviewed. */
static void revisit(Screen *screen, RowId row)
{
    show_results(screen);
    if (row != NONE && screen->list == &screen->menu)
        jump_to(screen, row);
}

void action_undo(Screen *screen)
{
    revisit(screen, presenter_undo(screen->presenter));
}

void action_redo(Screen *screen)
{
    revisit(screen, presenter_redo(screen->presenter));
}

typedef Outcome FileAction(Presenter *presenter, const char *path, bool flag);

/* Asks for a file until the action succeeds with one, or the user gives up. */
static bool with_file(Screen *screen, const char *title, FileAction *action, bool flag)
{
    Presenter *presenter = screen->presenter;
    Field field = field_create(screen->turn, session_usual_file(presenter->session));
    field.is_path = true;
    const Page nothing = {0};
    for (const Page *page = &nothing; dialog_edit(screen, title, &field, page);) {
        if (field.text.count == 0)
            continue;
        if (action(presenter, field_path(&field), flag) == OUTCOME_DONE) {
            show_results(screen);
            return true;
        }
        page = &presenter->report;
    }
    return false;
}

void action_load(Screen *screen)
{
    with_file(screen, "Load answers from", presenter_load, false);
}

void action_load_frozen(Screen *screen)
{
    with_file(screen, "Load and freeze answers from", presenter_load, true);
}

void action_save_as(Screen *screen)
{
    with_file(screen, "Save as", presenter_save, false);
}

/* The last save may write to standard output, so the screen gets out of its way. */
static Outcome save_in_the_open(Presenter *presenter, const char *path, bool is_last)
{
    if (is_last)
        terminal_leave();
    return presenter_save(presenter, path, is_last);
}

static bool save(Screen *screen, bool is_last)
{
    if (destinations_are_empty(&session_of(screen)->options.destinations))
        return with_file(screen, "Save as", save_in_the_open, is_last);
    screen->shows_report = true;
    return save_in_the_open(screen->presenter, NULL, is_last) == OUTCOME_DONE;
}

void action_save(Screen *screen)
{
    save(screen, false);
}

void action_save_and_exit(Screen *screen)
{
    screen->is_finished = save(screen, true);
    if (screen->is_finished)
        presenter_print_report(screen->presenter);
}

void action_quit(Screen *screen)
{
    static const char *const hints[] = {"y", "save", "n", "discard", "Esc", "stay", NULL};
    Page page = {.arena = screen->turn};
    Key key = 'n';
    if (session_needs_saving(session_of(screen), screen->turn)) {
        page_add(&page, TONE_PLAIN, "\nSome changes have not been saved. Save them first?\n\n");
        key = dialog_ask(screen, "Quit", &page, "ynsx", hints);
    }
    if (key == 'n')
        screen->is_finished = true;
    else if (key != PRESS_ESCAPE)
        action_save_and_exit(screen);
}

void action_leave_menu(Screen *screen)
{
    if (screen->list == &screen->menu && screen->menu.menu == ROW_TOP)
        action_quit(screen);
    else
        action_back(screen);
}
