/*
 * The latest report, as text and as records. Each is made when it is first asked for, so a request
 * that is done never fails for want of memory to say so.
 */
#include "common/quote.h"
#include "interpreter/library/handle.h"
#include "interpreter/reasons/wording.h"

/* A reason with all its words, so that reading one needs neither a session nor memory. */
struct cml_reason {
    const char *kind;
    const char *severity;
    const char *symbol;
    const char *value;
    const char *text;
    const char *rule;
    Position place;
    cml_reason *beneath;
    size_t count;
};

static const Rulebase *rulebase_or_none(const cml_session *handle)
{
    return handle->session ? handle->session->rulebase : NULL;
}

static Arena *turn_of(cml_session *handle)
{
    if (!handle->turn)
        handle->turn = arena_child(handle->arena);
    return handle->turn;
}

static void add_event(const Rulebase *rulebase, const Event *event, Buffer *text)
{
    if (event->reason.kind == REASON_EXPLANATION) {
        Buffer raw = {.arena = text->arena};
        wording_explanation(rulebase, &event->reason, &raw);
        quote_terminal(text, buffer_text(&raw));
        return;
    }
    Diagnostics diagnostics = diagnostics_into(text);
    const Messages messages =
        wording_messages(text->arena, rulebase, &event->reason, event->severity);
    array_each (const Message, message, &messages)
        diagnostics_report(&diagnostics, message);
}

static void make_message(cml_session *handle, void *context)
{
    (void)context;
    Buffer text = {.arena = turn_of(handle)};
    array_each (const Event, event, &handle->report.events)
        if (event->reason.kind != REASON_SAVED)
            add_event(rulebase_or_none(handle), event, &text);
    handle->message = buffer_text(&text);
}

const char *cml_message(cml_session *session)
{
    if (session && !session->message)
        handle_read(session, make_message, NULL);
    return session && session->message ? session->message : "error: out of memory\n";
}

static cml_reason record_of(Arena *arena, const Rulebase *rulebase, const Reason *reason,
                            Severity severity)
{
    cml_reason record = {.kind = wording_kind(reason),
                         .severity = diagnostics_severity_name(severity),
                         .text = wording_phrase(arena, rulebase, reason),
                         .rule = reason->rule.text,
                         .place = reason->place,
                         .beneath = arena_new(arena, cml_reason, reason->beneath.count),
                         .count = reason->beneath.count};
    const Symbol *symbol =
        reason->symbol == NONE ? NULL : rulebase_symbol(rulebase, reason->symbol);
    if (symbol && !(symbol->flags & SYMBOL_ANONYMOUS)) {
        record.symbol = rulebase_name(rulebase, symbol->name);
        record.value = value_spelling(rulebase->values, reason->value, symbol->type);
    }
    for (uint32_t at = 0; at < reason->beneath.count; at++)
        record.beneath[at] = record_of(arena, rulebase, &reason->beneath.items[at], SEVERITY_NOTE);
    return record;
}

static void make_reasons(cml_session *handle, void *context)
{
    (void)context;
    Arena *arena = turn_of(handle);
    const Report *report = &handle->report;
    cml_reason *top = arena_new(arena, cml_reason, 1);
    *top = (cml_reason){.kind = "report",
                        .severity = diagnostics_severity_name(SEVERITY_NOTE),
                        .text = "",
                        .beneath = arena_new(arena, cml_reason, report->events.count)};
    array_each (const Event, event, &report->events)
        top->beneath[top->count++] =
            record_of(arena, rulebase_or_none(handle), &event->reason, event->severity);
    handle->reasons = top;
}

const cml_reason *cml_report(cml_session *session)
{
    if (session && !session->reasons)
        handle_read(session, make_reasons, NULL);
    return session ? session->reasons : NULL;
}

const cml_reason *cml_reason_beneath(const cml_reason *reason, size_t index)
{
    return reason && index < reason->count ? &reason->beneath[index] : NULL;
}

const char *cml_reason_kind(const cml_reason *reason)
{
    return reason ? reason->kind : NULL;
}

const char *cml_reason_severity(const cml_reason *reason)
{
    return reason ? reason->severity : NULL;
}

const char *cml_reason_symbol(const cml_reason *reason)
{
    return reason ? reason->symbol : NULL;
}

const char *cml_reason_value(const cml_reason *reason)
{
    return reason ? reason->value : NULL;
}

const char *cml_reason_text(const cml_reason *reason)
{
    return reason ? reason->text : NULL;
}

const char *cml_reason_rule(const cml_reason *reason)
{
    return reason ? reason->rule : NULL;
}

const char *cml_reason_file(const cml_reason *reason)
{
    return reason && reason->place.source ? reason->place.source->name : NULL;
}

unsigned cml_reason_line(const cml_reason *reason)
{
    return reason ? reason->place.line : 0;
}
