/* What the parts of the line-by-line dialogue share. */
#ifndef INTERPRETER_UI_TALK_H
#define INTERPRETER_UI_TALK_H

#include "interpreter/ui/line.h"
#include "interpreter/ui/view.h"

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
    bool insists;   /* ask at this stop even if it is hidden or not new */
    bool announced; /* what goes before the prompt at this stop has been shown */
    Indices steps;  /* for each step that can be undone, the stop where it was taken */
    bool finished;
    Status status;
} Talk;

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

static inline Stop closing_stop(const Talk *talk)
{
    return stop_at(talk->session->rulebase->entries.count);
}

/* talk.c */

/* Prints, with control characters spelt out. */
void talk_say(const Talk *talk, const char *format, ...) PRINTF_LIKE(2, 3);
void talk_heading(const Talk *talk, const char *text);

/* After the engine has taken a step: notes where, and shows its side effects. */
void talk_record_step(Talk *talk);
void talk_show_side_effects(const Talk *talk);

void talk_go_to(Talk *talk, Stop stop, bool insists);

/* Whether the walk halts at a stop. */
bool talk_halts_at(const Talk *talk, Stop stop);

/* question.c */

/* What goes before the prompt at the present stop, and the prompt itself. */
void question_announce(const Talk *talk);
const char *question_prompt(const Talk *talk);

/* Takes a reply that is not a command. Returns whether it was accepted. */
bool question_answer(Talk *talk, const char *reply);

/* commands.c */

/* Runs the line if it is a command, and returns whether it was. */
bool commands_run(Talk *talk, const char *line);
void commands_save_and_exit(Talk *talk);
void commands_quit(Talk *talk);

#endif
