/*
 * Drawing: text measured in columns and cut to fit, wrapped pages, frames. What the terminal's
 * locale cannot show becomes a question mark, and without colour each style has a plain likeness.
 */
#ifndef INTERPRETER_UI_SCREEN_CANVAS_H
#define INTERPRETER_UI_SCREEN_CANVAS_H

#include "interpreter/ui/page.h"

/* The tones of a page are styles too. */
typedef unsigned Style;
enum {
    STYLE_BAR = TONE_COUNT,
    STYLE_BAR_TEXT,
    STYLE_CURSOR,
    STYLE_KEY,
    STYLE_VALUE,
    STYLE_FRAME,
    STYLE_COUNT
};

typedef struct {
    int x;
    int y;
    int width;
    int height;
} Box;

/* A place on a line, and the room that is left there. */
typedef struct {
    int x;
    int y;
    int room;
} Pen;

/* Sets the colours up, once the terminal is open. */
void canvas_prepare(void);

/* The first spelling if the terminal can show it, else the second. */
const char *canvas_glyph(const char *fine, const char *plain);

int canvas_width(const char *text);

/* The longest end of the text that is no wider than `width`. */
const char *canvas_tail(const char *text, int width);

static inline int lesser(int a, int b)
{
    return a < b ? a : b;
}

static inline int greater(int a, int b)
{
    return a > b ? a : b;
}

static inline Pen box_pen(Box box, int line)
{
    return (Pen){box.x, box.y + line, box.width};
}

static inline bool box_contains(Box box, int x, int y)
{
    return x >= box.x && x < box.x + box.width && y >= box.y && y < box.y + box.height;
}

/* Writes and moves on. Text that does not fit ends in an ellipsis. */
void pen_write(Pen *pen, Style style, const char *text);

/* The same, in no more than `most` columns. */
void pen_write_within(Pen *pen, int most, Style style, const char *text);

/* Takes up to `width` columns off the right end, and returns a pen for them. */
Pen pen_split(Pen *pen, int width);

/* Writes at the right end, and keeps the rest of the room. */
void pen_write_right(Pen *pen, Style style, const char *text);

/* Paints all the room that is left, without moving. */
void pen_fill(Pen pen, Style style);
void pen_rule(Pen pen);

/* Writes pairs of a key and its meaning, as far as they fit. The list ends in NULL. */
void pen_write_hints(Pen *pen, Style key, Style meaning, const char *const *hints);

/* Clears the box and draws its edge. */
void canvas_frame(Box box);
void canvas_divide(int x, int y, int height);

/* Breaks lines, at spaces if it can, so that they end a column short of the width. */
Page canvas_wrap(const Page *page, Arena *arena, int width);

/* Draws a wrapped page from line `top` on. */
void canvas_page(Box box, const Page *page, uint32_t top);

/* Shows, just right of the box, which of `count` lines it holds, unless it holds them all. */
void canvas_scrollbar(Box box, uint32_t top, uint32_t count);

/* The last line that the top of the box can be scrolled to. */
uint32_t canvas_last_top(Box box, uint32_t count);

/* The top line, moved as little as will keep the cursor and its neighbours in the box. */
uint32_t canvas_follow(Box box, uint32_t top, uint32_t cursor, uint32_t count);

#endif
