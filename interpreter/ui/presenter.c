#include "interpreter/ui/presenter.h"

#include "interpreter/reasons/wording.h"

Presenter *presenter_create(Session *session, const Messages *messages)
{
    Presenter *presenter = arena_new(session->arena, Presenter, 1);
    *presenter = (Presenter){session, {session, NONE}, .report.arena = arena_child(session->arena)};
    page_add_messages(&presenter->report, messages);
    return presenter;
}

static void clear_report(Presenter *presenter)
{
    Arena *arena = arena_child(presenter->session->arena);
    arena_free(presenter->report.arena);
    presenter->report = (Page){.arena = arena};
}

static const Reason *find_event(const Report *report, ReasonKind kind)
{
    array_each (const Event, event, &report->events)
        if (event->reason.kind == kind)
            return &event->reason;
    return NULL;
}

static void add_list(Presenter *presenter, const Reason *reason)
{
    Page *page = &presenter->report;
    const Strings lines = wording_list(page->arena, presenter->session->rulebase, reason);
    array_each (const char *const, line, &lines)
        page_add(page, TONE_RULE, "  %s", *line);
}

static void add_headed_list(Presenter *presenter, Tone tone, const Reason *reason)
{
    Page *page = &presenter->report;
    page_add(page, tone, "%s", wording_phrase(page->arena, presenter->session->rulebase, reason));
    add_list(presenter, reason);
}

/* Adds the events that have no place of their own on the page. */
static Outcome add_problems(Presenter *presenter, const Report *report)
{
    Page *page = &presenter->report;
    array_each (const Event, event, &report->events) {
        const ReasonKind kind = event->reason.kind;
        if (kind == REASON_PLAN_IMPOSSIBLE || kind == REASON_PLAN_UNDECIDED ||
            kind == REASON_PLAN_UNAVAILABLE) {
            page_add_gap(page);
            add_headed_list(presenter, TONE_WARNING, &event->reason);
        } else if (kind != REASON_SIDE_EFFECTS && kind != REASON_PLAN && kind != REASON_SAVED) {
            const Messages messages = wording_messages(page->arena, presenter->session->rulebase,
                                                       &event->reason, event->severity);
            page_add_messages(page, &messages);
        }
    }
    return report->outcome;
}

static const char *step_text(const Presenter *presenter, const Step *step)
{
    const Rulebase *rulebase = presenter->session->rulebase;
    if (step->path)
        return step->path;
    return step->answer.value == NONE ? rulebase_symbol_name(rulebase, step->answer.symbol)
                                      : rulebase_setting(presenter->report.arena, rulebase,
                                                         step->answer.symbol, step->answer.value);
}

/* Says what step was taken, as "Set A=y" or "Undid loading FILE", and all that came of it. */
static Outcome add_step(Presenter *presenter, const Report *report, const char *verb)
{
    Page *page = &presenter->report;
    const Step *step = &report->step;
    const Reason *plan = find_event(report, REASON_PLAN);
    const Reason *effects = find_event(report, REASON_SIDE_EFFECTS);
    if (report->outcome != OUTCOME_DONE)
        return add_problems(presenter, report);
    if (plan) {
        page_add(page, TONE_SUCCESS, "Followed the plan:");
        add_list(presenter, plan);
    }
    page_add(page, TONE_SUCCESS, "%s %s%s", verb, step_text(presenter, step),
             effects ? ", which changed:" : ".");
    if (effects)
        add_list(presenter, effects);
    return add_problems(presenter, report);
}

static Outcome show_step(Presenter *presenter, const Report *report, const char *verb)
{
    clear_report(presenter);
    return add_step(presenter, report, verb);
}

static Outcome answer(Presenter *presenter, RowId row, Reply reply)
{
    reply.symbol = outline_symbol(presenter->session->rulebase, row);
    reply.wants_view = true;
    reply.where = row;
    return show_step(presenter, session_answer(presenter->session, reply), "Set");
}

Outcome presenter_type(Presenter *presenter, const Row *row, const char *text)
{
    return answer(presenter, row->id, (Reply){.text = text});
}

Outcome presenter_switch(Presenter *presenter, const Row *row, Value state)
{
    return answer(presenter, row->id, row_switch_reply(presenter->session, row, state));
}

Outcome presenter_pick(Presenter *presenter, const RowOption *option)
{
    return answer(presenter, option->row, (Reply){.value = option->value});
}

Outcome presenter_reset(Presenter *presenter, const Row *row)
{
    const SymbolId symbol = row_subject(presenter->session, row);
    if (symbol != NONE)
        return show_step(presenter, session_reset(presenter->session, symbol, row->id), "Reset");
    clear_report(presenter);
    page_add(&presenter->report, TONE_WARNING, "This has no answer to reset.");
    return OUTCOME_FAILED;
}

const char *presenter_plan_notice(const Presenter *presenter, Arena *arena)
{
    const Assignment blocked = session_blocked_answer(presenter->session);
    const char *setting =
        rulebase_setting(arena, presenter->session->rulebase, blocked.symbol, blocked.value);
    return row_one_line(arena, string_format(arena, "Looking for a way to set %s...", setting));
}

/* The plan goes above what is on the page already, such as the refusal, so that it is in sight. */
static Outcome add_plan(Presenter *presenter, const Report *report)
{
    if (add_step(presenter, report, "Set") != OUTCOME_PLANNED)
        return report->outcome;
    const Page earlier = presenter->report;
    presenter->report = (Page){.arena = earlier.arena};
    add_headed_list(presenter, TONE_HEADING, find_event(report, REASON_PLAN));
    if (earlier.count > 0)
        page_add_gap(&presenter->report);
    page_append(&presenter->report, &earlier);
    return OUTCOME_PLANNED;
}

Outcome presenter_find_plan(Presenter *presenter)
{
    return add_plan(presenter, session_plan(presenter->session));
}

Outcome presenter_next_plan(Presenter *presenter)
{
    clear_report(presenter);
    const Report *report = session_plan(presenter->session);
    if (!find_event(report, REASON_PLANS_EXHAUSTED))
        return add_plan(presenter, report);
    const Outcome outcome = presenter_find_plan(presenter);
    const Page first = presenter->report;
    presenter->report = (Page){.arena = first.arena};
    page_add(&presenter->report, TONE_WARNING, "There is no other plan. This is the first again.");
    page_append(&presenter->report, &first);
    return outcome;
}

Outcome presenter_apply_plan(Presenter *presenter)
{
    return show_step(presenter, session_apply_plan(presenter->session), "Set");
}

static RowId travel(Presenter *presenter, const Report *report, const char *verb, const char *past)
{
    clear_report(presenter);
    if (report->step.path || report->step.answer.value == NONE)
        past = string_format(presenter->report.arena, "%s %s", past,
                             report->step.path ? "loading" : "resetting");
    if (add_step(presenter, report, past) == OUTCOME_DONE)
        return report->step.where;
    if (report->events.count == 0)
        page_add(&presenter->report, TONE_WARNING, "There is nothing to %s.", verb);
    return NONE;
}

RowId presenter_undo(Presenter *presenter)
{
    return travel(presenter, session_undo(presenter->session), "undo", "Undid");
}

RowId presenter_redo(Presenter *presenter)
{
    return travel(presenter, session_redo(presenter->session), "redo", "Redid");
}

Outcome presenter_load(Presenter *presenter, const char *path, bool freeze)
{
    return show_step(presenter, session_load(presenter->session, path, freeze, NONE),
                     freeze ? "Loaded and froze" : "Loaded");
}

Outcome presenter_save(Presenter *presenter, const char *path, bool is_last)
{
    const Report *report =
        session_save(presenter->session, path, is_last ? SAVE_AND_END : SAVE_AND_GO_ON);
    clear_report(presenter);
    if (report->outcome != OUTCOME_DONE)
        page_add(&presenter->report, TONE_ERROR, "Nothing was saved.");
    array_each (const Event, event, &report->events)
        if (event->reason.kind == REASON_SAVED)
            add_headed_list(presenter, TONE_SUCCESS, &event->reason);
    return add_problems(presenter, report);
}

void presenter_print_report(const Presenter *presenter)
{
    array_each (const PageLine, line, &presenter->report)
        fprintf(stderr, "%s\n", line->text);
}

void presenter_show_suppressed(Presenter *presenter, bool show)
{
    clear_report(presenter);
    presenter->session->options.show_suppressed = show;
    presenter->outline.revealed = NONE;
    page_add(&presenter->report, TONE_SUCCESS, "Suppressed symbols are %s.",
             show ? "shown" : "hidden");
}
