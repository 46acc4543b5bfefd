#include "interpreter/reasons/wording.h"

#include "interpreter/reasons/excerpt.h"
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
    const char *template = reason->kind == REASON_REMEDY ? "{, but %g}" : "{, with %g}";
    return string_format(arena, "%s%s", text, template_fill(arena, rulebase, template, reason));
}

static void add_cause(Buffer *text, const Rulebase *rulebase, const char *lead, const Reason *cause)
{
    Arena *arena = text->arena;
    buffer_add(text, lead);
    buffer_add(text, with_grounds(arena, rulebase, wording_cited(arena, rulebase, cause), cause));
}

/* Whether the reader may wonder why a line does not simply take the place of the first cause. */
static bool lacks_prompt(const Reason *shortfall)
{
    if (reason_count_beneath(shortfall, REASON_NOT_A_QUESTION) == 0)
        return false;
    const Reason *chief = shortfall->beneath.items;
    return chief->kind == REASON_UNSET ||
           (chief->kind == REASON_CLAUSE && chief->rule.clause != CLAUSE_SELECT &&
            chief->rule.clause != CLAUSE_FORMULA);
}

static void add_remedies(Buffer *text, const Rulebase *rulebase, const Reason *shortfall)
{
    Arena *arena = text->arena;
    bool is_first = true;
    array_each (const Reason, remedy, &shortfall->beneath) {
        if (remedy->kind != REASON_REMEDY)
            continue;
        const char *phrase =
            template_fill(arena, rulebase, is_first ? template_of(remedy) : "or %u", remedy);
        phrase = with_place(arena, phrase, remedy->place);
        buffer_format(text, "; %s", with_grounds(arena, rulebase, phrase, remedy));
        if (remedy->omitted > 0)
            buffer_format(text, "; or by %u more", remedy->omitted);
        is_first = false;
    }
}

/* The first cause, any that it needs to be enough, and what could give the value instead. */
static const char *shortfall_phrase(Arena *arena, const Rulebase *rulebase, const Reason *reason)
{
    enum { MOST_JOINT = 3 };
    const Reasons *causes = &reason->beneath;
    Buffer text = {.arena = arena};
    buffer_add(&text, template_fill(arena, rulebase, template_of(reason), reason));
    if (lacks_prompt(reason))
        buffer_add(&text, ", and has no prompt");
    if (causes->count > 0)
        add_cause(&text, rulebase, causes->items[0].kind == REASON_DROPPED ? ", " : ": ",
                  causes->items);
    for (uint32_t at = 1; at < causes->count && at < MOST_JOINT && causes->items[at].is_joint; at++)
        add_cause(&text, rulebase, "; and ", &causes->items[at]);
    add_remedies(&text, rulebase, reason);
    return buffer_text(&text);
}

static const char *witness_phrase(Arena *arena, const Rulebase *rulebase, const Reason *reason)
{
    Buffer text = {.arena = arena};
    buffer_add(&text, "these answers lead to it:");
    array_each (const Reason, answer, &reason->beneath)
        buffer_format(&text, " %s", setting_of(arena, rulebase, answer));
    return buffer_text(&text);
}

const char *wording_kind(const Reason *reason)
{
    return reason->kind == REASON_CLAUSE ? clause_phrases[reason->rule.clause].name
                                         : reason_phrases[reason->kind].name;
}

const char *wording_phrase(Arena *arena, const Rulebase *rulebase, const Reason *reason)
{
    if (reason->kind == REASON_SHORTFALL || reason->kind == REASON_UNDONE)
        return shortfall_phrase(arena, rulebase, reason);
    if (reason->kind == REASON_WITNESS && reason->beneath.count > 0)
        return witness_phrase(arena, rulebase, reason);
    const char *phrase = template_fill(arena, rulebase, template_of(reason), reason);
    const bool may_name_undefined =
        (reason->rule.kind == CITES_GUARD || reason->rule.kind == CITES_CLAUSE) && reason->text &&
        excerpt_bears_on_reason(rulebase, reason, reason->text);
    return string_format(
        arena, "%s%s%s", reason->is_frozen ? "frozen, " : "", phrase,
        may_name_undefined
            ? template_fill(arena, rulebase, "{, where %t is defined nowhere}", reason)
            : "");
}

const char *wording_cited(Arena *arena, const Rulebase *rulebase, const Reason *reason)
{
    return with_place(arena, wording_phrase(arena, rulebase, reason), reason->place);
}

const char *wording_cause(Arena *arena, const Rulebase *rulebase, const Reason *reason)
{
    return string_format(arena, "%s: %s%s", setting_of(arena, rulebase, reason),
                         wording_cited(arena, rulebase, reason),
                         template_fill(arena, rulebase, "{, now that %i}", reason));
}

Strings wording_list(Arena *arena, const Rulebase *rulebase, const Reason *reason)
{
    Strings lines = {0};
    const bool has_changes = reason->kind == REASON_SIDE_EFFECTS || reason->kind == REASON_PREVIEW;
    array_each (const Reason, item, &reason->beneath) {
        const char *line = (has_changes ? wording_cause : wording_cited)(arena, rulebase, item);
        if (item->kind != REASON_PREVIEW || item->beneath.count == 0) {
            array_push(arena, &lines, line);
            continue;
        }
        array_push(arena, &lines, string_format(arena, "%s:", line));
        const Strings effects = wording_list(arena, rulebase, item);
        array_each (const char *const, effect, &effects)
            array_push(arena, &lines, string_format(arena, "  %s", *effect));
    }
    if (reason->omitted > 0 && reason->beneath.count > 0)
        array_push(arena, &lines,
                   string_format(arena, "and %u more; -v lists them all", reason->omitted));
    return lines;
}

/* Messages */

typedef struct {
    Arena *arena;
    const Rulebase *rulebase;
    Messages messages;
    Reasons said; /* so that no rule is quoted twice, and no value explained twice */
} MessageList;

static void add_message(MessageList *list, Severity severity, Position at, const char *text)
{
    array_push(list->arena, &list->messages, (Message){severity, at, text});
}

static bool is_said(const MessageList *list, const Reason *reason)
{
    array_each (const Reason, said, &list->said)
        if (said->symbol == reason->symbol && reason_is_same(said, reason))
            return true;
    return false;
}

static const char *fresh_phrase(MessageList *list, const Reason *reason)
{
    Reason fresh = *reason;
    array_each (const Reason, said, &list->said)
        if (said->rule.kind == CITES_REQUIREMENT && said->rule.text == reason->rule.text &&
            said->place.line == reason->place.line)
            fresh.rule.kind = CITES_SAME;
    array_push(list->arena, &list->said, *reason);
    return wording_phrase(list->arena, list->rulebase, &fresh);
}

static void add_phrase(MessageList *list, Severity severity, const Reason *reason)
{
    add_message(list, severity, reason->place, fresh_phrase(list, reason));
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
        if (is_said(list, cause))
            continue;
        const char *text = fresh_phrase(list, cause);
        if (cause->symbol != NONE && cause->kind != REASON_PROBED)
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
    if (reason->warning != WARNING_NONE && severity != SEVERITY_NOTE && list.messages.items)
        list.messages.items->text = string_format(arena, "%s [%s]", list.messages.items->text,
                                                  warning_kind_names[reason->warning]);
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
    case REASON_UNDONE:
        array_each (const Reason, cause, &reason->beneath)
            if (cause->kind == REASON_PROBED)
                add_phrase(&list, SEVERITY_NOTE, cause);
        break;
    case REASON_KNOCK_ON:
    case REASON_FIX_HINT:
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
    const char *text = wording_cited(out->arena, rulebase, reason);
    const bool is_traced = reason->beneath.count > 0;
    add_line(out, depth, lead, is_traced ? text : with_grounds(out->arena, rulebase, text, reason));
    array_each (const Reason, cause, &reason->beneath)
        add_trace(rulebase,
                  template_fill(out->arena, rulebase,
                                cause->kind == REASON_CUT_SHORT ? "%s" : "%s:", cause),
                  cause, depth + 1, out);
}

static void add_part(const Rulebase *rulebase, const Reason *part, Buffer *out)
{
    const char *lead = wording_phrase(out->arena, rulebase, part);
    const char *joint = part->kind == REASON_COULD_BE_ON ? "or" : "and";
    if (part->beneath.count == 0 || part->kind == REASON_NEVER_VISIBLE)
        add_line(out, 1, lead, part->kind == REASON_INVISIBLE ? "as no menu leads to it" : "");
    if (part->kind == REASON_NEVER_VISIBLE)
        lead = "Dependencies:";
    array_each (const Reason, reason, &part->beneath)
        add_trace(rulebase, reason == part->beneath.items ? lead : joint, reason, 1, out);
    if (part->omitted > 0)
        add_line(out, 1, joint, string_format(out->arena, "by %u more", part->omitted));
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
