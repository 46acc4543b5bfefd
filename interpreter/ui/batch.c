#include "interpreter/ui/batch.h"

#include "interpreter/reasons/wording.h"
#include "interpreter/ui/map.h"

void batch_print_event(const Session *session, const Event *event, Diagnostics *diagnostics)
{
    Arena *arena = arena_child(diagnostics->arena);
    const Messages messages =
        wording_messages(arena, session->rulebase, &event->reason, event->severity);
    diagnostics->muted = false;
    array_each (const Message, message, &messages)
        diagnostics_report(diagnostics, message);
    arena_free(arena);
}

/* Plans that were asked for are output, like an explanation, and not messages. */
static void print_plan(const Session *session, const Reason *plan, uint32_t number, Arena *arena)
{
    Buffer text = {.arena = arena};
    buffer_format(&text, "Plan %u: %s\n", number, wording_phrase(arena, session->rulebase, plan));
    const Strings lines = wording_list(arena, session->rulebase, plan);
    array_each (const char *const, line, &lines)
        buffer_format(&text, "  %s\n", *line);
    program_print(arena, buffer_text(&text));
}

Status batch_print(const Session *session, const Report *report, Diagnostics *diagnostics)
{
    const bool lists_plans = session->options.plans_to_list > 0 && !diagnostics->records;
    const Reason *previous = NULL;
    uint32_t number = 0;
    array_each (const Event, event, &report->events) {
        const Reason *reason = &event->reason;
        if (reason->kind == REASON_PLAN && lists_plans) {
            const bool follows =
                previous && previous->kind == REASON_PLAN && previous->symbol == reason->symbol;
            number = follows ? number + 1 : 1;
            print_plan(session, reason, number, diagnostics->arena);
        } else if (reason->kind != REASON_SAVED) {
            batch_print_event(session, event, diagnostics);
        }
        previous = reason;
    }
    return report_status(report);
}

Status batch_inquire(Session *session, bool lists, const Strings *names, Diagnostics *diagnostics)
{
    const Report *report = session_why(session, names);
    if (report->outcome != OUTCOME_DONE)
        return batch_print(session, report, diagnostics);
    Buffer text = {.arena = diagnostics->arena};
    if (lists && session->options.only_new)
        map_write_new(session, &text);
    else if (lists)
        map_write(session->rulebase, session->options.verbose, &text);
    array_each (const Event, event, &report->events) {
        if (event->reason.kind != REASON_EXPLANATION) {
            batch_print_event(session, event, diagnostics);
            continue;
        }
        buffer_add(&text, text.count > 0 ? "\n" : "");
        wording_explanation(session->rulebase, &event->reason, &text);
    }
    program_print(text.arena, buffer_text(&text));
    return STATUS_DONE;
}

Status batch_save(Session *session, Diagnostics *diagnostics)
{
    const Status status =
        batch_print(session, session_save(session, NULL, SAVE_AND_END), diagnostics);
    if (status == STATUS_DONE && destinations_are_empty(&session->options.destinations))
        diagnostics_note(diagnostics, NOWHERE,
                         "nothing was written; -s FILE saves the configuration");
    return status;
}
