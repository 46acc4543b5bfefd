#include "interpreter/ui/screen/field.h"

#include "common/text.h"
#include "interpreter/views/row.h"

#include <glob.h>
#include <stdlib.h>
#include <string.h>

Field field_create(Arena *arena, const char *text)
{
    Field field = {.text.arena = arena, .is_selected = true};
    buffer_add(&field.text, text);
    field.cursor = field.text.count;
    return field;
}

static bool is_inside_character(const char *text, uint32_t at)
{
    return (text[at] & 0xc0) == 0x80;
}

static uint32_t character_before(const char *text, uint32_t at)
{
    while (at > 0 && is_inside_character(text, --at))
        continue;
    return at;
}

static uint32_t character_after(const char *text, uint32_t at)
{
    while (text[at] && is_inside_character(text, ++at))
        continue;
    return at;
}

static uint32_t word_before(const char *text, uint32_t at)
{
    while (at > 0 && strchr(" /", text[at - 1]))
        at--;
    while (at > 0 && !strchr(" /", text[at - 1]))
        at--;
    return at;
}

static void replace(Field *field, uint32_t from, uint32_t to, const char *text)
{
    const size_t length = strlen(text);
    const uint32_t rest = field->text.count - to;
    array_reserve(field->text.arena, &field->text, length);
    memmove(field->text.items + from + length, field->text.items + to, rest);
    memcpy(field->text.items + from, text,
           length); /* NOLINT(bugprone-not-null-terminated-result) */
    field->cursor = from + (uint32_t)length;
    field->text.count = field->cursor + rest;
}

static void insert(Field *field, Key key)
{
    Buffer character = {.arena = field->text.arena};
    text_add_character(&character, key);
    if (field->is_selected)
        replace(field, 0, field->text.count, "");
    replace(field, field->cursor, field->cursor, buffer_text(&character));
}

const char *field_path(Field *field)
{
    const char *text = buffer_text(&field->text);
    const char *home = getenv("HOME");
    const bool is_home = home && text_starts_with(text, "~/");
    return string_format(field->text.arena, "%s%s", is_home ? home : "", text + is_home);
}

static void release_matches(void *matches)
{
    globfree(matches);
}

/* Extends the text as far as all the files that start with it agree. */
static void complete(Field *field)
{
    Arena *scratch = arena_child(field->text.arena);
    Buffer pattern = {.arena = scratch};
    for (const char *at = field_path(field); *at; at++)
        buffer_format(&pattern, "%s%c", strchr("*?[\\", *at) ? "\\" : "", *at);
    buffer_put(&pattern, '*');
    glob_t *matches = arena_new(scratch, glob_t, 1);
    if (glob(buffer_text(&pattern), GLOB_MARK, NULL, matches) == 0) {
        arena_defer(scratch, release_matches, matches);
        const char *first = matches->gl_pathv[0];
        uint32_t shared = (uint32_t)strlen(first);
        for (size_t at = 1; at < matches->gl_pathc; at++)
            while (strncmp(first, matches->gl_pathv[at], shared) != 0)
                shared = character_before(first, shared);
        replace(field, 0, field->text.count, arena_copy(scratch, first, shared));
    }
    arena_free(scratch);
}

bool field_edit(Field *field, Key key)
{
    const char *text = buffer_text(&field->text);
    const uint32_t at = field->cursor;
    if (key_is_printable(key))
        insert(field, key);
    else if (key == PRESS_LEFT)
        field->cursor = character_before(text, at);
    else if (key == PRESS_RIGHT)
        field->cursor = character_after(text, at);
    else if (key == PRESS_HOME || key == CONTROL('A'))
        field->cursor = 0;
    else if (key == PRESS_END || key == CONTROL('E'))
        field->cursor = field->text.count;
    else if (key == PRESS_BACKSPACE)
        replace(field, character_before(text, at), at, "");
    else if (key == PRESS_DELETE || key == CONTROL('D'))
        replace(field, at, character_after(text, at), "");
    else if (key == CONTROL('W'))
        replace(field, word_before(text, at), at, "");
    else if (key == CONTROL('U'))
        replace(field, 0, at, "");
    else if (key == CONTROL('K'))
        replace(field, at, field->text.count, "");
    else if (key == PRESS_TAB && field->is_path)
        complete(field);
    else
        return false;
    field->is_selected = false;
    return true;
}

void field_draw(Field *field, Arena *arena, Pen pen)
{
    const char *text = buffer_text(&field->text);
    const char *before = row_one_line(arena, arena_copy(arena, text, field->cursor));
    const char *after = row_one_line(arena, text + field->cursor);
    const Style style = field->is_selected ? STYLE_CURSOR : TONE_HEADING;
    pen_write(&pen, style, canvas_tail(before, pen.room - (*after ? pen.room / 4 : 1)));
    const int x = pen.x;
    pen_write(&pen, style, after);
    move(pen.y, x);
}
