/* The dialogue's commands. One table drives both the parser and the list that `h` shows. */
#include "common/text.h"
#include "interpreter/ui/search.h"
#include "interpreter/ui/talk.h"

#include <stdlib.h>
#include <string.h>

typedef struct {
    char letter;
    const char *argument; /* in brackets if it is optional; empty if there is none */
    const char *help;
    void (*run)(Talk *talk, const char *argument);
} Command;

static void list_commands(Talk *talk, const char *argument);

/* The entry that a name means, or the present one. Reports a failure and returns NONE. */
static EntryId entry_meant(Talk *talk, const char *name)
{
    if (!*name && talk->stop == closing_stop(talk))
        talk_say(talk, "No question is being asked; name one.\n");
    if (!*name)
        return talk->stop == closing_stop(talk) ? NONE : stop_entry(talk->stop);
    const EntryId entry = view_find(talk->session, name);
    if (entry == NONE && session_find(talk->session, name, &talk->diagnostics) != NONE)
        talk_say(talk, "%s is in no menu; 'w %s' explains its value.\n", name, name);
    return entry;
}

static void show_help(Talk *talk, const char *name)
{
    const Rulebase *rulebase = talk->session->rulebase;
    const EntryId entry = entry_meant(talk, name);
    if (entry == NONE)
        return;
    const char *help = view_help(rulebase, entry);
    talk_say(talk, "\n");
    for (help = *help ? help : "There is no help for this."; *help; help += *help == '\n') {
        const size_t length = strcspn(help, "\n");
        talk_say(talk, "%s%.*s\n", length ? "  " : "", (int)length, help);
        help += length;
    }
    talk_say(talk, "\n");
}

static SymbolId present_symbol(const Talk *talk, EntryId entry)
{
    const Session *session = talk->session;
    if (!view_is_single_choice(session, entry))
        return rulebase_entry(session->rulebase, entry)->symbol;
    const EntryId picked = view_picked(session, talk->turn, entry);
    return picked == NONE ? NONE : rulebase_entry(session->rulebase, picked)->symbol;
}

static void say_why_hidden(const Talk *talk, EntryId entry)
{
    Reasons reasons = {.arena = talk->turn};
    reasons_for_hiding_entry(talk->session->engine, entry, VALUE_M, &reasons);
    array_each (const Reason, reason, &reasons)
        talk_say(talk, "It is hidden: it %s.\n", reason_with_place(talk->turn, reason));
}

static void show_why(Talk *talk, const char *name)
{
    SymbolId symbol = rulebase_find(talk->session->rulebase, name, strlen(name));
    const EntryId entry = symbol == NONE ? entry_meant(talk, name) : NONE;
    if (entry != NONE)
        symbol = present_symbol(talk, entry);
    Buffer text = {.arena = talk->turn};
    if (symbol != NONE)
        explain_why(&talk->session->explainer, symbol, &text);
    else if (entry != NONE && view_is_shown(talk->session, entry))
        buffer_add(&text, "It is visible, and has no value of its own.\n");
    else if (entry != NONE)
        say_why_hidden(talk, entry);
    talk_say(talk, "%s", buffer_text(&text));
}

static void go_back(Talk *talk, const char *argument)
{
    (void)argument;
    for (Stop stop = talk->stop; stop-- > 0;) {
        if (talk_halts_at(talk, stop)) {
            talk_go_to(talk, stop, false);
            return;
        }
    }
    talk_say(talk, "This is the first question.\n");
}

/* A hidden question is asked all the same: answering it may bring it into view. */
static void go_to(Talk *talk, const char *name)
{
    const Session *session = talk->session;
    const EntryId entry = entry_meant(talk, name);
    if (entry == NONE)
        return;
    const Entry *record = rulebase_entry(session->rulebase, entry);
    const SymbolId symbol = record->symbol;
    const bool is_shown = view_is_shown(session, entry);
    if (symbol != NONE && engine_is_frozen(session->engine, symbol)) {
        talk_say(talk, "%s is frozen at %s.\n", name, view_value(session, talk->turn, symbol));
        return;
    }
    if (symbol != NONE && !(rulebase_symbol(session->rulebase, symbol)->flags & SYMBOL_QUESTION))
        talk_say(talk, "%s is not a question, but an answer here can ask for a value.\n", name);
    say_why_hidden(talk, entry);
    if (symbol != NONE && is_shown && view_can_pick(session, record->parent))
        talk_go_to(talk, stop_at(record->parent) + 1, true);
    else if (symbol != NONE || is_shown)
        talk_go_to(talk, stop_at(entry), symbol != NONE);
}

static void load(Talk *talk, const char *path, bool freeze)
{
    if (strcmp(path, "-") == 0) {
        diagnostics_error(&talk->diagnostics, NOWHERE,
                          "standard input holds this dialogue; name a file");
        return;
    }
    if (session_load(talk->session, path, freeze, &talk->diagnostics) != STATUS_DONE)
        return;
    talk_say(talk, "Loaded %s%s.\n", path, freeze ? ", frozen" : "");
    talk_record_step(talk);
    session_report_offers(talk->session, &talk->diagnostics);
    talk_go_to(talk, talk->stop, false);
}

/* A file name as typed: perhaps in quotes, perhaps starting with ~/. */
static const char *path_from(const Talk *talk, const char *typed)
{
    Arena *arena = talk->session->arena;
    const Strings words = options_split(arena, typed);
    const char *path = words.count == 1 ? words.items[0] : arena_string(arena, typed);
    const char *home = getenv("HOME");
    return home && text_starts_with(typed, "~/") ? string_format(arena, "%s%s", home, path + 1)
                                                 : path;
}

static void load_answers(Talk *talk, const char *typed)
{
    load(talk, path_from(talk, typed), false);
}

static void load_frozen(Talk *talk, const char *typed)
{
    load(talk, path_from(talk, typed), true);
}

static Status save_to(Talk *talk, const Destinations *destinations)
{
    const Status status = session_save(talk->session, destinations, &talk->diagnostics);
    const char *const paths[] = {destinations->defconfig, destinations->macrofile,
                                 destinations->minimal, destinations->json};
    for (size_t at = 0; at < COUNT_OF(paths) && status == STATUS_DONE; at++)
        if (paths[at] && strcmp(paths[at], "-") != 0)
            talk_say(talk, "Saved %s.\n", paths[at]);
    return status;
}

/* Saves where the command line said, or else asks where. An answer that works is kept. */
static Status save_all(Talk *talk)
{
    Destinations destinations = talk->session->destinations;
    if (destinations_are_empty(&destinations)) {
        const char *usual = talk->session->format->usual_name;
        const char *reply;
        if (line_read(talk->turn, string_format(talk->turn, "Save to [%s]: ", usual), &reply) !=
                LINE_READ &&
            talk->is_terminal)
            return STATUS_FAILED;
        destinations.defconfig = *reply ? path_from(talk, reply) : usual;
    }
    const Status status = save_to(talk, &destinations);
    if (status == STATUS_DONE)
        talk->session->destinations = destinations;
    return status;
}

static void save(Talk *talk, const char *typed)
{
    Session *session = talk->session;
    if (!*typed) {
        save_all(talk);
        return;
    }
    const Destinations copy = {.defconfig = path_from(talk, typed)};
    if (save_to(talk, &copy) == STATUS_DONE && destinations_are_empty(&session->destinations))
        session->destinations = copy;
}

/* When saving fails, a person can try elsewhere; a script is told by the status. */
void commands_save_and_exit(Talk *talk)
{
    const Status status = save_all(talk);
    talk->finished = status == STATUS_DONE || !talk->is_terminal;
    if (talk->finished)
        talk->status = status;
    else
        talk_say(talk, "Nothing was saved; 's FILE' saves somewhere else.\n");
}

void commands_quit(Talk *talk)
{
    const char *reply = "n";
    if (session_has_unsaved_changes(talk->session) &&
        line_read(talk->turn, "Quit and lose the unsaved changes? y/n, or s to save first [n]: ",
                  &reply) != LINE_READ)
        return;
    if (!session_has_unsaved_changes(talk->session) || *reply == 'y' || *reply == 'Y')
        talk->finished = true;
    else if (*reply == 's' || *reply == 'x')
        commands_save_and_exit(talk);
}

static void exit_command(Talk *talk, const char *argument)
{
    (void)argument;
    commands_save_and_exit(talk);
}

static void quit_command(Talk *talk, const char *argument)
{
    (void)argument;
    commands_quit(talk);
}

static void undo(Talk *talk, const char *argument)
{
    (void)argument;
    if (!engine_undo(talk->session->engine)) {
        talk_say(talk, "There is nothing to undo.\n");
        return;
    }
    talk_say(talk, "Undone.\n");
    talk_show_side_effects(talk);
    talk_go_to(talk, array_pop(&talk->steps), false);
}

static void show_hit(const Talk *talk, RowId row)
{
    const Session *session = talk->session;
    const Rulebase *rulebase = session->rulebase;
    const EntryId entry = outline_entry(rulebase, row);
    const SymbolId symbol = outline_symbol(rulebase, row);
    const char *prompt = entry == NONE ? "" : view_prompt(rulebase, talk->turn, entry);
    const char *name = entry == NONE || rulebase_entry(rulebase, entry)->kind == ENTRY_SYMBOL
                           ? rulebase_setting(rulebase->arena, rulebase, symbol,
                                              engine_value(session->engine, symbol))
                           : view_name(rulebase, entry);
    talk_say(talk, "  %s%s%s%s\n", name, *name && *prompt ? ": " : "", prompt,
             outline_is_hidden(session, row) ? " (hidden)" : "");
}

static void search(Talk *talk, const char *pattern)
{
    enum { MOST_SHOWN = 40 };
    Indices hits = {0};
    const char *problem =
        search_pattern(search_create(talk->session, talk->turn), talk->turn, pattern, &hits);
    if (problem) {
        diagnostics_error(&talk->diagnostics, NOWHERE, "cannot search for '%s': %s", pattern,
                          problem);
        return;
    }
    for (uint32_t at = 0; at < hits.count && at < MOST_SHOWN; at++)
        show_hit(talk, hits.items[at]);
    if (hits.count > MOST_SHOWN)
        talk_say(talk, "  and %u more\n", hits.count - MOST_SHOWN);
    talk_say(talk, hits.count > 0 ? "'g NAME' goes to one of these.\n" : "Nothing matches.\n");
    const SymbolId asked =
        talk->stop == closing_stop(talk)
            ? NONE
            : rulebase_entry(talk->session->rulebase, stop_entry(talk->stop))->symbol;
    const Type type =
        asked == NONE ? TYPE_BOOL : rulebase_symbol(talk->session->rulebase, asked)->type;
    if (type == TYPE_STRING || type == TYPE_DATA)
        talk_say(talk, "To give that as the answer, quote it: \"/%s\"\n", pattern);
}

static const Command commands[] = {
    {'?', "[NAME]", "show the help for this question, or another", show_help},
    {'w', "[NAME]", "explain why it has its value", show_why},
    {'/', "REGEX", "search names, prompts and help", search},
    {'g', "NAME", "go to a question or a menu", go_to},
    {'p', "", "go back one question", go_back},
    {'u', "", "undo the last answer", undo},
    {'i', "FILE", "load answers", load_answers},
    {'I', "FILE", "load answers and freeze them", load_frozen},
    {'s', "[FILE]", "save, and go on", save},
    {'x', "", "save and exit", exit_command},
    {'q', "", "quit without saving", quit_command},
    {'h', "", "show this list", list_commands},
};

static void list_commands(Talk *talk, const char *argument)
{
    (void)argument;
    talk_say(talk, "\n  Enter      accept the value in brackets\n");
    for (const Command *command = commands; command < commands + COUNT_OF(commands); command++)
        talk_say(talk, command->letter == '/' ? "  %c%-9s %s\n" : "  %c %-8s %s\n", command->letter,
                 command->argument, command->help);
    talk_say(talk, "\n  Quote text that looks like a command, as in \"/dev/ttyS0\" or \"q\".%s\n\n",
             talk->is_terminal ? "\n  Tab completes names and files." : "");
}

bool commands_run(Talk *talk, const char *line)
{
    for (const Command *command = commands; command < commands + COUNT_OF(commands); command++) {
        if (*line != command->letter ||
            (text_is_letter(*line) && line[1] && !text_is_blank(line[1])))
            continue;
        const char *argument = text_skip_blanks(line + 1);
        if (*argument && !*command->argument)
            return false;
        if (!*argument && text_is_letter(*command->argument))
            diagnostics_error(&talk->diagnostics, NOWHERE, "'%c' needs a %s after it",
                              command->letter, command->argument);
        else
            command->run(talk, argument);
        return true;
    }
    return false;
}
