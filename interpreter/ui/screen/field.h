/* A line of text being edited, with the keys of a shell. */
#ifndef INTERPRETER_UI_SCREEN_FIELD_H
#define INTERPRETER_UI_SCREEN_FIELD_H

#include "interpreter/ui/screen/canvas.h"
#include "interpreter/ui/screen/terminal.h"

typedef struct {
    Buffer text;
    uint32_t cursor;  /* in bytes */
    bool is_selected; /* the text is a suggestion, which typing replaces */
    bool is_path;     /* Tab completes it */
} Field;

/* A field that starts with its text selected. */
Field field_create(Arena *arena, const char *text);

/* Returns whether the key was one for editing. */
bool field_edit(Field *field, Key key);

/* Draws the part around the cursor, and leaves the terminal's cursor there. */
void field_draw(Field *field, Arena *arena, Pen pen);

/* The text as the name of a file: `~/` is the home folder. */
const char *field_path(Field *field);

#endif
