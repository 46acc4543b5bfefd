/* Boxes over the screen. Each has a loop of its own, and is laid out afresh after every key. */
#include "interpreter/ui/screen/screen.h"

#include <string.h>

enum { MOST_WIDTH = 100, MARGIN = 2 /* the frame and a space, on each side */ };

/* A box that would leave only scraps of the screen beside it covers them too. */
static int inner_width(int wanted)
{
    enum { LEAST_BESIDE = 14 };
    wanted = lesser(wanted, MOST_WIDTH);
    return wanted + 2 * MARGIN + LEAST_BESIDE <= COLS ? wanted : COLS - 2 * MARGIN;
}

static int page_width(const Page *page, const char *title)
{
    enum { LEAST_WIDTH = 56 };
    int width = greater(canvas_width(title), LEAST_WIDTH);
    array_each (const PageLine, line, page)
        width = greater(canvas_width(line->text), width);
    return inner_width(width + 1);
}

/* Draws the screen with an empty box on it. Returns the inside, less a column for a scrollbar. */
static Box draw_box(Screen *screen, const char *title, int width, uint32_t lines,
                    const char *const *hints)
{
    if (!draw_screen(screen))
        return (Box){0};
    const int height = lesser((int)lines, LINES - 4);
    const Box frame = {(COLS - width) / 2 - MARGIN, (LINES - height - 2) / 2, width + 2 * MARGIN,
                       height + 2};
    canvas_frame(frame);
    Pen pen = {frame.x + 1, frame.y, frame.width - 2};
    pen_write(&pen, TONE_HEADING, string_format(screen->turn, " %s ", title));
    pen = (Pen){frame.x + 1, frame.y + frame.height - 1, frame.width - 2};
    pen_write_hints(&pen, STYLE_KEY, TONE_PLAIN, hints);
    pen_fill((Pen){0, LINES - 1, COLS}, STYLE_BAR);
    curs_set(0);
    return (Box){frame.x + MARGIN, frame.y + 1, width, height};
}

/* One look at a dialog has an arena of its own, so that a long stay costs nothing. */
static Arena *begin_look(Screen *screen)
{
    Arena *turn = screen->turn;
    screen->turn = arena_child(turn);
    return turn;
}

static Key end_look(Screen *screen, Arena *turn)
{
    const Key key = terminal_read().key;
    arena_free(screen->turn);
    screen->turn = turn;
    return key == CONTROL('C') || key == PRESS_HANG_UP ? PRESS_ESCAPE : key;
}

Key dialog_ask(Screen *screen, const char *title, const Page *page, const char *answers,
               const char *const *hints)
{
    for (uint32_t top = 0;;) {
        Arena *turn = begin_look(screen);
        const int width = page_width(page, title);
        const Page wrapped = canvas_wrap(page, screen->turn, width);
        const Box box = draw_box(screen, title, width, wrapped.count, hints);
        const uint32_t last = canvas_last_top(box, wrapped.count);
        top = top < last ? top : last;
        canvas_page(box, &wrapped, top);
        const Key key = end_look(screen, turn);
        if (key == PRESS_ESCAPE || key == PRESS_LEFT)
            return PRESS_ESCAPE;
        if (key > 0 && key < 0x80 && strchr(answers, (int)key))
            return key;
        const uint32_t moved =
            key_target(key == ' ' ? PRESS_PAGE_DOWN : key, top, last + 1, box.height);
        top = moved == NONE ? top : moved;
    }
}

void dialog_show(Screen *screen, const char *title, const Page *page)
{
    static const char *const hints[] = {"Esc", "close", "j k PgUp PgDn", "scroll", NULL};
    dialog_ask(screen, title, page, "\rqh?He", hints);
}

bool dialog_edit(Screen *screen, const char *title, Field *field, const Page *page)
{
    const char *const hints[] = {
        "Enter", "accept", "Esc", "cancel", field->is_path ? "Tab" : NULL, "complete", NULL};
    for (;;) {
        Arena *turn = begin_look(screen);
        const int width = page_width(page, title);
        const Page wrapped = canvas_wrap(page, screen->turn, width);
        const Box box = draw_box(screen, title, width, wrapped.count + 3, hints);
        if (box.height > 0) {
            canvas_page((Box){box.x, box.y + 3, box.width, box.height - 3}, &wrapped, 0);
            Pen pen = box_pen(box, 1);
            pen_write(&pen, STYLE_KEY, "> ");
            field_draw(field, screen->turn, pen);
            curs_set(1);
        }
        const Key key = end_look(screen, turn);
        if (key == PRESS_ENTER || key == PRESS_ESCAPE)
            return key == PRESS_ENTER;
        field_edit(field, key);
    }
}

static void draw_options(Box box, const RowOptions *options, uint32_t top, uint32_t cursor)
{
    for (uint32_t at = top; at < options->count && (int)(at - top) < box.height; at++) {
        const Style style = at == cursor ? STYLE_CURSOR : TONE_PLAIN;
        Pen pen = box_pen(box, (int)(at - top));
        pen_fill(pen, style);
        pen_write(&pen, style, options->items[at].is_current ? "(X) " : "( ) ");
        pen_write(&pen, style, options->items[at].label);
    }
    canvas_scrollbar(box, top, options->count);
}

const RowOption *dialog_pick(Screen *screen, const char *title, const RowOptions *options)
{
    enum { WIDTH = 60 };
    static const char *const hints[] = {"Enter", "pick", "Esc", "cancel", NULL};
    uint32_t cursor = 0;
    for (uint32_t at = 0; at < options->count; at++)
        cursor = options->items[at].is_current ? at : cursor;
    for (uint32_t top = 0;;) {
        Arena *turn = begin_look(screen);
        const Box box = draw_box(screen, title, inner_width(WIDTH), options->count, hints);
        top = canvas_follow(box, top, cursor, options->count);
        draw_options(box, options, top, cursor);
        const Key key = end_look(screen, turn);
        if (key == PRESS_ESCAPE || key == PRESS_LEFT || key == 'h' || key == 'q')
            return NULL;
        if (key == PRESS_ENTER || key == ' ')
            return &options->items[cursor];
        const uint32_t moved = key_target(key, cursor, options->count, box.height);
        cursor = moved == NONE ? cursor : moved;
    }
}
