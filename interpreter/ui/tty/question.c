/* One question of the dialogue: how it is put, and how the reply is read. */
#include "common/text.h"
#include "interpreter/reasons/wording.h"
#include "interpreter/ui/tty/console.h"

#include <stdlib.h>
#include <string.h>
#include <strings.h>

static SymbolId symbol_of(const Console *console, EntryId entry)
{
    return rulebase_entry(console->session->rulebase, entry)->symbol;
}

/* "Prompt (NAME)" */
static const char *title_of(const Console *console, EntryId entry)
{
    const Rulebase *rulebase = console->session->rulebase;
    const char *prompt = menu_prompt(rulebase, console->turn, entry);
    const bool is_symbol = rulebase_entry(rulebase, entry)->kind == ENTRY_SYMBOL;
    return is_symbol ? string_format(console->turn, "%s (%s)", prompt, menu_name(rulebase, entry))
                     : prompt;
}

static bool is_on(const Console *console, EntryId member)
{
    return engine_value(console->session->engine, symbol_of(console, member)) == VALUE_Y;
}

static void list_members(const Console *console, EntryId choice)
{
    const Indices members = menu_members(console->session, console->turn, choice);
    const int digits = members.count > 99 ? 3 : members.count > 9 ? 2 : 1;
    console_say(console, "%s\n", title_of(console, choice));
    for (uint32_t at = 0; at < members.count; at++) {
        const EntryId member = members.items[at];
        const bool is_frozen =
            engine_is_frozen(console->session->engine, symbol_of(console, member));
        console_say(console, "  %c %*u. %s%s%s\n", is_on(console, member) ? '>' : ' ', digits,
                    at + 1, title_of(console, member), is_frozen ? " (frozen)" : "",
                    menu_is_new(console->session, member) ? " (NEW)" : "");
    }
}

static void list_labels(const Console *console, SymbolId symbol)
{
    const Rulebase *rulebase = console->session->rulebase;
    const Clauses labels = menu_labels(console->session, symbol);
    array_each (const Clause, label, &labels) {
        const Value value = engine_evaluator(console->session->engine)->values[label->value];
        console_say(console, "  %c %s: %s\n",
                    value == engine_value(console->session->engine, symbol) ? '>' : ' ',
                    rulebase_show(console->turn, rulebase, symbol, value),
                    rulebase_prose(rulebase, label->text));
    }
}

void question_announce(const Console *console)
{
    const EntryId entry = stop_entry(console->stop);
    if (stop_picks_member(console->stop))
        list_members(console, entry);
    else
        list_labels(console, symbol_of(console, entry));
}

static const char *member_prompt(const Console *console, EntryId choice)
{
    const Indices members = menu_members(console->session, console->turn, choice);
    const char *present = "";
    for (uint32_t at = 0; at < members.count; at++)
        if (is_on(console, members.items[at]))
            present = string_format(console->turn, "%u", at + 1);
    if (members.count == 1)
        return string_format(console->turn, "Choose 1 [%s]: ", present);
    return string_format(console->turn, "Choose 1-%u [%s]: ", members.count, present);
}

const char *question_prompt(const Console *console)
{
    const Session *session = console->session;
    const EntryId entry = stop_entry(console->stop);
    if (stop_picks_member(console->stop))
        return member_prompt(console, entry);
    const SymbolId symbol = symbol_of(console, entry);
    return string_format(console->turn, "%s %s [%s]%s%s: ", title_of(console, entry),
                         menu_legal_answers(session, console->turn, symbol),
                         rulebase_show(console->turn, session->rulebase, symbol,
                                       engine_value(session->engine, symbol)),
                         engine_is_visible(session->engine, symbol) ? "" : " (hidden)",
                         menu_is_new(session, entry) ? " (NEW)" : "");
}

Strings question_names(const Console *console)
{
    Strings names = {0};
    if (!stop_picks_member(console->stop))
        return names;
    const Indices members =
        menu_members(console->session, console->turn, stop_entry(console->stop));
    array_each (const EntryId, member, &members)
        array_push(console->turn, &names, menu_name(console->session->rulebase, *member));
    return names;
}

/* The member that a reply means, by its number or its name; or NONE. */
static SymbolId find_member(Console *console, const char *reply)
{
    const Rulebase *rulebase = console->session->rulebase;
    const EntryId choice = stop_entry(console->stop);
    const Indices members = menu_members(console->session, console->turn, choice);
    char *end;
    const unsigned long number = strtoul(reply, &end, 10);
    if (!*end && number >= 1 && number <= members.count)
        return symbol_of(console, members.items[number - 1]);
    const Rename *rename = rulebase_find_rename(rulebase, reply, strlen(reply));
    const SymbolId named = rename && !rename->is_inverted
                               ? rename->symbol
                               : rulebase_find(rulebase, reply, strlen(reply));
    if (named != NONE && rulebase_choice_of(rulebase, named) == choice)
        return named;
    diagnostics_error(&console->diagnostics, NOWHERE,
                      "answer with a number from 1 to %u, or h for help", members.count);
    return NONE;
}

static const char *unquoted(Arena *arena, const char *reply)
{
    const size_t length = strlen(reply);
    const bool is_quoted =
        length >= 2 && (*reply == '"' || *reply == '\'') && reply[length - 1] == *reply;
    return is_quoted ? arena_copy(arena, reply + 1, length - 2) : reply;
}

/* An enum takes the name of a value as well as the number. */
static Reply read_reply(const Console *console, SymbolId symbol, const char *typed)
{
    const Session *session = console->session;
    const Clauses labels = menu_labels(session, symbol);
    array_each (const Clause, label, &labels)
        if (strcasecmp(typed, rulebase_prose(session->rulebase, label->text)) == 0 &&
            !text_is_digit(*typed))
            return (Reply){symbol, .value = engine_node_value(session->engine, label->value)};
    return (Reply){symbol, .text = unquoted(console->turn, typed)};
}

/* The plan is on the screen already, so only its effects are shown. */
static bool apply_plan(Console *console)
{
    const Report *report = session_apply_plan(console->session);
    array_each (const Event, event, &report->events)
        if (event->reason.kind != REASON_PLAN)
            console_show_event(console, event);
    return report->outcome == OUTCOME_DONE;
}

/* Returns whether there is a plan. After the last comes the first again. */
static bool show_next_plan(Console *console)
{
    const Report *report = session_plan(console->session);
    if (report->outcome == OUTCOME_FAILED)
        return console_show(console, report);
    const Reason *plan = &array_last(&report->events).reason;
    const bool is_found = report->outcome == OUTCOME_PLANNED;
    const bool repeats_refusal = plan->kind == REASON_PLAN_IMPOSSIBLE && plan->beneath.count <= 1;
    if (repeats_refusal || (!is_found && !console->is_terminal))
        return false;
    console_say(console, "%s\n", wording_phrase(console->turn, console->session->rulebase, plan));
    console_list(console, "  ", plan);
    return plan->kind == REASON_PLANS_EXHAUSTED ? show_next_plan(console) : is_found;
}

typedef enum { DECISION_APPLY, DECISION_DECLINE, DECISION_ANOTHER } Decision;

/* Asks until there is a decision, and meanwhile runs the commands that help to make one. */
static Decision ask_about_plan(Console *console)
{
    static const struct {
        const char *word;
        Decision decision;
    } words[] = {{"y", DECISION_APPLY},    {"yes", DECISION_APPLY}, {"n", DECISION_DECLINE},
                 {"no", DECISION_DECLINE}, {"", DECISION_DECLINE},  {"+", DECISION_ANOTHER}};
    console_say(console, "Answer + to see another plan.\n");
    while (!console->finished) {
        const char *typed;
        if (line_read(console->turn, "Apply this plan? y/n [n]: ", &typed) != LINE_READ)
            break;
        for (size_t at = 0; at < COUNT_OF(words); at++)
            if (strcasecmp(typed, words[at].word) == 0)
                return words[at].decision;
        if (!commands_run_aside(console, typed))
            console_say(console, "First answer y or n, or + to see another plan.\n");
    }
    return DECISION_DECLINE;
}

/* Only a person is asked. In a script, the next line is meant for the next prompt. */
static bool offer_plan(Console *console)
{
    while (show_next_plan(console) && console->is_terminal) {
        const Decision decision = ask_about_plan(console);
        if (decision != DECISION_ANOTHER)
            return decision == DECISION_APPLY && apply_plan(console);
    }
    return false;
}

bool question_answer(Console *console, const char *typed)
{
    Reply reply = stop_picks_member(console->stop)
                      ? (Reply){find_member(console, typed), .value = VALUE_Y}
                      : read_reply(console, symbol_of(console, stop_entry(console->stop)), typed);
    if (reply.symbol == NONE)
        return false;
    reply.where = console->stop;
    const Report *report = session_answer(console->session, reply);
    return console_show(console, report) ||
           (report->outcome == OUTCOME_BLOCKED && offer_plan(console));
}
