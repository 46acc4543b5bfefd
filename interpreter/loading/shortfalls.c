/*
 * Warns of what has become of a file's lines, so that the few that matter stand out: lost y and m
 * values come first, and lines that are lost for one cause are listed under one warning.
 */
#include "interpreter/loading/warnings.h"
#include "interpreter/reasons/causes.h"
#include "interpreter/reasons/probes.h"
#include "interpreter/reasons/refusal.h"

enum { MOST_KNOCK_ONS = 8 };

typedef struct {
    Reason reason;
    uint32_t leader; /* the line that this one is listed under; itself, if none */
    Reason knock_ons;
    uint32_t size; /* of what it leads, itself included */
} Shortfall;

typedef ARRAY(Shortfall) Shortfalls;

/* The one symbol whose value hides a line, holds it down or excludes it; or NONE. */
static SymbolId blocker_of(const Reason *shortfall)
{
    const Reason *cause = &shortfall->beneath.items[0];
    const bool blocks = cause->kind == REASON_HIDDEN || cause->kind == REASON_LIMITED ||
                        cause->kind == REASON_HELD_DOWN || cause->kind == REASON_EXCLUDED;
    return blocks && cause->grounds.count > 0 ? cause->grounds.items[0].symbol : NONE;
}

static uint32_t leader_of(const Shortfalls *list, uint32_t at)
{
    while (list->items[at].leader != at) {
        list->items[at].leader = list->items[list->items[at].leader].leader;
        at = list->items[at].leader;
    }
    return at;
}

/* A line follows the lost line of its blocker, or else the first line that has the same blocker. */
static void find_leaders(const Explainer *explainer, Shortfalls *list)
{
    uint32_t *line_of = array_of_none(explainer->arena, explainer->rulebase->symbols.count);
    for (uint32_t at = 0; at < list->count; at++)
        line_of[list->items[at].reason.symbol] = at;
    for (uint32_t at = 0; at < list->count; at++) {
        const SymbolId blocker = blocker_of(&list->items[at].reason);
        if (blocker == NONE)
            continue;
        if (line_of[blocker] == NONE)
            line_of[blocker] = at;
        list->items[at].leader = leader_of(list, line_of[blocker]);
    }
}

static void fold(const Explainer *explainer, Shortfalls *list)
{
    find_leaders(explainer, list);
    for (uint32_t at = 0; at < list->count; at++) {
        const Reason *line = &list->items[at].reason;
        Shortfall *leader = &list->items[leader_of(list, at)];
        if (leader == &list->items[at])
            continue;
        leader->size++;
        if (leader->knock_ons.beneath.count == MOST_KNOCK_ONS)
            leader->knock_ons.omitted++;
        else
            array_push(explainer->arena, &leader->knock_ons.beneath,
                       reason_about(REASON_SETTING, line->symbol, line->value, NOWHERE));
    }
}

/* Lines that ask for y or m come first, so they also lead the groups that they are in. */
static Shortfalls list_shortfalls(const Warner *warner, const LoadedFile *file)
{
    Shortfalls list = {0};
    for (int is_on = 1; is_on >= 0; is_on--) {
        array_each (const Line, line, &file->lines) {
            if (line->fate != FATE_LOST || !line_is_answer(line) ||
                (line->value == VALUE_Y || line->value == VALUE_M) != is_on)
                continue;
            const Request offer = line_as_request(line);
            Reason reason = refusal_of_offer(&warner->explainer, &offer);
            reason.place = warner_line(warner, line->position);
            array_push(warner->explainer.arena, &list,
                       (Shortfall){reason, list.count,
                                   reason_about(REASON_KNOCK_ON, NONE, NONE, NOWHERE), 1});
        }
    }
    return list;
}

static void warn_of_lost_answers(Warner *warner, const LoadedFile *file)
{
    Shortfalls list = list_shortfalls(warner, file);
    if (!warner->shows_all && list.count > 1)
        fold(&warner->explainer, &list);
    uint32_t shown = 0;
    uint32_t unshown = 0;
    for (uint32_t at = 0; at < list.count; at++) {
        Shortfall *line = &list.items[at];
        if (line->leader != at)
            continue;
        if (!warner_admits(warner, &shown)) {
            unshown += line->size;
            continue;
        }
        probes_add_behind(&warner->explainer, &line->reason.beneath, PROBES_IN_MESSAGE,
                          &line->reason.beneath);
        warner_add(warner, SEVERITY_WARNING, WARNING_LOST, line->reason);
        if (line->size > 1)
            warner_add(warner, SEVERITY_NOTE, WARNING_LOST, line->knock_ons);
    }
    warner_count_the_rest(warner, WARNING_LOST, MOST_WARNINGS + unshown,
                          "values did not take effect");
}

/* To replace a line of another file is what including is for. */
static void warn_of_lines_set_twice(Warner *warner, const LoadedFile *file)
{
    uint32_t count = 0;
    array_each (const Line, line, &file->lines) {
        const Line *later = line->fate == FATE_OVERRIDDEN ? line->replaced_by : NULL;
        if (!later || later->position.source != line->position.source ||
            !warner_admits(warner, &count))
            continue;
        Reason twice = reason_about(REASON_SET_TWICE, later->symbol, later->value,
                                    warner_line(warner, later->position));
        twice.other = (Assignment){line->symbol, line->value};
        twice.text = string_format(warner->explainer.arena, "%u", line->position.line);
        warner_add(warner, SEVERITY_WARNING, WARNING_SET_TWICE, twice);
    }
    warner_count_the_rest(warner, WARNING_SET_TWICE, count, "names are set twice");
}

static void warn_of_comments(Warner *warner, const LoadedFile *file)
{
    const Explainer *explainer = &warner->explainer;
    const Rulebase *rulebase = explainer->rulebase;
    uint32_t count = 0;
    array_each (const Line, line, &file->lines) {
        if (line->role != ROLE_COMMENT || line->fate != FATE_LOST || !warner_admits(warner, &count))
            continue;
        const Binding *binding = engine_binding(explainer->engine, line->symbol);
        const Value value = engine_value(explainer->engine, line->symbol);
        warner_say(warner, SEVERITY_WARNING, WARNING_COMMENT, warner_line(warner, line->position),
                   "this is only a comment, so %s%s stands; write %s%s=n",
                   !binding || binding->cause == CAUSE_PICK ? "the default " : "",
                   rulebase_setting(explainer->arena, rulebase, line->symbol, value),
                   rulebase_name(rulebase, rulebase->heading.prefix),
                   rulebase_symbol_name(rulebase, line->symbol));
    }
    warner_count_the_rest(warner, WARNING_COMMENT, count, "comments are not answers");
}

/*
 * An edit in place leaves a line for a symbol that is saved. So does an edit of what that follows
 * from, and the two cannot be told apart. Other rules, or another toolchain, explain it otherwise.
 */
static bool may_be_edited(const Warner *warner, const LoadedFile *file, const Line *line)
{
    if (file->has_unknown_names || !engine_is_saved(warner->explainer.engine, line->symbol))
        return false;
    Reasons causes = {0};
    Reasons probes = {0};
    causes_of_value(&warner->explainer, line->symbol, &causes);
    probes_add_behind(&warner->explainer, &causes, PROBES_IN_MESSAGE, &probes);
    return probes.count == 0;
}

static void note_stale_values(Warner *warner, const LoadedFile *file)
{
    const Explainer *explainer = &warner->explainer;
    uint32_t count = 0;
    array_each (const Line, line, &file->lines) {
        if (line->role != ROLE_DERIVED || line->fate != FATE_LOST ||
            !(warner->shows_all || may_be_edited(warner, file, line)) ||
            !warner_admits(warner, &count))
            continue;
        warner_say(
            warner, SEVERITY_NOTE, WARNING_LOST, warner_line(warner, line->position),
            "%s is passed over, as it is not a question; it is %s",
            rulebase_setting(explainer->arena, explainer->rulebase, line->symbol, line->value),
            rulebase_show(explainer->arena, explainer->rulebase, line->symbol,
                          engine_value(explainer->engine, line->symbol)));
    }
    warner_count_the_rest(warner, WARNING_LOST, count, "values are passed over");
}

void warnings_of_fates(Warner *warner, const LoadedFile *file)
{
    warn_of_lines_set_twice(warner, file);
    warn_of_lost_answers(warner, file);
    warn_of_comments(warner, file);
    note_stale_values(warner, file);
}
