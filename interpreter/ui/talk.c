#include "interpreter/ui/talk.h"

#include "common/quote.h"

void talk_say(const Talk *talk, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    const char *safe = quote_terminal_format(talk->turn, format, arguments);
    va_end(arguments);
    fputs(safe, talk->output);
}

void talk_heading(const Talk *talk, const char *text)
{
    fputs(talk->colour ? "\033[1m" : "", talk->output);
    talk_say(talk, "%s", text);
    fputs(talk->colour ? "\033[0m\n" : "\n", talk->output);
}

void talk_show_side_effects(const Talk *talk)
{
    const Strings lines = session_side_effects(talk->session);
    array_each (const char *const, line, &lines)
        talk_say(talk, "  -> %s\n", *line);
}

void talk_record_step(Talk *talk)
{
    while (talk->steps.count < engine_steps(talk->session->engine))
        array_push(talk->session->arena, &talk->steps, talk->stop);
    talk_show_side_effects(talk);
}

void talk_go_to(Talk *talk, Stop stop, bool insists)
{
    talk->stop = stop;
    talk->insists = insists;
    talk->announced = false;
}

bool talk_halts_at(const Talk *talk, Stop stop)
{
    const Session *session = talk->session;
    const EntryId entry = stop_entry(stop);
    if (stop == closing_stop(talk))
        return true;
    return (stop_picks_member(stop) ? view_can_pick(session, entry)
                                    : view_can_answer(session, entry)) &&
           (!session->only_new || view_is_new(session, entry));
}
