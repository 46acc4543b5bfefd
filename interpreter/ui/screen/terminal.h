/*
 * Takes the terminal over and reads keys from it. It is given back as it was found however the
 * program ends: normally, for lack of memory, or by a signal that can be caught.
 */
#ifndef INTERPRETER_UI_SCREEN_TERMINAL_H
#define INTERPRETER_UI_SCREEN_TERMINAL_H

#include "common/arena.h"

#include <curses.h>

enum { LEAST_COLUMNS = 40, LEAST_LINES = 10 };

/* A character, or one of the keys below, which lie beyond Unicode. */
typedef uint32_t Key;

#define CONTROL(letter) ((Key)(letter) % 32)

enum {
    PRESS_TAB = '\t',
    PRESS_ENTER = '\r',
    PRESS_ESCAPE = 27,
    PRESS_NOTHING = 0x110000, /* a resize, or a key that has no meaning here */
    PRESS_HANG_UP,            /* the terminal has gone */
    PRESS_UP,
    PRESS_DOWN,
    PRESS_LEFT,
    PRESS_RIGHT,
    PRESS_PAGE_UP,
    PRESS_PAGE_DOWN,
    PRESS_HOME,
    PRESS_END,
    PRESS_BACKSPACE,
    PRESS_DELETE,
    PRESS_F1,
    PRESS_WHEEL_UP,
    PRESS_WHEEL_DOWN,
    PRESS_CLICK,
};

typedef struct {
    Key key;
    int x; /* of the mouse */
    int y;
} KeyPress;

/* Holds the terminal until `arena` is freed. Returns NULL, or why it cannot show a full screen. */
const char *terminal_open(Arena *arena);

/* Shows what has been drawn and waits for a key. Ctrl-Z and Ctrl-L are dealt with here. */
KeyPress terminal_read(void);

/* Goes back to the ordinary screen, until the next read. */
void terminal_leave(void);

static inline bool key_is_printable(Key key)
{
    return key >= ' ' && key < PRESS_NOTHING && !(key >= 0x7f && key < 0xa0);
}

/* Where a key that moves leads from `at`, among `count` places of which `page` show; or NONE. */
uint32_t key_target(Key key, uint32_t at, uint32_t count, int page);

#endif
