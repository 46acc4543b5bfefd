#include "interpreter/loading/warnings.h"

#include "interpreter/reasons/unknown_name.h"

void warner_add(Warner *warner, Severity severity, WarningKind kind, Reason reason)
{
    reason.warning = kind;
    array_push(warner->explainer.arena, &warner->events, (Event){severity, reason});
}

void warner_say(Warner *warner, Severity severity, WarningKind kind, Position at,
                const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    const Reason message = reason_message(warner->explainer.arena, at, format, arguments);
    va_end(arguments);
    warner_add(warner, severity, kind, message);
}

bool warner_admits(const Warner *warner, uint32_t *count)
{
    return ++*count <= MOST_WARNINGS || warner->shows_all;
}

void warner_count_the_rest(Warner *warner, WarningKind kind, uint32_t count, const char *what)
{
    if (count > MOST_WARNINGS && !warner->shows_all)
        warner_say(warner, SEVERITY_NOTE, kind, NOWHERE, "%u more %s; -v lists them all",
                   count - MOST_WARNINGS, what);
}

Position warner_line(const Warner *warner, Position position)
{
    return source_position_named(warner->explainer.arena, position.source->name, position.line);
}

/*
 * Names that were to be on come first. Looking for a near name is slow, so only a few get one.
 * Where the rules use a name is left to --why, as it would unpack the details for every old file.
 */
static void warn_of_unknown_names(Warner *warner, const Items *items, Severity severity)
{
    const Explainer *explainer = &warner->explainer;
    uint32_t count = 0;
    for (int is_on = 1; is_on >= 0; is_on--) {
        array_each (const Item, item, items) {
            if (item->kind != ITEM_UNKNOWN || (item->value != VALUE_N) != is_on ||
                !warner_admits(warner, &count))
                continue;
            const Position at = warner_line(warner, item->position);
            if (count <= MOST_WARNINGS)
                warner_say(
                    warner, severity, WARNING_UNKNOWN_NAME, at, "%s",
                    unknown_name_message(explainer->rulebase, explainer->arena, item->text, NULL));
            else
                warner_say(warner, severity, WARNING_UNKNOWN_NAME, at, "there is no symbol '%s'",
                           item->text);
        }
    }
    warner_count_the_rest(warner, WARNING_UNKNOWN_NAME, count, "names are unknown");
}

static const struct {
    WarningKind kind;
    const char *in_plural;
} remarks[ITEM_KIND_COUNT] = {
    [ITEM_UNFIT] = {WARNING_WRONG_TYPE, "values are of the wrong kind"},
    [ITEM_MALFORMED] = {WARNING_MALFORMED, "lines cannot be read"},
    [ITEM_WARNING] = {WARNING_DOUBTFUL, "lines are doubtful"},
    [ITEM_NOTE] = {WARNING_NONE, "lines were read in a special way"},
    [ITEM_RENAMED] = {WARNING_NONE, "lines have old names"},
};

/* An error has no kind, as it cannot be ignored. */
static void warn_of_item(Warner *warner, const Item *item, bool is_frozen)
{
    const WarningKind kind = remarks[item->kind].kind;
    const char *text = item->text;
    if (item->kind == ITEM_UNFIT)
        text = string_format(warner->explainer.arena, "this value of %s is %s: %s",
                             rulebase_symbol_name(warner->explainer.rulebase, item->symbol),
                             is_frozen ? "refused" : "left out", text);
    if (is_frozen && (item->kind == ITEM_UNFIT || item->kind == ITEM_MALFORMED))
        warner_say(warner, SEVERITY_ERROR, WARNING_NONE, item->position, "%s", text);
    else
        warner_say(warner, kind == WARNING_NONE ? SEVERITY_NOTE : SEVERITY_WARNING, kind,
                   item->position, "%s%s", text,
                   item->kind == ITEM_MALFORMED ? "; the line is left out" : "");
}

void warnings_of_reading(Warner *warner, const Items *items, bool is_frozen,
                         Severity of_unknown_names)
{
    uint32_t counts[ITEM_KIND_COUNT] = {0};
    array_each (const Item, item, items)
        if (remarks[item->kind].in_plural && warner_admits(warner, &counts[item->kind]))
            warn_of_item(warner, item, is_frozen);
    for (ItemKind kind = 0; kind < ITEM_KIND_COUNT; kind++)
        warner_count_the_rest(warner, remarks[kind].kind, counts[kind], remarks[kind].in_plural);
    warn_of_unknown_names(warner, items, of_unknown_names);
}
