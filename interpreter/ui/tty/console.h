/* The state and the output of the line-by-line dialogue, which its parts share. */
#ifndef INTERPRETER_UI_TTY_CONSOLE_H
#define INTERPRETER_UI_TTY_CONSOLE_H

#include "interpreter/ui/tty/line.h"
#include "interpreter/views/menu.h"

/*
 * Each entry has two stops: its own question, and then, for a choice, which member. The stop
 * after the last entry's is the closing prompt.
 */
typedef uint32_t Stop;

typedef struct {
    Session *session;
    Arena *turn; /* for what one prompt and its reply need */
    FILE *output;
    Diagnostics diagnostics;
    bool is_terminal;
    bool colour;

    Stop stop;
    bool is_forced; /* ask at this stop even if it is hidden or not new */
    bool announced; /* what goes before the prompt at this stop has been shown */
    bool finished;
    Status status;
} Console;

static inline Stop stop_at(EntryId entry)
{
    return 2 * entry;
}

static inline EntryId stop_entry(Stop stop)
{
    return stop / 2;
}

static inline bool stop_picks_member(Stop stop)
{
    return stop % 2 == 1;
}

static inline Stop closing_stop(const Console *console)
{
    return stop_at(console->session->rulebase->entries.count);
}

/* console.c */

/* Prints, with control characters spelt out. */
void console_say(const Console *console, const char *format, ...) PRINTF_LIKE(2, 3);
void console_heading(const Console *console, const char *text);

/* A line for each reason beneath one. */
void console_list(const Console *console, const char *lead, const Reason *reason);

/* Shows a report's events. Returns whether the call did what it was asked. */
void console_show_event(Console *console, const Event *event);
bool console_show(Console *console, const Report *report);

void console_go_to(Console *console, Stop stop, bool is_forced);

/* Whether the walk halts at a stop. */
bool console_halts_at(const Console *console, Stop stop);

/* question.c */

/* What goes before the prompt at the present stop, and the prompt itself. */
void question_announce(const Console *console);
const char *question_prompt(const Console *console);

/* The names that the present stop takes as answers: a choice's members, or none. */
Strings question_names(const Console *console);

/* Takes a reply that is not a command. Returns whether it was accepted. */
bool question_answer(Console *console, const char *typed);

/* commands.c */

/* Runs the line if it is a command, and returns whether it was. */
bool commands_run(Console *console, const char *line);

/* The same while a question waits, so only if the command neither moves on nor changes an answer.
 */
bool commands_run_aside(Console *console, const char *line);

void commands_save_and_exit(Console *console);
void commands_quit(Console *console);

#endif
