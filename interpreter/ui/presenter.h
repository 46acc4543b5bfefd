/*
 * What the full screen and the window share: each passes a user's action to the session through
 * here, and gets the session's report back as a page. They differ only in drawing and in input.
 *
 * Each action replaces `report` with its account of what happened: the side effects, or why
 * nothing changed.
 */
#ifndef INTERPRETER_UI_PRESENTER_H
#define INTERPRETER_UI_PRESENTER_H

#include "interpreter/ui/page.h"
#include "interpreter/views/review.h"
#include "interpreter/views/search.h"

typedef struct {
    Session *session;
    Outline outline;
    Page report;
} Presenter;

/* The first report is of `messages`, which were given before there was a screen to show them. */
Presenter *presenter_create(Session *session, const Messages *messages);

/* The ways to answer: with a position of the row's switch, an option, or typed text. */
Outcome presenter_switch(Presenter *presenter, const Row *row, Value state);
Outcome presenter_pick(Presenter *presenter, const RowOption *option);
Outcome presenter_type(Presenter *presenter, const Row *row, const char *text);

/* Forgets the answer to a row, or to its choice. */
Outcome presenter_reset(Presenter *presenter, const Row *row);

/* The search for a plan can take a moment. These are the words to show meanwhile. */
const char *presenter_plan_notice(const Presenter *presenter, Arena *arena);
Outcome presenter_find_plan(Presenter *presenter);
Outcome presenter_next_plan(Presenter *presenter);
Outcome presenter_apply_plan(Presenter *presenter);

/* Each returns the row where the step was taken, or NONE. */
RowId presenter_undo(Presenter *presenter);
RowId presenter_redo(Presenter *presenter);

Outcome presenter_load(Presenter *presenter, const char *path, bool freeze);

/* See session_save(). */
Outcome presenter_save(Presenter *presenter, const char *path, bool is_last);

/* Leaves the report of the last save on standard error, where it outlasts the front end. */
void presenter_print_report(const Presenter *presenter);

void presenter_show_suppressed(Presenter *presenter, bool show);

#endif
