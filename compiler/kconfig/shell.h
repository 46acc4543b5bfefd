/*
 * Runs the commands of $(shell,...), several at a time and beside parsing.
 *
 * Starting a command gives a placeholder: bytes that cannot occur in a line, which travel through
 * expansion like any text. Whoever needs the real text calls shell_resolve(), which waits for just
 * the commands in it. Commands start in the order of the source, however many run at once.
 */
#ifndef COMPILER_KCONFIG_SHELL_H
#define COMPILER_KCONFIG_SHELL_H

#include "common/diagnostics.h"
#include "compiler/probes.h"

typedef struct Shell Shell;

/* The commands still running when the arena is freed are killed, so call shell_finish(). */
Shell *shell_create(Arena *arena, unsigned at_once, Probes *probes, Diagnostics *diagnostics);

/* Appends the placeholder for the command's output. Returns false if there are too many. */
bool shell_start(Shell *shell, const char *command, Position at, Buffer *out);

bool shell_is_pending(const char *text);

/* The text with its placeholders replaced. It is `text` itself if there are none. */
const char *shell_resolve(Shell *shell, Arena *arena, const char *text);

/* Waits for every command. */
void shell_finish(Shell *shell);

#endif
