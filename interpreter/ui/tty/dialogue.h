/*
 * The line-by-line dialogue. It walks the questions depth first (dialogue.c), asks each
 * (question.c), and takes a command in place of any answer (commands.c).
 */
#ifndef INTERPRETER_UI_TTY_DIALOGUE_H
#define INTERPRETER_UI_TTY_DIALOGUE_H

#include "interpreter/session/session.h"

Status dialogue_run(Session *session, Diagnostics *diagnostics);

#endif
