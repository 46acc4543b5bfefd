#include "interpreter/ui/tty/console.h"

#include "common/quote.h"
#include "interpreter/reasons/wording.h"
#include "interpreter/ui/batch.h"

void console_say(const Console *console, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    const char *safe = quote_terminal_format(console->turn, format, arguments);
    va_end(arguments);
    fputs(safe, console->output);
}

void console_heading(const Console *console, const char *text)
{
    fputs(console->colour ? "\033[1m" : "", console->output);
    console_say(console, "%s", text);
    fputs(console->colour ? "\033[0m\n" : "\n", console->output);
}

void console_list(const Console *console, const char *lead, const Reason *reason)
{
    const Strings lines = wording_list(console->turn, console->session->rulebase, reason);
    array_each (const char *const, line, &lines)
        console_say(console, "%s%s\n", lead, *line);
}

void console_show_event(Console *console, const Event *event)
{
    const Reason *reason = &event->reason;
    if (reason->kind == REASON_SIDE_EFFECTS)
        console_list(console, "  -> ", reason);
    else if (reason->kind == REASON_SAVED)
        console_say(console, "%s\n",
                    wording_phrase(console->turn, console->session->rulebase, reason));
    else
        batch_print_event(console->session, event, &console->diagnostics);
}

bool console_show(Console *console, const Report *report)
{
    array_each (const Event, event, &report->events)
        console_show_event(console, event);
    return report->outcome == OUTCOME_DONE;
}

void console_go_to(Console *console, Stop stop, bool is_forced)
{
    console->stop = stop;
    console->is_forced = is_forced;
    console->announced = false;
}

bool console_halts_at(const Console *console, Stop stop)
{
    const Session *session = console->session;
    const EntryId entry = stop_entry(stop);
    if (stop == closing_stop(console))
        return true;
    return (stop_picks_member(stop) ? menu_can_pick(session, entry)
                                    : menu_can_answer(session, entry)) &&
           (!session->options.only_new || menu_is_new(session, entry));
}
