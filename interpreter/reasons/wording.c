#include "interpreter/reasons/wording.h"

#include "interpreter/reasons/phrases.h"
#include "interpreter/reasons/template.h"

static const char *with_place(Arena *arena, const char *text, Position at)
{
    return at.source ? string_format(arena, "%s (%s:%u)", text, at.source->name, at.line) : text;
}

static const char *setting_of(Arena *arena, const Rulebase *rulebase, const Reason *reason)
{
    return rulebase_setting(arena, rulebase, reason->symbol, reason->value);
}

static const char *with_grounds(Arena *arena, const Rulebase *rulebase, const char *text,
                                const Reason *reason)
{
    return string_format(arena, "%s%s", text,
                         template_fill(arena, rulebase, "{, with %g}", reason));
}

static const char *shortfall_phrase(Arena *arena, const Rulebase *rulebase, const Reason *reason)
{
    const Reason *cause = &reason->beneath.items[0];
    return string_format(
        arena, "%s%s %s", template_fill(arena, rulebase, template_of(reason), reason),
        cause->kind == REASON_DROPPED ? "," : ":",
        with_grounds(arena, rulebase, wording_cited(arena, rulebase, cause), cause));
}

static const char *witness_phrase(Arena *arena, const Rulebase *rulebase, const Reason *reason)
{
    Buffer text = {.arena = arena};
    buffer_add(&text, "these answers lead to it:");
    array_each (const Reason, answer, &reason->beneath)
        buffer_format(&text, " %s", setting_of(arena, rulebase, answer));
    return buffer_text(&text);
}

const char *wording_phrase(Arena *arena, const Rulebase *rulebase, const Reason *reason)
{
    if (reason->kind == REASON_SHORTFALL)
        return shortfall_phrase(arena, rulebase, reason);
    if (reason->kind == REASON_WITNESS && reason->beneath.count > 0)
        return witness_phrase(arena, rulebase, reason);
    const char *phrase = template_fill(arena, rulebase, template_of(reason), reason);
    return reason->is_frozen ? string_format(arena, "frozen, %s", phrase) : phrase;
}

const char *wording_cited(Arena *arena, const Rulebase *rulebase, const Reason *reason)
{
    return with_place(arena, wording_phrase(arena, rulebase, reason), reason->place);
}

const char *wording_cause(Arena *arena, const Rulebase *rulebase, const Reason *reason)
{
    return string_format(arena, "%s: %s", setting_of(arena, rulebase, reason),
                         wording_cited(arena, rulebase, reason));
}

Strings wording_list(Arena *arena, const Rulebase *rulebase, const Reason *reason)
{
    Strings lines = {0};
    array_each (const Reason, item, &reason->beneath)
        array_push(arena, &lines,
                   (reason->kind == REASON_SIDE_EFFECTS ? wording_cause
                                                        : wording_cited)(arena, rulebase, item));
    if (reason->omitted > 0)
        array_push(arena, &lines,
                   string_format(arena, "and %u more; -v lists them all", reason->omitted));
    return lines;
}

/* Messages */

typedef struct {
    Arena *arena;
    const Rulebase *rulebase;
    Messages messages;
} MessageList;

static void add_message(MessageList *list, Severity severity, Position at, const char *text)
{
    array_push(list->arena, &list->messages, (Message){severity, at, text});
}

static void add_phrase(MessageList *list, Severity severity, const Reason *reason)
{
    add_message(list, severity, reason->place, wording_phrase(list->arena, list->rulebase, reason));
}

static void add_lines(MessageList *list, const char *indent, const Reason *reason)
{
    const Strings lines = wording_list(list->arena, list->rulebase, reason);
    array_each (const char *const, line, &lines)
        add_message(list, SEVERITY_NOTE, NOWHERE,
                    string_format(list->arena, "%s%s", indent, *line));
}

static void add_causes(MessageList *list, const Reason *conflict)
{
    Arena *arena = list->arena;
    array_each (const Reason, cause, &conflict->beneath) {
        const char *text = wording_phrase(arena, list->rulebase, cause);
        if (cause->symbol != NONE)
            text = string_format(arena, "%s: %s", setting_of(arena, list->rulebase, cause),
                                 with_grounds(arena, list->rulebase, text, cause));
        add_message(list, SEVERITY_NOTE, cause->place, text);
    }
}

/* That the one setting which is refused cannot take effect needs no saying. */
static void add_conflicts(MessageList *list, const Reason *refusal)
{
    array_each (const Reason, conflict, &refusal->beneath) {
        if (conflict->kind != REASON_INEFFECTIVE || refusal->symbol == NONE)
            add_phrase(list, SEVERITY_NOTE, conflict);
        add_causes(list, conflict);
    }
    if (refusal->omitted > 0)
        add_message(
            list, SEVERITY_NOTE, NOWHERE,
            string_format(list->arena, "and there are %u more conflicts", refusal->omitted));
}

Messages wording_messages(Arena *arena, const Rulebase *rulebase, const Reason *reason,
                          Severity severity)
{
    MessageList list = {arena, .rulebase = rulebase};
    if (reason->kind != REASON_SIDE_EFFECTS)
        add_phrase(&list, severity, reason);
    switch (reason->kind) {
    case REASON_SIDE_EFFECTS:
        add_lines(&list, "", reason);
        break;
    case REASON_PLAN:
    case REASON_PLAN_IMPOSSIBLE:
        add_lines(&list, "  ", reason);
        break;
    case REASON_REFUSAL:
        add_conflicts(&list, reason);
        break;
    case REASON_SHORTFALL:
        break;
    default:
        add_causes(&list, reason);
    }
    return list.messages;
}

/* Explanations */

static void add_line(Buffer *out, size_t depth, const char *lead, const char *text)
{
    buffer_repeat(out, ' ', 2 * depth);
    buffer_format(out, "%s%s%s\n", lead, *text ? " " : "", text);
}

static void add_trace(const Rulebase *rulebase, const char *lead, const Reason *reason,
                      size_t depth, Buffer *out)
{
    add_line(out, depth, lead, wording_cited(out->arena, rulebase, reason));
    array_each (const Reason, cause, &reason->beneath)
        add_trace(rulebase,
                  template_fill(out->arena, rulebase,
                                cause->kind == REASON_CUT_SHORT ? "%s" : "%s:", cause),
                  cause, depth + 1, out);
}

static void add_part(const Rulebase *rulebase, const Reason *part, Buffer *out)
{
    const char *lead = wording_phrase(out->arena, rulebase, part);
    if (part->beneath.count == 0 || part->kind == REASON_NEVER_VISIBLE)
        add_line(out, 1, lead, part->kind == REASON_INVISIBLE ? "as no menu leads to it" : "");
    if (part->kind == REASON_NEVER_VISIBLE)
        lead = "Dependencies:";
    array_each (const Reason, reason, &part->beneath)
        add_trace(rulebase, reason == part->beneath.items ? lead : "and", reason, 1, out);
}

void wording_explanation_body(const Rulebase *rulebase, const Reason *explanation, Buffer *out)
{
    array_each (const Reason, part, &explanation->beneath)
        add_part(rulebase, part, out);
}

void wording_explanation(const Rulebase *rulebase, const Reason *explanation, Buffer *out)
{
    Arena *arena = out->arena;
    const EntryId entry = rulebase_symbol(rulebase, explanation->symbol)->entry;
    const char *prompt =
        entry == NONE ? "" : rulebase_prose(rulebase, rulebase_caption(rulebase, entry)->prompt);
    const char *location = *prompt ? wording_location(arena, rulebase, entry) : "";
    buffer_format(out, "%s%s%s\n", setting_of(arena, rulebase, explanation), *prompt ? ": " : "",
                  with_place(arena, prompt, explanation->place));
    if (*location)
        add_line(out, 1, "Menu:", location);
    wording_explanation_body(rulebase, explanation, out);
}

const char *wording_clause_lead(ClauseKind kind)
{
    return clause_phrases[kind].in_list;
}

const char *wording_location(Arena *arena, const Rulebase *rulebase, EntryId entry)
{
    enum { MOST_LEVELS = 12 };
    const char *path = "";
    int levels = 0;
    for (EntryId at = rulebase_entry(rulebase, entry)->parent; at != NONE && at != 0;
         at = rulebase_entry(rulebase, at)->parent) {
        const char *prompt = rulebase_prose(rulebase, rulebase_caption(rulebase, at)->prompt);
        if (++levels > MOST_LEVELS)
            return string_format(arena, "... > %s", path);
        path = *path ? string_format(arena, "%s > %s", prompt, path) : prompt;
    }
    return path;
}
