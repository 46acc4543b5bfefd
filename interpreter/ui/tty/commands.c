/* The dialogue's commands. One table drives both the parser and the list that `h` shows. */
#include "common/text.h"
#include "interpreter/reasons/wording.h"
#include "interpreter/ui/tty/console.h"
#include "interpreter/views/search.h"

#include <stdlib.h>
#include <string.h>

/* Whether a command goes to another question or changes answers, or leaves all that as it is. */
typedef enum { STAYS, MOVES } Motion;

typedef struct {
    char letter;
    Motion motion;
    const char *argument; /* in brackets if it is optional; empty if there is none */
    const char *help;
    void (*run)(Console *console, const char *argument);
} Command;

static void list_commands(Console *console, const char *argument);

/* The entry that a name means, or the present one. Reports a failure and returns NONE. */
static EntryId entry_meant(Console *console, const char *name)
{
    if (!*name && console->stop == closing_stop(console))
        console_say(console, "No question is being asked; name one.\n");
    if (!*name)
        return console->stop == closing_stop(console) ? NONE : stop_entry(console->stop);
    const EntryId entry = menu_find(console->session, name);
    if (entry == NONE && rulebase_find(console->session->rulebase, name, strlen(name)) != NONE)
        console_say(console, "%s is in no menu; 'w %s' explains its value.\n", name, name);
    else if (entry == NONE)
        diagnostics_error(&console->diagnostics, NOWHERE, "%s",
                          session_unknown_name(console->session, console->turn, name));
    return entry;
}

static void show_help(Console *console, const char *name)
{
    const Rulebase *rulebase = console->session->rulebase;
    const EntryId entry = entry_meant(console, name);
    if (entry == NONE)
        return;
    const char *help = menu_help(rulebase, entry);
    console_say(console, "\n");
    for (help = *help ? help : "There is no help for this."; *help; help += *help == '\n') {
        const size_t length = strcspn(help, "\n");
        console_say(console, "%s%.*s\n", length ? "  " : "", (int)length, help);
        help += length;
    }
    console_say(console, "\n");
}

static SymbolId present_symbol(const Console *console, EntryId entry)
{
    const Session *session = console->session;
    if (!menu_is_single_choice(session, entry))
        return rulebase_entry(session->rulebase, entry)->symbol;
    const EntryId picked = menu_picked(session, console->turn, entry);
    return picked == NONE ? NONE : rulebase_entry(session->rulebase, picked)->symbol;
}

static void say_why_hidden(const Console *console, EntryId entry)
{
    const Reasons reasons = session_hiding_causes(console->session, console->turn, entry);
    array_each (const Reason, reason, &reasons)
        console_say(console, "It is hidden: it %s.\n",
                    wording_cited(console->turn, console->session->rulebase, reason));
}

static void show_why(Console *console, const char *name)
{
    SymbolId symbol = rulebase_find(console->session->rulebase, name, strlen(name));
    const EntryId entry = symbol == NONE ? entry_meant(console, name) : NONE;
    if (entry != NONE)
        symbol = present_symbol(console, entry);
    Buffer text = {.arena = console->turn};
    if (symbol != NONE) {
        const Reason explanation = session_explain(console->session, console->turn, symbol);
        wording_explanation(console->session->rulebase, &explanation, &text);
    } else if (entry != NONE && menu_is_shown(console->session, entry)) {
        buffer_add(&text, "It is visible, and has no value of its own.\n");
    } else if (entry != NONE) {
        say_why_hidden(console, entry);
    }
    console_say(console, "%s", buffer_text(&text));
}

static void go_back(Console *console, const char *argument)
{
    (void)argument;
    for (Stop stop = console->stop; stop-- > 0;) {
        if (console_halts_at(console, stop)) {
            console_go_to(console, stop, false);
            return;
        }
    }
    console_say(console, "This is the first question.\n");
}

/* A hidden question is asked all the same: answering it may bring it into view. */
static void go_to(Console *console, const char *name)
{
    const Session *session = console->session;
    const EntryId entry = entry_meant(console, name);
    if (entry == NONE)
        return;
    const Entry *record = rulebase_entry(session->rulebase, entry);
    const SymbolId symbol = record->symbol;
    const bool is_shown = menu_is_shown(session, entry);
    if (symbol != NONE && engine_is_frozen(session->engine, symbol)) {
        console_say(console, "%s is frozen at %s.\n", name,
                    menu_value(session, console->turn, symbol));
        return;
    }
    if (symbol != NONE && !(rulebase_symbol(session->rulebase, symbol)->flags & SYMBOL_QUESTION))
        console_say(console, "%s is not a question, but an answer here can ask for a value.\n",
                    name);
    say_why_hidden(console, entry);
    if (symbol != NONE && is_shown && menu_can_pick(session, record->parent))
        console_go_to(console, stop_at(record->parent) + 1, true);
    else if (symbol != NONE || is_shown)
        console_go_to(console, stop_at(entry), symbol != NONE);
}

static void load(Console *console, const char *path, bool freeze)
{
    const Report *report = session_load(console->session, path, freeze, console->stop);
    if (report->outcome == OUTCOME_DONE) {
        console_say(console, "Loaded %s%s.\n", path, freeze ? ", frozen" : "");
        console_go_to(console, console->stop, false);
    }
    console_show(console, report);
}

/* A file name as typed: perhaps in quotes, perhaps starting with ~/. */
static const char *path_from(const Console *console, const char *typed)
{
    Arena *arena = console->turn;
    const Strings words = options_split(arena, typed);
    const char *path = words.count == 1 ? words.items[0] : arena_string(arena, typed);
    const char *home = getenv("HOME");
    return home && text_starts_with(typed, "~/") ? string_format(arena, "%s%s", home, path + 1)
                                                 : path;
}

static void load_answers(Console *console, const char *typed)
{
    load(console, path_from(console, typed), false);
}

static void load_frozen(Console *console, const char *typed)
{
    load(console, path_from(console, typed), true);
}

static Status save_to(Console *console, const char *path, SaveKind kind)
{
    const Report *report = session_save(console->session, path, kind);
    console_show(console, report);
    return report_status(report);
}

/* Saves where the command line said, or else asks where. */
static Status save_all(Console *console, SaveKind kind)
{
    if (!destinations_are_empty(&console->session->options.destinations))
        return save_to(console, NULL, kind);
    const char *usual = session_usual_file(console->session);
    const char *prompt = string_format(console->turn, "Save to [%s]: ", usual);
    const char *reply;
    if (line_read(console->turn, prompt, &reply) != LINE_READ && console->is_terminal)
        return STATUS_FAILED;
    return save_to(console, *reply ? path_from(console, reply) : usual, kind);
}

static void save(Console *console, const char *typed)
{
    if (*typed)
        save_to(console, path_from(console, typed), SAVE_COPY);
    else
        save_all(console, SAVE_AND_GO_ON);
}

/* When saving fails, a person can try elsewhere; a script is told by the status. */
void commands_save_and_exit(Console *console)
{
    const Status status = save_all(console, SAVE_AND_END);
    console->finished = status == STATUS_DONE || !console->is_terminal;
    if (console->finished)
        console->status = status;
    else
        console_say(console, "Nothing was saved; 's FILE' saves somewhere else.\n");
}

void commands_quit(Console *console)
{
    const char *reply = "y";
    /* A script cannot be expected to answer a question that its own answers did not raise. */
    const Session *session = console->session;
    if ((console->is_terminal ? session_needs_saving(session, console->turn)
                              : session_has_unsaved_changes(session)) &&
        line_read(console->turn, "Quit and lose the unsaved changes? y/n, or s to save first [n]: ",
                  &reply) != LINE_READ)
        return;
    if (*reply == 'y' || *reply == 'Y')
        console->finished = true;
    else if (*reply == 's' || *reply == 'x')
        commands_save_and_exit(console);
}

static void exit_command(Console *console, const char *argument)
{
    (void)argument;
    commands_save_and_exit(console);
}

static void quit_command(Console *console, const char *argument)
{
    (void)argument;
    commands_quit(console);
}

static void undo(Console *console, const char *argument)
{
    (void)argument;
    if (!session_can_undo(console->session)) {
        console_say(console, "There is nothing to undo.\n");
        return;
    }
    const Report *report = session_undo(console->session);
    if (report->outcome == OUTCOME_DONE) {
        console_say(console, "Undone.\n");
        console_go_to(console, report->step.where, false);
    }
    console_show(console, report);
}

static void reset(Console *console, const char *name)
{
    const EntryId entry = entry_meant(console, name);
    const SymbolId symbol = entry == NONE ? NONE : present_symbol(console, entry);
    if (entry != NONE && symbol == NONE)
        console_say(console, "This has no answer to reset.\n");
    if (symbol != NONE &&
        console_show(console, session_reset(console->session, symbol, console->stop)))
        console_go_to(console, console->stop, false);
}

static void show_hit(const Console *console, RowId row)
{
    const Session *session = console->session;
    const Rulebase *rulebase = session->rulebase;
    const EntryId entry = outline_entry(rulebase, row);
    const SymbolId symbol = outline_symbol(rulebase, row);
    const char *prompt = entry == NONE ? "" : menu_prompt(rulebase, console->turn, entry);
    const char *name = entry == NONE || rulebase_entry(rulebase, entry)->kind == ENTRY_SYMBOL
                           ? rulebase_setting(console->turn, rulebase, symbol,
                                              engine_value(session->engine, symbol))
                           : menu_name(rulebase, entry);
    console_say(console, "  %s%s%s%s\n", name, *name && *prompt ? ": " : "", prompt,
                outline_is_hidden(session, row) ? " (hidden)" : "");
}

static void search(Console *console, const char *pattern)
{
    enum { MOST_SHOWN = 40 };
    Indices hits = {0};
    const char *problem = search_pattern(console->session, console->turn, pattern, &hits);
    if (problem) {
        diagnostics_error(&console->diagnostics, NOWHERE, "cannot search for '%s': %s", pattern,
                          problem);
        return;
    }
    for (uint32_t at = 0; at < hits.count && at < MOST_SHOWN; at++)
        show_hit(console, hits.items[at]);
    if (hits.count > MOST_SHOWN)
        console_say(console, "  and %u more\n", hits.count - MOST_SHOWN);
    console_say(console,
                hits.count > 0 ? "'g NAME' goes to one of these.\n" : "Nothing matches.\n");
    const SymbolId asked =
        console->stop == closing_stop(console)
            ? NONE
            : rulebase_entry(console->session->rulebase, stop_entry(console->stop))->symbol;
    const Type type =
        asked == NONE ? TYPE_BOOL : rulebase_symbol(console->session->rulebase, asked)->type;
    if (type == TYPE_STRING || type == TYPE_DATA)
        console_say(console, "To give that as the answer, quote it: \"/%s\"\n", pattern);
}

static const Command commands[] = {
    {'?', STAYS, "[NAME]", "show the help for this question, or another", show_help},
    {'w', STAYS, "[NAME]", "explain why it has its value", show_why},
    {'/', STAYS, "REGEX", "search names, prompts and help", search},
    {'g', MOVES, "NAME", "go to a question or a menu", go_to},
    {'p', MOVES, "", "go back one question", go_back},
    {'u', MOVES, "", "undo the last answer", undo},
    {'d', MOVES, "[NAME]", "forget the answer, so that the default applies", reset},
    {'i', MOVES, "FILE", "load answers", load_answers},
    {'I', MOVES, "FILE", "load answers and freeze them", load_frozen},
    {'s', STAYS, "[FILE]", "save, and go on", save},
    {'x', STAYS, "", "save and exit", exit_command},
    {'q', STAYS, "", "quit without saving", quit_command},
    {'h', STAYS, "", "show this list", list_commands},
};

static void list_commands(Console *console, const char *argument)
{
    (void)argument;
    console_say(console, "\n  Enter      accept the value in brackets\n");
    for (const Command *command = commands; command < commands + COUNT_OF(commands); command++)
        console_say(console, command->letter == '/' ? "  %c%-9s %s\n" : "  %c %-8s %s\n",
                    command->letter, command->argument, command->help);
    console_say(console,
                "\n  Quote text that looks like a command, as in \"/dev/ttyS0\" or \"q\".%s\n\n",
                console->is_terminal ? "\n  Tab completes names and files." : "");
}

/* An old name gives way to the symbol's present one, and that is said. */
static const char *present_name(const Console *console, const char *name)
{
    const Rulebase *rulebase = console->session->rulebase;
    const Rename *rename = rulebase_find_rename(rulebase, name, strlen(name));
    if (!rename)
        return name;
    console_say(console, "%s.\n", rulebase_describe_rename(console->turn, rulebase, rename));
    return rulebase_symbol_name(rulebase, rename->symbol);
}

/* The command that a line is, or NULL. */
static const Command *find_command(const char *line)
{
    if (text_is_letter(*line) && line[1] && !text_is_blank(line[1]))
        return NULL;
    for (const Command *command = commands; command < commands + COUNT_OF(commands); command++)
        if (*line == command->letter && (*command->argument || !*text_skip_blanks(line + 1)))
            return command;
    return NULL;
}

bool commands_run(Console *console, const char *line)
{
    const Command *command = find_command(line);
    if (!command)
        return false;
    const char *argument = text_skip_blanks(line + 1);
    if (strstr(command->argument, "NAME"))
        argument = present_name(console, argument);
    if (!*argument && text_is_letter(*command->argument))
        diagnostics_error(&console->diagnostics, NOWHERE, "'%c' needs a %s after it",
                          command->letter, command->argument);
    else
        command->run(console, argument);
    return true;
}

bool commands_run_aside(Console *console, const char *line)
{
    const Command *command = find_command(line);
    return command && command->motion == STAYS && commands_run(console, line);
}
