#include "interpreter/ui/dialogue.h"

#include "interpreter/ui/talk.h"

#include <string.h>

typedef struct {
    Talk talk;
    EntryId *menu_of;  /* by entry: the innermost menu around it */
    EntryId announced; /* the menu whose heading was shown last, or NONE */
    bool *passed_over; /* by stop: the walk went by while there was nothing to ask */
    bool catching_up;  /* asking what later answers have brought into view */
    Buffer refused;    /* the last reply, if it was refused */
    unsigned ends;     /* of input in a row, on a terminal */
} Walk;

static void show_location(Walk *walk, EntryId entry)
{
    const Talk *talk = &walk->talk;
    const Rulebase *rulebase = talk->session->rulebase;
    const EntryId menu = walk->menu_of[entry];
    if (menu == walk->announced)
        return;
    walk->announced = menu;
    const char *around = explain_location(talk->turn, rulebase, menu);
    talk_say(talk, "\n");
    talk_heading(talk, string_format(talk->turn, "== %s%s%s ==", around, *around ? " > " : "",
                                     view_prompt(rulebase, talk->turn, menu)));
}

static void pass_over(Walk *walk, Stop stop)
{
    const Talk *talk = &walk->talk;
    const Session *session = talk->session;
    const EntryId entry = stop_entry(stop);
    if (walk->catching_up)
        return;
    walk->passed_over[stop] = true;
    if (stop == stop_at(entry) && rulebase_entry(session->rulebase, entry)->kind == ENTRY_COMMENT &&
        !session->only_new && view_is_shown(session, entry)) {
        show_location(walk, entry);
        talk_say(talk, "* %s\n", view_prompt(session->rulebase, talk->turn, entry));
    }
}

static Stop first_overlooked(const Walk *walk)
{
    Stop stop = 0;
    while (stop < closing_stop(&walk->talk) &&
           !(walk->passed_over[stop] && talk_halts_at(&walk->talk, stop)))
        stop++;
    return stop;
}

/* Moves on to the next stop that has something to ask, which may be the present one. */
static void find_question(Walk *walk)
{
    Talk *talk = &walk->talk;
    const Stop end = closing_stop(talk);
    if (talk->insists || talk->announced)
        return;
    Stop stop = talk->stop;
    for (; stop < end &&
           !(talk_halts_at(talk, stop) && (!walk->catching_up || walk->passed_over[stop]));
         stop++)
        pass_over(walk, stop);
    if (stop == end) {
        stop = first_overlooked(walk);
        if (stop < end && !walk->catching_up)
            talk_say(talk, "\nLater answers have brought these into view.\n");
        walk->catching_up = stop < end;
    }
    talk->stop = stop;
}

static void announce(Walk *walk)
{
    Talk *talk = &walk->talk;
    if (talk->announced)
        return;
    talk->announced = true;
    if (talk->stop == closing_stop(talk)) {
        walk->announced = NONE;
        talk_say(talk, "\n");
        return;
    }
    walk->passed_over[talk->stop] = false;
    show_location(walk, stop_entry(talk->stop));
    question_announce(talk);
}

static void advance(Walk *walk)
{
    Talk *talk = &walk->talk;
    walk->refused.count = 0;
    if (talk->stop == closing_stop(talk))
        commands_save_and_exit(talk);
    else
        talk_go_to(talk, talk->stop + 1, false);
}

static void take_answer(Walk *walk, const char *reply)
{
    Talk *talk = &walk->talk;
    if (talk->stop == closing_stop(talk) && talk->is_terminal && strcmp(reply, "y") != 0) {
        talk_say(talk, "Enter or x saves and exits, q quits, p goes back, h lists the rest.\n");
        return;
    }
    /* A script that only ever says `y` would never get past a refusal. */
    const bool repeats = !talk->is_terminal && strcmp(reply, buffer_text(&walk->refused)) == 0;
    if (talk->stop == closing_stop(talk) || repeats || question_answer(talk, reply)) {
        advance(walk);
        return;
    }
    walk->refused.count = 0;
    buffer_add(&walk->refused, reply);
}

static void take_turn(Walk *walk)
{
    /* A terminal that has gone away gives nothing but ends of input. */
    enum { MOST_ENDS = 20 };
    Talk *talk = &walk->talk;
    find_question(walk);
    announce(walk);
    const char *prompt =
        talk->stop == closing_stop(talk)
            ? "That was the last question. Save and exit, quit, or go back? x/q/p [x]: "
            : question_prompt(talk);
    const char *line;
    const LineStatus status = line_read(talk->turn, prompt, &line);
    const Stop before = talk->stop;
    walk->ends = status == LINE_END && talk->is_terminal ? walk->ends + 1 : 0;
    if (walk->ends > MOST_ENDS) {
        talk->finished = true;
        talk->status = STATUS_FAILED;
    } else if (status != LINE_READ && talk->is_terminal) {
        commands_quit(talk);
    } else if (!*line) {
        advance(walk);
    } else if (commands_run(talk, line)) {
        walk->catching_up &= talk->stop == before;
        walk->passed_over[talk->stop] |= walk->catching_up && !talk->announced;
    } else {
        take_answer(walk, line);
    }
}

/* The dialogue keeps off standard output when a configuration is to be written there. */
static FILE *choose_output(const Destinations *destinations)
{
    const char *const paths[] = {destinations->defconfig, destinations->macrofile,
                                 destinations->minimal, destinations->json};
    for (size_t at = 0; at < COUNT_OF(paths); at++)
        if (paths[at] && strcmp(paths[at], "-") == 0)
            return stderr;
    return stdout;
}

static EntryId *list_menus(const Session *session)
{
    const Rulebase *rulebase = session->rulebase;
    EntryId *menu_of = arena_new(session->arena, EntryId, rulebase->entries.count);
    for (EntryId entry = 1; entry < rulebase->entries.count; entry++) {
        const EntryId parent = rulebase_entry(rulebase, entry)->parent;
        menu_of[entry] =
            rulebase_entry(rulebase, parent)->kind == ENTRY_MENU ? parent : menu_of[parent];
    }
    return menu_of;
}

Status dialogue_run(Session *session, Diagnostics *diagnostics)
{
    FILE *output = choose_output(&session->destinations);
    Walk walk = {.talk = {.session = session,
                          .turn = session->arena,
                          .output = output,
                          .diagnostics = *diagnostics,
                          .is_terminal = line_open(session->rulebase, output),
                          .colour = diagnostics_wants_colour(output)},
                 .menu_of = list_menus(session),
                 .announced = NONE,
                 .refused.arena = session->arena};
    Talk *talk = &walk.talk;
    walk.passed_over = arena_new(session->arena, bool, closing_stop(talk) + 1);
    talk->diagnostics.program = NULL;
    talk->diagnostics.unlimited = true;

    talk_heading(talk, session->banner);
    talk_say(talk,
             "Enter accepts the value in brackets, ? explains a question, h lists the commands.\n");
    while (!talk->finished) {
        talk->turn = arena_child(session->arena);
        take_turn(&walk);
        arena_free(talk->turn);
    }
    return talk->status;
}
