#include "interpreter/session/bad_lines.h"

#include "interpreter/reasons/unknown_name.h"
#include "interpreter/session/call.h"
#include "interpreter/session/shortfalls.h"

/*
 * Names that were to be on come first. Looking for a near name is slow, so only a few get one.
 * Where the rules use a name is left to --why, as it would unpack the details for every old file.
 */
static void report_unknown_names(Session *session, const Items *items)
{
    const Severity severity = session->options.expects_unknown ? SEVERITY_NOTE : SEVERITY_WARNING;
    uint32_t count = 0;
    for (int is_on = 1; is_on >= 0; is_on--) {
        array_each (const Item, item, items) {
            if (item->kind != ITEM_UNKNOWN || (item->value != VALUE_N) != is_on ||
                !shortfalls_admit(session, &count))
                continue;
            const Position at = shortfalls_line(session, item->position);
            if (count <= MOST_WARNINGS)
                call_message(session, severity, at, "%s",
                             unknown_name_message(session->rulebase, session->state->scratch,
                                                  item->text, NULL));
            else
                call_message(session, severity, at, "there is no symbol '%s'", item->text);
        }
    }
    shortfalls_note_the_rest(session, count, "names are unknown");
}

static void report_line(Session *session, const Item *item, bool freeze)
{
    const Severity severity = freeze ? SEVERITY_ERROR : SEVERITY_WARNING;
    if (item->kind == ITEM_MALFORMED)
        call_message(session, severity, item->position, "%s%s", item->text,
                     freeze ? "" : "; the line is left out");
    else if (item->kind == ITEM_UNFIT)
        call_message(session, severity, item->position, "this value of %s is %s: %s",
                     rulebase_symbol_name(session->rulebase, item->symbol),
                     freeze ? "refused" : "left out", item->text);
    else
        call_message(session, item->kind == ITEM_NOTE ? SEVERITY_NOTE : SEVERITY_WARNING,
                     item->position, "%s", item->text);
}

Outcome bad_lines_report(Session *session, const Items *items, bool freeze)
{
    uint32_t counts[ITEM_DERIVED + 1] = {0};
    array_each (const Item, item, items)
        counts[ITEM_MALFORMED] += item->kind == ITEM_MALFORMED;
    if (counts[ITEM_MALFORMED] > 0 && counts[ITEM_MALFORMED] == items->count) {
        call_message(session, SEVERITY_ERROR, items->items[0].position,
                     "this is not a saved configuration: %s", items->items[0].text);
        return OUTCOME_FAILED;
    }
    static const char *const sorts[COUNT_OF(counts)] = {
        [ITEM_UNFIT] = "values are of the wrong kind",
        [ITEM_MALFORMED] = "lines cannot be read",
        [ITEM_WARNING] = "lines are doubtful",
        [ITEM_NOTE] = "lines were read in a special way"};
    counts[ITEM_MALFORMED] = 0;
    array_each (const Item, item, items)
        if (item->kind < COUNT_OF(sorts) && sorts[item->kind] &&
            shortfalls_admit(session, &counts[item->kind]))
            report_line(session, item, freeze);
    for (size_t kind = 0; kind < COUNT_OF(sorts); kind++)
        shortfalls_note_the_rest(session, counts[kind], sorts[kind]);
    report_unknown_names(session, items);
    return !freeze                      ? OUTCOME_DONE
           : counts[ITEM_MALFORMED] > 0 ? OUTCOME_FAILED
           : counts[ITEM_UNFIT] > 0     ? OUTCOME_REFUSED
                                        : OUTCOME_DONE;
}
