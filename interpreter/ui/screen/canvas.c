#include "interpreter/ui/screen/canvas.h"

#include "common/text.h"

#include <curses.h>
#include <stdlib.h>
#include <string.h>
#include <wchar.h>

enum { USUAL = -1 }; /* the terminal's own foreground or background */

static const struct {
    short foreground;
    short background;
    attr_t with_colour;
    attr_t without;
} styles[STYLE_COUNT] = {
    [TONE_PLAIN] = {USUAL, USUAL, A_NORMAL, A_NORMAL},
    [TONE_HEADING] = {USUAL, USUAL, A_BOLD, A_BOLD},
    [TONE_FAINT] = {USUAL, USUAL, A_DIM, A_DIM},
    [TONE_RULE] = {COLOR_CYAN, USUAL, A_NORMAL, A_NORMAL},
    [TONE_IDLE_RULE] = {USUAL, USUAL, A_DIM, A_DIM},
    [TONE_SUCCESS] = {COLOR_GREEN, USUAL, A_BOLD, A_BOLD},
    [TONE_WARNING] = {COLOR_YELLOW, USUAL, A_NORMAL, A_BOLD},
    [TONE_ERROR] = {COLOR_RED, USUAL, A_BOLD, A_BOLD},
    [STYLE_BAR] = {COLOR_WHITE, COLOR_BLUE, A_BOLD, A_REVERSE | A_BOLD},
    [STYLE_BAR_TEXT] = {COLOR_WHITE, COLOR_BLUE, A_NORMAL, A_REVERSE},
    [STYLE_CURSOR] = {COLOR_BLACK, COLOR_CYAN, A_NORMAL, A_REVERSE},
    [STYLE_KEY] = {COLOR_CYAN, USUAL, A_BOLD, A_BOLD},
    [STYLE_VALUE] = {COLOR_GREEN, USUAL, A_NORMAL, A_NORMAL},
    [STYLE_FRAME] = {USUAL, USUAL, A_DIM, A_NORMAL},
};

void canvas_prepare(void)
{
    const char *refusal = getenv("NO_COLOR");
    if ((refusal && *refusal) || !has_colors() || start_color() != OK)
        return;
    const bool has_usual = use_default_colors() == OK;
    for (Style style = 0; style < STYLE_COUNT; style++) {
        const short foreground = styles[style].foreground;
        const short background = styles[style].background;
        init_pair((short)(style + 1),
                  (short)(foreground != USUAL || has_usual ? foreground : COLOR_WHITE),
                  (short)(background != USUAL || has_usual ? background : COLOR_BLACK));
    }
}

static void use_style(Style style)
{
    if (COLOR_PAIRS > STYLE_COUNT)
        attr_set(styles[style].with_colour, (short)(style + 1), NULL);
    else
        attr_set(styles[style].without, 0, NULL);
}

typedef struct {
    wchar_t character;
    int width;
    size_t length; /* in the text */
} Glyph;

static Glyph glyph_at(const char *text)
{
    uint32_t character;
    const size_t length = text_read_character(text, &character);
    const int width = length ? wcwidth((wchar_t)character) : -1;
    return width < 0 ? (Glyph){L'?', 1, length ? length : 1}
                     : (Glyph){(wchar_t)character, width, length};
}

const char *canvas_glyph(const char *fine, const char *plain)
{
    return glyph_at(text_skip_blanks(fine)).character == L'?' ? plain : fine;
}

int canvas_width(const char *text)
{
    int width = 0;
    for (Glyph glyph; *text; text += glyph.length) {
        glyph = glyph_at(text);
        width += glyph.width;
    }
    return width;
}

/* Where the longest start of the text that is no wider than `width` ends. */
static const char *head_end(const char *text, int width)
{
    for (Glyph glyph; *text; text += glyph.length) {
        glyph = glyph_at(text);
        width -= glyph.width;
        if (width < 0)
            break;
    }
    return text;
}

const char *canvas_tail(const char *text, int width)
{
    for (int excess = canvas_width(text) - width; excess > 0 && *text;) {
        const Glyph glyph = glyph_at(text);
        excess -= glyph.width;
        text += glyph.length;
    }
    return text;
}

static void put_glyphs(Pen *pen, const char *text, const char *end)
{
    for (Glyph glyph; text < end; text += glyph.length) {
        glyph = glyph_at(text);
        addnwstr(&glyph.character, 1);
        pen->x += glyph.width;
        pen->room -= glyph.width;
    }
}

void pen_write_within(Pen *pen, int most, Style style, const char *text)
{
    const char *ellipsis = canvas_glyph("…", "~");
    most = lesser(most, pen->room);
    if (most <= 0 || move(pen->y, pen->x) != OK)
        return;
    use_style(style);
    const char *end = head_end(text, most);
    put_glyphs(pen, text, *end ? head_end(text, most - 1) : end);
    if (*end)
        put_glyphs(pen, ellipsis, ellipsis + strlen(ellipsis));
}

void pen_write(Pen *pen, Style style, const char *text)
{
    pen_write_within(pen, pen->room, style, text);
}

Pen pen_split(Pen *pen, int width)
{
    width = lesser(width, pen->room);
    pen->room -= width;
    return (Pen){pen->x + pen->room, pen->y, width};
}

void pen_write_right(Pen *pen, Style style, const char *text)
{
    Pen end = pen_split(pen, canvas_width(text));
    pen_write(&end, style, text);
}

void pen_fill(Pen pen, Style style)
{
    use_style(style);
    for (int at = 0; at < pen.room; at++)
        mvaddch(pen.y, pen.x + at, ' ');
}

void pen_rule(Pen pen)
{
    use_style(STYLE_FRAME);
    mvhline_set(pen.y, pen.x, WACS_HLINE, pen.room);
}

void pen_write_hints(Pen *pen, Style key, Style meaning, const char *const *hints)
{
    for (; *hints && canvas_width(hints[0]) + canvas_width(hints[1]) + 2 <= pen->room; hints += 2) {
        pen_write(pen, meaning, " ");
        pen_write(pen, key, hints[0]);
        pen_write(pen, meaning, " ");
        pen_write(pen, meaning, hints[1]);
        pen_write(pen, meaning, " ");
    }
}

void canvas_divide(int x, int y, int height)
{
    use_style(STYLE_FRAME);
    mvvline_set(y, x, WACS_VLINE, height);
}

void canvas_frame(Box box)
{
    const int right = box.x + box.width - 1;
    const int bottom = box.y + box.height - 1;
    for (int line = 0; line < box.height; line++)
        pen_fill(box_pen(box, line), TONE_PLAIN);
    pen_rule(box_pen(box, 0));
    pen_rule(box_pen(box, box.height - 1));
    canvas_divide(box.x, box.y, box.height);
    canvas_divide(right, box.y, box.height);
    mvadd_wch(box.y, box.x, WACS_ULCORNER);
    mvadd_wch(box.y, right, WACS_URCORNER);
    mvadd_wch(bottom, box.x, WACS_LLCORNER);
    mvadd_wch(bottom, right, WACS_LRCORNER);
}

/* Where to break text that must fit in `width`. It is always past the first character. */
static const char *break_in(const char *text, int width)
{
    const char *end = head_end(text, width);
    const char *first_word = text + strspn(text, " ");
    for (const char *at = end; *end && at > first_word; at--)
        if (*at == ' ')
            return at;
    return end > text || !*text ? end : text + glyph_at(text).length;
}

Page canvas_wrap(const Page *page, Arena *arena, int width)
{
    Page wrapped = {.arena = arena};
    array_each (const PageLine, line, page) {
        const int own = (int)strspn(line->text, " ") + (line->tone == TONE_PLAIN ? 0 : 2);
        const char *at = line->text;
        int indent = 0;
        do {
            const char *end = break_in(at, width - 1 - indent);
            const char *text = string_format(arena, "%*s%.*s", indent, "", (int)(end - at), at);
            array_push(arena, &wrapped, (PageLine){line->tone, text});
            at = end + strspn(end, " ");
            indent = lesser(own, width / 2);
        } while (*at);
    }
    return wrapped;
}

void canvas_page(Box box, const Page *page, uint32_t top)
{
    for (int line = 0; line < box.height && top + (uint32_t)line < page->count; line++) {
        const PageLine *shown = &page->items[top + (uint32_t)line];
        Pen pen = box_pen(box, line);
        pen_write(&pen, shown->tone, shown->text);
    }
    canvas_scrollbar(box, top, page->count);
}

uint32_t canvas_last_top(Box box, uint32_t count)
{
    return count > (uint32_t)box.height ? count - (uint32_t)box.height : 0;
}

void canvas_scrollbar(Box box, uint32_t top, uint32_t count)
{
    const uint32_t last = canvas_last_top(box, count);
    if (last == 0 || box.height == 0)
        return;
    const int length = 1 + (box.height - 1) * box.height / (int)count;
    const int start = (int)((uint64_t)(box.height - length) * top / last);
    canvas_divide(box.x + box.width, box.y, box.height);
    for (int line = start; line < start + length; line++) {
        Pen pen = {box.x + box.width, box.y + line, 1};
        pen_write(&pen, TONE_RULE, canvas_glyph("┃", "#"));
    }
}

uint32_t canvas_follow(Box box, uint32_t top, uint32_t cursor, uint32_t count)
{
    const uint32_t height = (uint32_t)box.height;
    const uint32_t margin = height > 8 ? 2 : 0;
    const uint32_t last = canvas_last_top(box, count);
    if (cursor < top + margin)
        top = cursor > margin ? cursor - margin : 0;
    if (cursor + margin >= top + height)
        top = cursor + margin + 1 - height;
    return top < last ? top : last;
}
