/*
 * The desk: all that the full screen and the window do to a session, and what they say about it.
 * They differ only in how they draw and in how they take input.
 *
 * Each action replaces `report` with its account of what happened: the side effects, or why
 * nothing changed.
 */
#ifndef INTERPRETER_UI_DESK_H
#define INTERPRETER_UI_DESK_H

#include "interpreter/fix.h"
#include "interpreter/ui/page.h"
#include "interpreter/ui/row.h"
#include "interpreter/ui/search.h"

typedef enum {
    OUTCOME_DONE,
    OUTCOME_FAILED,
    OUTCOME_BLOCKED, /* the answer is refused or hidden; desk_find_plan() looks for a way */
    OUTCOME_PLANNED, /* the report shows a plan, which desk_apply_plan() carries out */
    OUTCOME_COUNT,
} Outcome;

/* A step that can be undone. */
typedef struct {
    const char *text;
    RowId row; /* where it was taken, or NONE */
} Deed;

typedef struct {
    Session *session;
    Outline outline;
    Page report;
    bool is_strict; /* warnings are errors */

    Search *search;      /* NULL until it is needed */
    Value *original;     /* by symbol: its value as loaded at the start */
    ARRAY(Deed) history; /* one for each of the engine's steps, undone ones included */
    RowId asked;         /* the row of the latest answer */
    Request request;     /* that answer */
    Plan plan;
} Desk;

/* The first report is of `messages`, which loading gave before there was a screen to show them. */
Desk *desk_create(Session *session, const char *messages, bool is_strict);

/* Does the work that the first help or search would wait for. Call it once something is drawn. */
void desk_warm_up(Desk *desk);

/* The ways to answer: with a position of the row's switch, an option, or typed text. */
Outcome desk_switch(Desk *desk, const Row *row, Value state);
Outcome desk_pick(Desk *desk, const RowOption *option);
Outcome desk_type(Desk *desk, const Row *row, const char *text);

/* The search can take a moment. These are the words to show meanwhile. */
const char *desk_plan_notice(const Desk *desk, Arena *arena);
Outcome desk_find_plan(Desk *desk);
Outcome desk_apply_plan(Desk *desk);

/* Each returns the row where the step was taken, or NONE. */
RowId desk_undo(Desk *desk);
RowId desk_redo(Desk *desk);

Outcome desk_load(Desk *desk, const char *path, bool freeze);

/*
 * Saves to the session's destinations. A `path` that is not NULL becomes that of the configuration
 * if all goes well. Standard output can be written only once, so only by the last save.
 */
Outcome desk_save(Desk *desk, const char *path, bool is_last);

/* The file to suggest for loading or saving. */
const char *desk_usual_file(const Desk *desk);

/* Leaves the report of the last save on standard error, where it outlasts the front end. */
void desk_print_report(const Desk *desk);

void desk_show_suppressed(Desk *desk, bool show);

Indices desk_search(Desk *desk, Arena *arena, const char *query);

/* The symbols that have changed since the start; the questions that the loaded files lacked. */
Indices desk_changes(const Desk *desk, Arena *arena);
Indices desk_novelties(const Desk *desk, Arena *arena);

/* The value that the subject of a row had at the start, or NULL if it still has. */
const char *desk_original(const Desk *desk, Arena *arena, const Row *row);

#endif
