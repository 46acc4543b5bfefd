#include "interpreter/session/shortfalls.h"

#include "interpreter/reasons/probes.h"
#include "interpreter/reasons/refusal.h"
#include "interpreter/session/call.h"

enum { MOST_KNOCK_ONS = 8 };

bool shortfalls_admit(const Session *session, uint32_t *count)
{
    return ++*count <= MOST_WARNINGS || session->options.verbose;
}

void shortfalls_note_the_rest(Session *session, uint32_t count, const char *what)
{
    if (count > MOST_WARNINGS && !session->options.verbose)
        call_message(session, SEVERITY_NOTE, NOWHERE, "%u more %s; -v lists them all",
                     count - MOST_WARNINGS, what);
}

Position shortfalls_line(const Session *session, Position position)
{
    return source_position_named(session->state->scratch, position.source->name, position.line);
}

typedef struct {
    Reason reason;
    uint32_t leader; /* the line that this one is listed under; itself, if none */
    Reason knock_ons;
    uint32_t size; /* of what it leads, itself included */
} Shortfall;

typedef ARRAY(Shortfall) Shortfalls;

/* The one symbol whose value hides a line or holds it down; or NONE. */
static SymbolId blocker_of(const Reason *shortfall)
{
    const Reason *cause = &shortfall->beneath.items[0];
    const bool blocks = cause->kind == REASON_HIDDEN || cause->kind == REASON_LIMITED ||
                        cause->kind == REASON_HELD_DOWN;
    return blocks && cause->grounds.count > 0 ? cause->grounds.items[0].symbol : NONE;
}

/* A line follows the lost line of its blocker, or else the first line that has the same blocker. */
static void find_leaders(const Session *session, Shortfalls *list)
{
    uint32_t *line_of = array_of_none(session->state->scratch, session->rulebase->symbols.count);
    for (uint32_t at = 0; at < list->count; at++)
        line_of[list->items[at].reason.symbol] = at;
    for (uint32_t at = 0; at < list->count; at++) {
        const SymbolId blocker = blocker_of(&list->items[at].reason);
        if (blocker == NONE)
            continue;
        if (line_of[blocker] == NONE)
            line_of[blocker] = at;
        uint32_t leader = line_of[blocker];
        while (list->items[leader].leader != leader)
            leader = list->items[leader].leader = list->items[list->items[leader].leader].leader;
        list->items[at].leader = leader;
    }
}

static void fold(Session *session, Shortfalls *list)
{
    find_leaders(session, list);
    for (uint32_t at = 0; at < list->count; at++) {
        const Reason *line = &list->items[at].reason;
        Shortfall *leader = &list->items[at];
        while (leader != &list->items[leader->leader])
            leader = &list->items[leader->leader];
        if (leader == &list->items[at])
            continue;
        leader->size++;
        if (leader->knock_ons.beneath.count == MOST_KNOCK_ONS)
            leader->knock_ons.omitted++;
        else
            array_push(session->state->scratch, &leader->knock_ons.beneath,
                       reason_about(REASON_SETTING, line->symbol, line->value, NOWHERE));
    }
}

/* Lines that ask for y or m come first, so they also lead the groups that they are in. */
static Shortfalls list_shortfalls(Session *session, const Requests *lost)
{
    const Explainer explainer = call_explainer(session);
    Shortfalls list = {0};
    for (int is_on = 1; is_on >= 0; is_on--) {
        array_each (const Request, line, lost) {
            if ((line->value == VALUE_Y || line->value == VALUE_M) != is_on)
                continue;
            Reason reason = refusal_of_offer(&explainer, line);
            reason.place = shortfalls_line(session, line->origin);
            array_push(explainer.arena, &list,
                       (Shortfall){reason, list.count,
                                   reason_about(REASON_KNOCK_ON, NONE, NONE, NOWHERE), 1});
        }
    }
    return list;
}

void shortfalls_report(Session *session, const Requests *lost)
{
    Shortfalls list = list_shortfalls(session, lost);
    if (!session->options.verbose && list.count > 1)
        fold(session, &list);
    const Explainer explainer = call_explainer(session);
    uint32_t shown = 0;
    uint32_t unshown = 0;
    for (uint32_t at = 0; at < list.count; at++) {
        Shortfall *line = &list.items[at];
        if (line->leader != at)
            continue;
        if (!shortfalls_admit(session, &shown)) {
            unshown += line->size;
            continue;
        }
        probes_add_behind(&explainer, &line->reason.beneath, PROBES_IN_MESSAGE,
                          &line->reason.beneath);
        call_report(session, SEVERITY_WARNING, line->reason);
        if (line->size > 1)
            call_report(session, SEVERITY_NOTE, line->knock_ons);
    }
    shortfalls_note_the_rest(session, MOST_WARNINGS + unshown, "values did not take effect");
}
