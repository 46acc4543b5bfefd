/*
 * Runs the commands of $(shell,...), several at a time and beside parsing.
 *
 * Starting a command gives a placeholder: bytes that cannot occur in a line, which travel through
 * expansion like any text, even into another command. Whoever needs the real text calls
 * shell_resolve(), which waits for just the commands in it. Commands start in the order of the
 * source, however many run at once, and each has a shell of its own.
 */
#ifndef COMPILER_KCONFIG_SHELL_H
#define COMPILER_KCONFIG_SHELL_H

#include "common/diagnostics.h"
#include "compiler/probes.h"

typedef struct Shell Shell;

/*
 * With zero for `at_once`, only commands that cannot affect each other overlap. Those still running
 * when the arena is freed are killed, so call shell_finish().
 */
Shell *shell_create(Arena *arena, unsigned at_once, Probes *probes, Diagnostics *diagnostics);

/* Appends the placeholder for the command's output. Returns false if there are too many. */
bool shell_start(Shell *shell, const char *command, Position at, Buffer *out);

bool shell_is_pending(const char *text);

/* The text with its placeholders replaced. It is `text` itself if there are none. */
const char *shell_resolve(Shell *shell, Arena *arena, const char *text);

/*
 * Adds the numbers of the commands that the text comes from, then of those that their own texts
 * come from, as far as there is room in a list that is meant for people to read.
 */
void shell_trace(const Shell *shell, const char *text, Indices *commands);

/* Says that the commands in the text may be run for the files that they write. */
void shell_expect_effects(Shell *shell, const char *text);

/* Call it before looking for a file. It waits for such commands, and keeps the others going. */
void shell_settle(Shell *shell);

/* Waits for every command. */
void shell_finish(Shell *shell);

/* The text and the output of a command that has finished. */
const char *shell_command(const Shell *shell, uint32_t number);
const char *shell_output(const Shell *shell, uint32_t number);

#endif
