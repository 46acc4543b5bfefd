/*
 * Starts the front end that was asked for. The window and the full screen are modules, so their
 * libraries are loaded only on demand. One that cannot start says why and gives way to the next
 * simpler one: the window to the full screen, and that to the line-by-line dialogue.
 */
#ifndef INTERPRETER_UI_FRONT_END_H
#define INTERPRETER_UI_FRONT_END_H

#include "interpreter/ui/presenter.h"

typedef enum { MODE_UNSAID, MODE_TTY, MODE_SCREEN, MODE_WINDOW, MODE_BATCH } Mode;

/* What such a module exports. */
typedef struct {
    /* Runs until the user leaves and sets `status`; or returns why it cannot start. */
    const char *(*run)(Presenter *presenter, Status *status);
} FrontEnd;

/* `messages` are those that loading printed, which a screen or a window would cover. */
Status front_end_run(Session *session, Mode mode, Messages *messages, Diagnostics *diagnostics);

#endif
