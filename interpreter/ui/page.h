/*
 * Text for a pane or a dialog: lines, each with a tone that a front end turns into a colour or a
 * font. The lines hold no tabs and no control characters, whatever they were made from.
 */
#ifndef INTERPRETER_UI_PAGE_H
#define INTERPRETER_UI_PAGE_H

#include "common/diagnostics.h"

typedef enum {
    TONE_PLAIN,
    TONE_HEADING,
    TONE_FAINT,
    TONE_RULE,      /* cites rules and symbols, as do all the tones below */
    TONE_IDLE_RULE, /* one that is not in force */
    TONE_SUCCESS,
    TONE_WARNING,
    TONE_ERROR,
    TONE_COUNT,
} Tone;

typedef struct {
    Tone tone;
    const char *text;
} PageLine;

/* `Page page = {.arena = arena};` is empty. */
typedef struct {
    Arena *arena;
    PageLine *items;
    uint32_t count;
    uint32_t capacity;
} Page;

/* Adds a line for each line of the text. */
void page_add(Page *page, Tone tone, const char *format, ...) PRINTF_LIKE(3, 4);

/* Adds help, with each running paragraph as one line, so that it wraps well at any width. */
void page_add_prose(Page *page, const char *text);

void page_append(Page *page, const Page *other);

/* Adds an empty line, unless the page is empty or ends in one. */
void page_add_gap(Page *page);

/* Adds messages, with each severity as a tone and each place at the end. */
void page_add_messages(Page *page, const Messages *messages);

#endif
