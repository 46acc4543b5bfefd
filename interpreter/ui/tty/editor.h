/*
 * What the module "editor" provides: lines typed on a terminal, through GNU readline, with history
 * and completion. It is a module so that a run that asks nothing need not load readline.
 */
#ifndef INTERPRETER_UI_TTY_EDITOR_H
#define INTERPRETER_UI_TTY_EDITOR_H

#include "interpreter/ui/tty/line.h"

typedef struct {
    void (*open)(const Rulebase *rulebase, FILE *output);
    LineStatus (*read)(const char *prompt, const Strings *answers, Buffer *line);
} Editor;

#endif
