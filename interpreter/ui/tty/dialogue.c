#include "interpreter/ui/tty/dialogue.h"

#include "interpreter/reasons/wording.h"
#include "interpreter/ui/tty/console.h"

#include <string.h>

typedef struct {
    Console console;
    EntryId *menu_of;  /* by entry: the innermost menu around it */
    EntryId announced; /* the menu whose heading was shown last, or NONE */
    bool *passed_over; /* by stop: the walk went by while there was nothing to ask */
    bool catching_up;  /* asking what later answers have brought into view */
    Buffer refused;    /* the last reply, if it was refused */
    unsigned ends;     /* of input in a row, on a terminal */
} Walk;

static void show_location(Walk *walk, EntryId entry)
{
    const Console *console = &walk->console;
    const Rulebase *rulebase = console->session->rulebase;
    const EntryId menu = walk->menu_of[entry];
    if (menu == walk->announced)
        return;
    walk->announced = menu;
    const char *around = wording_location(console->turn, rulebase, menu);
    console_say(console, "\n");
    console_heading(console,
                    string_format(console->turn, "== %s%s%s ==", around, *around ? " > " : "",
                                  menu_prompt(rulebase, console->turn, menu)));
}

static void pass_over(Walk *walk, Stop stop)
{
    const Console *console = &walk->console;
    const Session *session = console->session;
    const EntryId entry = stop_entry(stop);
    if (walk->catching_up)
        return;
    walk->passed_over[stop] = true;
    if (stop == stop_at(entry) && rulebase_entry(session->rulebase, entry)->kind == ENTRY_COMMENT &&
        !session->options.only_new && menu_is_shown(session, entry)) {
        show_location(walk, entry);
        console_say(console, "* %s\n", menu_prompt(session->rulebase, console->turn, entry));
    }
}

static Stop first_overlooked(const Walk *walk)
{
    Stop stop = 0;
    while (stop < closing_stop(&walk->console) &&
           !(walk->passed_over[stop] && console_halts_at(&walk->console, stop)))
        stop++;
    return stop;
}

/* Moves on to the next stop that has something to ask, which may be the present one. */
static void find_question(Walk *walk)
{
    Console *console = &walk->console;
    const Stop end = closing_stop(console);
    if (console->is_forced || console->announced)
        return;
    Stop stop = console->stop;
    for (; stop < end &&
           !(console_halts_at(console, stop) && (!walk->catching_up || walk->passed_over[stop]));
         stop++)
        pass_over(walk, stop);
    if (stop == end) {
        stop = first_overlooked(walk);
        if (stop < end && !walk->catching_up)
            console_say(console, "\nLater answers have brought these into view.\n");
        walk->catching_up = stop < end;
    }
    console->stop = stop;
}

static void announce(Walk *walk)
{
    Console *console = &walk->console;
    if (console->announced)
        return;
    console->announced = true;
    if (console->stop == closing_stop(console)) {
        walk->announced = NONE;
        console_say(console, "\n");
        return;
    }
    walk->passed_over[console->stop] = false;
    show_location(walk, stop_entry(console->stop));
    question_announce(console);
}

static void advance(Walk *walk)
{
    Console *console = &walk->console;
    walk->refused.count = 0;
    if (console->stop == closing_stop(console))
        commands_save_and_exit(console);
    else
        console_go_to(console, console->stop + 1, false);
}

static void take_answer(Walk *walk, const char *reply)
{
    Console *console = &walk->console;
    if (console->stop == closing_stop(console) && console->is_terminal && strcmp(reply, "y") != 0) {
        console_say(console,
                    "Enter or x saves and exits, q quits, p goes back, h lists the rest.\n");
        return;
    }
    /* A script that only ever says `y` would never get past a refusal. */
    const bool repeats = !console->is_terminal && strcmp(reply, buffer_text(&walk->refused)) == 0;
    if (console->stop == closing_stop(console) || repeats || question_answer(console, reply)) {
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
    Console *console = &walk->console;
    find_question(walk);
    announce(walk);
    const char *prompt =
        console->stop == closing_stop(console)
            ? "That was the last question. Save and exit, quit, or go back? x/q/p [x]: "
            : question_prompt(console);
    const char *line;
    const Strings names = question_names(console);
    const LineStatus status = line_read_among(console->turn, prompt, &names, &line);
    const Stop before = console->stop;
    walk->ends = status == LINE_END && console->is_terminal ? walk->ends + 1 : 0;
    if (walk->ends > MOST_ENDS) {
        console->finished = true;
        console->status = STATUS_FAILED;
    } else if (status != LINE_READ && console->is_terminal) {
        commands_quit(console);
    } else if (!*line) {
        advance(walk);
    } else if (commands_run(console, line)) {
        walk->catching_up &= console->stop == before;
        walk->passed_over[console->stop] |= walk->catching_up && !console->announced;
    } else {
        take_answer(walk, line);
    }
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
    /* The dialogue keeps off standard output when a configuration is to be written there. */
    FILE *output = destinations_include_stdout(&session->options.destinations) ? stderr : stdout;
    Walk walk = {.console = {.session = session,
                             .turn = session->arena,
                             .output = output,
                             .diagnostics = *diagnostics,
                             .is_terminal = line_open(session->rulebase, output),
                             .colour = diagnostics_wants_colour(output)},
                 .menu_of = list_menus(session),
                 .announced = NONE,
                 .refused.arena = session->arena};
    Console *console = &walk.console;
    walk.passed_over = arena_new(session->arena, bool, closing_stop(console) + 1);
    console->diagnostics.program = NULL;
    console->diagnostics.unlimited = true;

    console_heading(console, session->options.banner);
    console_say(
        console,
        "Enter accepts the value in brackets, ? explains a question, h lists the commands.\n");
    while (!console->finished) {
        console->turn = arena_child(session->arena);
        take_turn(&walk);
        arena_free(console->turn);
    }
    return console->status;
}
