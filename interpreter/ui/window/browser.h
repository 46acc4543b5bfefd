/*
 * Finds URLs in text, and opens them through BROWSER: a list of commands, parted by colons, in
 * which %s stands for the URL. A command is split into words before the URL goes in, and no shell
 * runs.
 */
#ifndef INTERPRETER_UI_WINDOW_BROWSER_H
#define INTERPRETER_UI_WINDOW_BROWSER_H

#include "common/buffer.h"

#include <sys/types.h>

typedef enum { BROWSER_RUNNING, BROWSER_SUCCEEDED, BROWSER_FAILED } BrowserState;

/* The length of the URL that the text starts with, or zero. */
size_t browser_url_length(const char *text);

/* The commands to try, in order. */
Strings browser_commands(Arena *arena);

/* Starts one of them. Returns its process, or zero if it cannot be started. */
pid_t browser_start(Arena *arena, const char *command, const char *url);

/* Does not wait. */
BrowserState browser_state(pid_t process);

#endif
