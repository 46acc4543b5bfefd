/* What a row of the outline looks like just now, and which answers it invites. */
#ifndef INTERPRETER_VIEWS_ROW_H
#define INTERPRETER_VIEWS_ROW_H

#include "interpreter/session/outline.h"

typedef enum {
    CONTROL_MENU,
    CONTROL_COMMENT,
    CONTROL_CHOICE,   /* one of its options is picked */
    CONTROL_RADIO,    /* a member of such a choice */
    CONTROL_BOOL,     /* n or y */
    CONTROL_TRIT,     /* n, m or y */
    CONTROL_ENUM,     /* one of its options, which are named numbers */
    CONTROL_TEXT,     /* a number or a string, which is typed */
    CONTROL_OPTIONAL, /* the same, and it can be switched off */
    CONTROL_COUNT,
} Control;

/* A row has the first mark that applies. */
typedef enum { MARK_NONE, MARK_FROZEN, MARK_DEDUCED, MARK_NEW, MARK_HIDDEN } RowMark;

/* The word for a mark; empty for none. */
const char *row_mark_word(RowMark mark);

/* Text made fit for one line of a screen: with no line break, tab or control character. */
const char *row_one_line(Arena *arena, const char *text);

/* The strings are each one such line. */
typedef struct {
    RowId id;
    SymbolId symbol; /* or NONE */
    RowId member;    /* that a choice has picked, or NONE */
    Control control;
    Value state; /* the position of its switch: a trit */
    const char *prompt;
    const char *name;
    const char *value;
    RowMark mark;
    bool is_hidden;
    bool is_fixed; /* no other answer is open */
} Row;

Row row_describe(const Session *session, Arena *arena, RowId id);

/* The symbol whose value the row shows: for a choice, its member. May be NONE. */
SymbolId row_subject(const Session *session, const Row *row);

/* The prompt alone, or the name if there is none. That of the top is the banner. */
const char *row_prompt(const Session *session, Arena *arena, RowId id);

/* Whether the row is a visible question that the loaded files lacked. */
bool row_is_new(const Session *session, RowId id);

static inline bool row_has_switch(const Row *row)
{
    return row->control == CONTROL_RADIO || row->control == CONTROL_BOOL ||
           row->control == CONTROL_TRIT || row->control == CONTROL_OPTIONAL;
}

/* One of the answers that a choice or an enum offers. */
typedef struct {
    const char *label;
    RowId row; /* the member, or the enum itself */
    Value value;
    bool is_current;
} RowOption;

typedef ARRAY(RowOption) RowOptions;

RowOptions row_options(const Session *session, Arena *arena, const Row *row);

/* Whether the rules, as they stand, leave that position of a row's switch open. */
bool row_can_be(const Session *session, const Row *row, Value state);

/* The next position of a row's switch. One that is stuck gets a position that will be refused. */
Value row_next_state(const Session *session, const Row *row);

/* The answer that puts a row's switch in a position. */
Reply row_switch_reply(const Session *session, const Row *row, Value state);

/* The value exactly as it would be typed, for an editor to start from. */
const char *row_text(const Session *session, const Row *row);

#endif
