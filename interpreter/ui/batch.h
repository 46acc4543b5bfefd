/*
 * Batch mode: a session's reports as diagnostics, its explanations on standard output, and saving.
 */
#ifndef INTERPRETER_UI_BATCH_H
#define INTERPRETER_UI_BATCH_H

#include "interpreter/session/session.h"

void batch_print_event(const Session *session, const Event *event, Diagnostics *diagnostics);

/* Prints every event but that a file was saved, and returns the exit status. */
Status batch_print(const Session *session, const Report *report, Diagnostics *diagnostics);

/* Prints the menu map if `lists`, and then an explanation of each name. */
Status batch_inquire(Session *session, bool lists, const Strings *names, Diagnostics *diagnostics);

/* Saves, or says that there is nowhere to. */
Status batch_save(Session *session, Diagnostics *diagnostics);

#endif
