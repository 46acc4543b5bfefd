/* One question of the dialogue: how it is put, and how the reply is read. */
#include "common/text.h"
#include "interpreter/fix.h"
#include "interpreter/ui/talk.h"

#include <stdlib.h>
#include <string.h>
#include <strings.h>

static SymbolId symbol_of(const Talk *talk, EntryId entry)
{
    return rulebase_entry(talk->session->rulebase, entry)->symbol;
}

/* "Prompt (NAME)" */
static const char *title_of(const Talk *talk, EntryId entry)
{
    const Rulebase *rulebase = talk->session->rulebase;
    const char *prompt = view_prompt(rulebase, talk->turn, entry);
    const bool is_symbol = rulebase_entry(rulebase, entry)->kind == ENTRY_SYMBOL;
    return is_symbol ? string_format(talk->turn, "%s (%s)", prompt, view_name(rulebase, entry))
                     : prompt;
}

static bool is_on(const Talk *talk, EntryId member)
{
    return engine_value(talk->session->engine, symbol_of(talk, member)) == VALUE_Y;
}

static void list_members(const Talk *talk, EntryId choice)
{
    const Indices members = view_members(talk->session, talk->turn, choice);
    const int digits = members.count > 99 ? 3 : members.count > 9 ? 2 : 1;
    talk_say(talk, "%s\n", title_of(talk, choice));
    for (uint32_t at = 0; at < members.count; at++) {
        const EntryId member = members.items[at];
        const bool is_frozen = engine_is_frozen(talk->session->engine, symbol_of(talk, member));
        talk_say(talk, "  %c %*u. %s%s%s\n", is_on(talk, member) ? '>' : ' ', digits, at + 1,
                 title_of(talk, member), is_frozen ? " (frozen)" : "",
                 view_is_new(talk->session, member) ? " (NEW)" : "");
    }
}

static void list_labels(const Talk *talk, SymbolId symbol)
{
    const Rulebase *rulebase = talk->session->rulebase;
    const Clauses labels = view_labels(talk->session, symbol);
    array_each (const Clause, label, &labels) {
        const Value value = engine_evaluator(talk->session->engine)->values[label->value];
        talk_say(talk, "  %c %s: %s\n",
                 value == engine_value(talk->session->engine, symbol) ? '>' : ' ',
                 rulebase_show(rulebase->arena, rulebase, symbol, value),
                 rulebase_prose(rulebase, label->text));
    }
}

void question_announce(const Talk *talk)
{
    const EntryId entry = stop_entry(talk->stop);
    if (stop_picks_member(talk->stop))
        list_members(talk, entry);
    else
        list_labels(talk, symbol_of(talk, entry));
}

static const char *member_prompt(const Talk *talk, EntryId choice)
{
    const Indices members = view_members(talk->session, talk->turn, choice);
    const char *present = "";
    for (uint32_t at = 0; at < members.count; at++)
        if (is_on(talk, members.items[at]))
            present = string_format(talk->turn, "%u", at + 1);
    if (members.count == 1)
        return string_format(talk->turn, "Choose 1 [%s]: ", present);
    return string_format(talk->turn, "Choose 1-%u [%s]: ", members.count, present);
}

const char *question_prompt(const Talk *talk)
{
    const Session *session = talk->session;
    const EntryId entry = stop_entry(talk->stop);
    if (stop_picks_member(talk->stop))
        return member_prompt(talk, entry);
    const SymbolId symbol = symbol_of(talk, entry);
    return string_format(talk->turn, "%s %s [%s]%s%s: ", title_of(talk, entry),
                         view_legal_answers(session, talk->turn, symbol),
                         rulebase_show(session->rulebase->arena, session->rulebase, symbol,
                                       engine_value(session->engine, symbol)),
                         engine_is_visible(session->engine, symbol) ? "" : " (hidden)",
                         view_is_new(session, entry) ? " (NEW)" : "");
}

/* The member that a reply means, by its number or its name; or NONE. */
static SymbolId find_member(Talk *talk, const char *reply)
{
    const Rulebase *rulebase = talk->session->rulebase;
    const EntryId choice = stop_entry(talk->stop);
    const Indices members = view_members(talk->session, talk->turn, choice);
    char *end;
    const unsigned long number = strtoul(reply, &end, 10);
    if (!*end && number >= 1 && number <= members.count)
        return symbol_of(talk, members.items[number - 1]);
    const SymbolId named = rulebase_find(rulebase, reply, strlen(reply));
    if (named != NONE && rulebase_choice_of(rulebase, named) == choice)
        return named;
    diagnostics_error(&talk->diagnostics, NOWHERE,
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

static Value read_value(Talk *talk, SymbolId symbol, const char *reply)
{
    const Session *session = talk->session;
    const Clauses labels = view_labels(session, symbol);
    array_each (const Clause, label, &labels)
        if (strcasecmp(reply, rulebase_prose(session->rulebase, label->text)) == 0 &&
            !text_is_digit(*reply))
            return engine_evaluator(session->engine)->values[label->value];
    return session_parse(session, symbol, unquoted(talk->turn, reply), &talk->diagnostics);
}

/* Only a person is asked. In a script, the next line is meant for the next prompt. */
static bool offer_plan(Talk *talk, Request request)
{
    const Plan plan = fix_plan(talk->session, talk->turn, request);
    const bool repeats_refusal = plan.outcome == PLAN_IMPOSSIBLE && plan.lines.count <= 1;
    if (repeats_refusal || (plan.outcome != PLAN_FOUND && !talk->is_terminal))
        return false;
    talk_say(talk, "%s\n", plan.heading);
    array_each (const char *const, line, &plan.lines)
        talk_say(talk, "  %s\n", *line);
    const char *reply;
    return plan.outcome == PLAN_FOUND && talk->is_terminal &&
           line_read(talk->turn, "Apply this plan? y/n [n]: ", &reply) == LINE_READ &&
           (*reply == 'y' || *reply == 'Y') && fix_apply(talk->session, &plan, &talk->diagnostics);
}

static bool give_answer(Talk *talk, Request request)
{
    if (talk->session->fixes)
        return fix_answer(talk->session, request, &talk->diagnostics);
    return session_answer(talk->session, request, &talk->diagnostics) || offer_plan(talk, request);
}

bool question_answer(Talk *talk, const char *reply)
{
    Request request = {.value = VALUE_Y, .stance = STANCE_ANSWER};
    if (stop_picks_member(talk->stop)) {
        request.symbol = find_member(talk, reply);
    } else {
        request.symbol = symbol_of(talk, stop_entry(talk->stop));
        request.value = read_value(talk, request.symbol, reply);
    }
    if (request.symbol == NONE || request.value == NONE || !give_answer(talk, request))
        return false;
    talk_record_step(talk);
    return true;
}
