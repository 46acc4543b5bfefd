#include "interpreter/server/exchange.h"

#include "interpreter/reasons/json.h"
#include "interpreter/reasons/wording.h"
#include "interpreter/ui/batch.h"

void exchange_error(Exchange *exchange, const char *format, ...)
{
    Buffer text = {.arena = exchange->arena};
    va_list arguments;
    va_start(arguments, format);
    buffer_format_list(&text, format, arguments);
    va_end(arguments);
    json_put_string(&exchange->errors, buffer_text(&text));
}

/* An error and its notes, for an editor that shows one sentence. */
static const char *sentence_of(const Exchange *exchange, const Event *event)
{
    const Messages messages = wording_messages(exchange->arena, exchange->server->session->rulebase,
                                               &event->reason, event->severity);
    Buffer text = {.arena = exchange->arena};
    array_each (const Message, message, &messages) {
        const Position at = message->position;
        if (text.count > 0 && array_last(&text) != ':')
            buffer_put(&text, message == messages.items + 1 ? ':' : ';');
        buffer_format(&text, "%s%s", text.count > 0 ? " " : "", text_skip_blanks(message->text));
        if (at.source)
            buffer_format(&text, " (%s:%u)", at.source->name, at.line);
    }
    return buffer_text(&text);
}

/* An editor that knows nothing of events would lose a warning, so those are logged too. */
static void relay_event(Exchange *exchange, const Event *event)
{
    const Session *session = exchange->server->session;
    if (event->severity == SEVERITY_ERROR)
        exchange_error(exchange, "%s", sentence_of(exchange, event));
    if (event->severity == SEVERITY_WARNING)
        batch_print_event(session, event, exchange->server->log);
    JsonWriter *json = &exchange->events;
    json_begin_object(json);
    json_put_string(json_key(json, "severity"), diagnostics_severity_name(event->severity));
    json_add_reason(session->rulebase, &event->reason, json_key(json, "reason"));
    json_end(json);
}

bool exchange_relay(Exchange *exchange, const Report *report)
{
    array_each (const Event, event, &report->events)
        relay_event(exchange, event);
    return report->outcome == OUTCOME_DONE;
}

bool exchange_relay_list(Exchange *exchange, const Report *report, ReasonKind kind, const char *key)
{
    JsonWriter *json = &exchange->fields;
    json_begin_array(json_key(json, key));
    array_each (const Event, event, &report->events) {
        if (event->reason.kind == kind)
            json_add_reason(exchange->server->session->rulebase, &event->reason, json);
        else
            relay_event(exchange, event);
    }
    json_end(json);
    return report->outcome == OUTCOME_DONE;
}
