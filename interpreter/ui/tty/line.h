/*
 * Reads the dialogue's input a line at a time: on a terminal through editor.h; from anything
 * else plainly, echoing it so that the output reads as a dialogue.
 */
#ifndef INTERPRETER_UI_TTY_LINE_H
#define INTERPRETER_UI_TTY_LINE_H

#include "common/model/rulebase.h"

#include <stdio.h>

typedef enum {
    LINE_READ,
    LINE_END,         /* Ctrl-D, or the end of piped input */
    LINE_INTERRUPTED, /* Ctrl-C on a terminal */
} LineStatus;

/* Returns whether the input is a terminal. The rulebase supplies the names to complete. */
bool line_open(const Rulebase *rulebase, FILE *output);

/* Shows a prompt and reads a line, without the blanks around it. */
LineStatus line_read(Arena *arena, const char *prompt, const char **line);

/* The same, where the answer is one of some names, which Tab then completes. */
LineStatus line_read_among(Arena *arena, const char *prompt, const Strings *answers,
                           const char **line);

#endif
