/* Draws the whole screen afresh; ncurses sends the terminal only what has changed. */
#include "interpreter/ui/about.h"
#include "interpreter/ui/screen/screen.h"

enum {
    PANE_BESIDE_COLUMNS = 160, /* from this width on, the pane is beside the list */
    PANE_BESIDE_WIDTH = 78,    /* enough for help that is written for 80 columns */
    MOST_PANE_LINES = 16,
    MOST_TEXT_WIDTH = 120,
    NAMED_COLUMNS = 100, /* from this width on, menus have a column of names */
};

static bool has_report(const Screen *screen)
{
    return screen->shows_report && screen->presenter->report.count > 0;
}

/* The column just right of each box is for its scrollbar. */
Layout draw_layout(const Screen *screen)
{
    const int height = LINES - 2;
    if (screen->hides_pane && !has_report(screen))
        return (Layout){.list = {0, 1, COLS - 1, height}};
    if (COLS >= PANE_BESIDE_COLUMNS) {
        const int x = COLS - 1 - PANE_BESIDE_WIDTH;
        return (Layout){{0, 1, x - 2, height}, {x, 2, PANE_BESIDE_WIDTH, height - 1}};
    }
    const int lines = lesser(height * 2 / 5, MOST_PANE_LINES);
    return (Layout){{0, 1, COLS - 1, height - lines - 1}, {1, LINES - 1 - lines, COLS - 2, lines}};
}

/* The banner and the open menus. Where room is short, the outer ones go first. */
static const char *path_text(const Screen *screen, int room)
{
    const Session *session = screen->presenter->session;
    Arena *arena = screen->turn;
    const char *arrow = canvas_glyph(" › ", " > ");
    const char *path = NULL;
    for (RowId menu = screen->menu.menu;; menu = list_menu_of(&screen->presenter->outline, menu)) {
        const char *step = row_prompt(session, arena, menu);
        const char *longer = path ? string_format(arena, "%s%s%s", step, arrow, path) : step;
        if (path && canvas_width(longer) + (menu == ROW_TOP ? 0 : 6) > room)
            return string_format(arena, "%s%s%s", canvas_glyph("…", "..."), arrow, path);
        path = longer;
        if (menu == ROW_TOP)
            return path;
    }
}

static void draw_path_line(const Screen *screen)
{
    static const char *const titles[LIST_KIND_COUNT] = {[LIST_SEARCH] = "Search",
                                                        [LIST_CHANGES] = "Changes since loading",
                                                        [LIST_NEW] = "New questions"};
    const Session *session = screen->presenter->session;
    const List *list = screen->list;
    pen_fill((Pen){0, 0, COLS}, STYLE_BAR);
    Pen pen = {1, 0, COLS - 2};
    if (session_has_unsaved_changes(session))
        pen_write_right(&pen, STYLE_BAR, "  [modified]");
    if (session->options.show_suppressed)
        pen_write_right(&pen, STYLE_BAR, "  [all]");
    if (list->kind == LIST_MENU)
        pen_write(&pen, STYLE_BAR, path_text(screen, pen.room));
    else if (list->rows.count == 0)
        pen_write(&pen, STYLE_BAR, titles[list->kind]);
    else
        pen_write(&pen, STYLE_BAR,
                  string_format(screen->turn, "%s: %u of %u", titles[list->kind], list->cursor + 1,
                                list->rows.count));
}

/* The notation is the one that kernel developers know. */
static const char *switch_text(const Session *session, Arena *arena, const Row *row)
{
    const char state = " M*"[row->state];
    if (row->control == CONTROL_RADIO)
        return row->state == VALUE_Y ? "(X)" : "( )";
    if (!row_has_switch(row))
        return "   ";
    if (row->is_fixed)
        return string_format(arena, "-%c-", state);
    if (row->control != CONTROL_TRIT)
        return string_format(arena, "[%c]", state);
    return string_format(arena, row_can_be(session, row, VALUE_N) ? "<%c>" : "{%c}", state);
}

/* The styles of the parts of a row. */
typedef struct {
    Style prompt;
    Style value;
    Style aside;
    Style mark;
} Inks;

static Inks inks_for(const Row *row, bool is_current)
{
    if (is_current)
        return (Inks){STYLE_CURSOR, STYLE_CURSOR, STYLE_CURSOR, STYLE_CURSOR};
    const Style mark = row->mark == MARK_NEW ? TONE_WARNING : TONE_RULE;
    if (row->is_hidden)
        return (Inks){TONE_FAINT, TONE_FAINT, TONE_FAINT, TONE_FAINT};
    return (Inks){row->control == CONTROL_COMMENT ? TONE_HEADING : TONE_PLAIN, STYLE_VALUE,
                  TONE_FAINT, mark};
}

/* Takes the name and the mark off the right end of a row. */
static void draw_asides(const Screen *screen, Pen *pen, const Row *row, const Inks *inks)
{
    const ListKind kind = screen->list->kind;
    const char *was = kind == LIST_CHANGES
                          ? review_original(screen->presenter->session, screen->turn, row)
                          : NULL;
    const char *mark = was ? string_format(screen->turn, "was %s", was) : row_mark_word(row->mark);
    if (kind != LIST_MENU || pen->room >= NAMED_COLUMNS - 1) {
        Pen name = pen_split(pen, pen->room * 3 / 10);
        pen_write(&name, inks->aside, " ");
        pen_write(&name, inks->aside, row->symbol == NONE ? "" : row->name);
    }
    if (*mark) {
        Pen place = pen_split(pen, lesser(canvas_width(mark) + 2, pen->room / 3));
        pen_write(&place, inks->aside, " ");
        pen_write(&place, inks->mark, mark);
    }
}

static void draw_bracketed(Pen *pen, int most, const Inks *inks, const char *value)
{
    pen_write(pen, inks->prompt, "(");
    pen_write_within(pen, most - 2, inks->value, value);
    pen_write(pen, inks->prompt, ")");
}

/* The prompt gives way to what follows it: the member of a choice, and the arrow of a submenu. */
static void draw_prompt(const Screen *screen, Pen *pen, const Row *row, const Inks *inks)
{
    const Outline *outline = &screen->presenter->outline;
    const Rulebase *rulebase = outline->session->rulebase;
    const char *arrow = !list_is_submenu(rulebase, row->id)                   ? ""
                        : outline_next(outline, row->id, row->id + 1) != NONE ? "  --->"
                                                                              : "  ----";
    const int room = pen->room - canvas_width(arrow);
    const int spare = greater(room - canvas_width(row->prompt), room / 2);
    const int member = row->member == NONE ? 0 : lesser(canvas_width(row->value) + 3, spare);
    pen_write_within(pen, room - member, inks->prompt,
                     row->control == CONTROL_COMMENT
                         ? string_format(screen->turn, "*** %s ***", row->prompt)
                         : row->prompt);
    if (member > 0) {
        pen_write(pen, inks->prompt, " ");
        draw_bracketed(pen, member - 1, inks, row->value);
    }
    pen_write(pen, inks->aside, arrow);
}

static void draw_row(const Screen *screen, Pen pen, RowId id, bool is_current)
{
    const Presenter *presenter = screen->presenter;
    Arena *arena = screen->turn;
    const Row row = row_describe(presenter->session, arena, id);
    const Inks inks = inks_for(&row, is_current);
    const bool is_typed = row.control == CONTROL_TEXT || row.control == CONTROL_ENUM;
    pen_fill(pen, inks.prompt);
    draw_asides(screen, &pen, &row, &inks);
    pen_write(&pen, is_current ? inks.mark : TONE_WARNING,
              review_original(presenter->session, arena, &row) ? canvas_glyph("•", "+") : " ");
    const int x = pen.x;
    const int indent = 2 * list_level(screen->list, &presenter->outline, id);
    if (!is_typed)
        pen_write(&pen, row.state == VALUE_N ? inks.prompt : inks.value,
                  switch_text(presenter->session, arena, &row));
    const bool is_switched_on = row.control == CONTROL_OPTIONAL && row.state != VALUE_N;
    if (is_switched_on)
        pen_write(&pen, inks.prompt, " ");
    if (is_typed || is_switched_on)
        draw_bracketed(&pen, pen.room * 2 / 5, &inks, row.value);
    const int gap = x + 4 + indent - pen.x;
    pen_write(&pen, inks.prompt, string_format(arena, "%*s", greater(gap, 1), ""));
    draw_prompt(screen, &pen, &row, &inks);
}

static void draw_list(Screen *screen, Box box)
{
    static const char *const apologies[LIST_KIND_COUNT] = {
        [LIST_MENU] = "Nothing here is visible; z shows what is suppressed.",
        [LIST_SEARCH] = "Nothing matches.",
        [LIST_CHANGES] = "Nothing has changed.",
        [LIST_NEW] = "No question is new."};
    List *list = screen->list;
    list->top = canvas_follow(box, list->top, list->cursor, list->rows.count);
    for (uint32_t at = list->top; at < list->rows.count && (int)(at - list->top) < box.height; at++)
        draw_row(screen, box_pen(box, (int)(at - list->top)), list->rows.items[at],
                 at == list->cursor);
    canvas_scrollbar(box, list->top, list->rows.count);
    Pen pen = {box.x + 1, box.y + 1, box.width - 1};
    if (list->rows.count == 0)
        pen_write(&pen, TONE_FAINT,
                  list->kind == LIST_SEARCH && screen->query.text.count == 0
                      ? "Type words from a name, a prompt or the help."
                      : apologies[list->kind]);
}

/* The latest report, and then the current row. Returns the title for them. */
static const char *fill_pane(const Screen *screen, Page *page)
{
    const Session *session = screen->presenter->session;
    if (has_report(screen))
        page_append(page, &screen->presenter->report);
    if (list_row(screen->list) == NONE)
        return "";
    const Row row = action_row(screen);
    const char *location = about_location(session, page->arena, row.id);
    page_add_gap(page);
    if (screen->list->kind != LIST_MENU)
        page_add(page, TONE_FAINT, "%s", location);
    about_briefly(session, &row, page);
    return about_summary(session, page->arena, &row);
}

static void draw_pane(Screen *screen, Box box)
{
    Page page = {.arena = screen->turn};
    const char *title = fill_pane(screen, &page);
    page = canvas_wrap(&page, screen->turn, lesser(box.width, MOST_TEXT_WIDTH));
    if (screen->pane_top > canvas_last_top(box, page.count))
        screen->pane_top = canvas_last_top(box, page.count);
    canvas_page(box, &page, screen->pane_top);

    Pen pen = {box.x - 1, box.y - 1, box.width + 2};
    pen_rule(pen);
    pen = (Pen){box.x, pen.y, box.width};
    if (has_report(screen) && screen->presenter->report.count > (uint32_t)box.height)
        pen_write_right(&pen, STYLE_KEY, " e shows all ");
    if (*title)
        pen_write(&pen, TONE_HEADING, string_format(screen->turn, " %s ", title));
}

static void draw_query(Screen *screen, Pen pen)
{
    enum { HINTS_WIDTH = 38 };
    static const char *const hints[] = {"Enter", "go there", "Tab", "change", "Esc", "back", NULL};
    Pen right = pen_split(&pen, pen.room >= 2 * HINTS_WIDTH ? HINTS_WIDTH : 0);
    pen_write_hints(&right, STYLE_BAR, STYLE_BAR_TEXT, hints);
    pen_write(&pen, STYLE_BAR, " Search ");
    pen_fill(pen, TONE_PLAIN);
    pen_write(&pen, TONE_PLAIN, " ");
    field_draw(&screen->query, screen->turn, pen);
}

static void draw_bottom_line(Screen *screen)
{
    static const char *const menu_hints[] = {"H", "keys",      "Space", "change", "/", "search",
                                             "?", "help",      "u",     "undo",   "s", "save",
                                             "X", "save+exit", "q",     "quit",   "c", "changes",
                                             "z", "show all",  "i",     "load",   NULL};
    static const char *const found_hints[] = {"Enter",  "go there", "Esc",  "back", "Space",
                                              "change", "?",        "help", "u",    "undo",
                                              "H",      "keys",     NULL};
    const ListKind kind = screen->list->kind;
    Pen pen = {0, LINES - 1, COLS};
    pen_fill(pen, STYLE_BAR);
    curs_set(kind == LIST_SEARCH && !screen->notice);
    if (screen->notice)
        pen_write(&pen, STYLE_BAR, string_format(screen->turn, " %s", screen->notice));
    else if (kind == LIST_SEARCH)
        draw_query(screen, pen);
    else
        pen_write_hints(&pen, STYLE_BAR, STYLE_BAR_TEXT,
                        kind == LIST_MENU ? menu_hints : found_hints);
}

bool draw_screen(Screen *screen)
{
    erase();
    if (COLS < LEAST_COLUMNS || LINES < LEAST_LINES) {
        pen_write(
            &(Pen){0, 0, COLS}, TONE_WARNING,
            string_format(screen->turn, "Too small: %dx%d is needed.", LEAST_COLUMNS, LEAST_LINES));
        return false;
    }
    const Layout layout = draw_layout(screen);
    draw_path_line(screen);
    if (layout.pane.x > layout.list.width)
        canvas_divide(layout.list.width, layout.list.y, layout.list.height);
    draw_list(screen, layout.list);
    if (layout.pane.height > 0)
        draw_pane(screen, layout.pane);
    draw_bottom_line(screen);
    return true;
}
