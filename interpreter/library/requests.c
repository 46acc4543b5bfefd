/* The functions that leave a report. Each checks its arguments, and calls the session once. */
#include "interpreter/files/names.h"
#include "interpreter/library/handle.h"
#include "interpreter/session/proposals.h"
#include "interpreter/session/several.h"

#include <string.h>

/* Whichever of these the function has. */
typedef struct {
    const char *const *names;
    const char *const *values;
    size_t count;
    size_t plans; /* how many, or which */
    const char *path;
    cml_output output;
} Given;

/* A session that did not open keeps the report that says why. */
static cml_status request(cml_session *handle, HandleWork *work, Given given)
{
    return handle && handle->session ? handle_request(handle, work, &given) : CML_FAILED;
}

/* Each of the next three complains if it returns false or no symbol. */

static bool require(cml_session *handle, bool condition, const char *complaint)
{
    if (!condition)
        handle_complain(handle, complaint);
    return condition;
}

static bool check_path(cml_session *handle, const char *path)
{
    return require(handle, path && *path, "no file is named") &&
           require(handle, strcmp(path, "-") != 0,
                   "the library leaves the standard streams alone; name a file");
}

static NamedSymbol find(cml_session *handle, const char *name)
{
    if (!require(handle, name, "no symbol is named"))
        return (NamedSymbol){.symbol = NONE};
    const Rulebase *rulebase = handle->session->rulebase;
    const NamedSymbol named = names_find(rulebase, name);
    if (named.symbol == NONE)
        handle_complain(handle, session_unknown_name(handle->session, handle->turn, name));
    if (named.rename)
        array_push(handle->turn, &handle->report.events,
                   (Event){SEVERITY_NOTE, names_rename_note(handle->turn, rulebase, named.rename)});
    return named;
}

static void add_notes(cml_session *handle, void *context)
{
    const Report *notes = context;
    Report whole = handle->report;
    whole.events.items = NULL;
    whole.events.count = whole.events.capacity = 0;
    array_each (const Event, event, &handle->report.events)
        array_push(handle->turn, &whole.events, *event);
    array_each (const Event, note, &notes->events)
        array_push(handle->turn, &whole.events, *note);
    handle->report = whole;
}

/*
 * Takes the session's report, and keeps the notes of old names after its events. The call has had
 * its effect by now, so a lack of memory must not fail it, and costs only the notes.
 */
static void take_report(cml_session *handle, const Report *report)
{
    Report notes = handle->report;
    handle->report = *report;
    if (notes.events.count > 0)
        handle_read(handle, add_notes, &notes);
}

static void load(cml_session *handle, void *context)
{
    const Given *given = context;
    if (check_path(handle, given->path))
        handle->report = *session_load(handle->session, given->path, false, 0);
}

cml_status cml_load(cml_session *session, const char *path)
{
    return request(session, load, (Given){.path = path});
}

static bool read_answers(cml_session *handle, const Given *given, TypedAnswers *answers)
{
    for (size_t at = 0; at < given->count; at++) {
        const NamedSymbol named = find(handle, given->names ? given->names[at] : NULL);
        if (named.symbol == NONE ||
            !require(handle, given->values && given->values[at], "no value is given"))
            return false;
        const char *text = names_answer(handle->session->rulebase, named, given->values[at]);
        array_push(handle->turn, answers, (TypedAnswer){named.symbol, text});
    }
    return true;
}

static void answer(cml_session *handle, void *context)
{
    TypedAnswers answers = {0};
    if (read_answers(handle, context, &answers))
        take_report(handle, several_answer(handle->session, &answers, SEVERAL_ALL_OR_NONE));
}

cml_status cml_answer(cml_session *session, const char *name, const char *value)
{
    return cml_answer_all(session, &name, &value, 1);
}

cml_status cml_answer_all(cml_session *session, const char *const *names, const char *const *values,
                          size_t count)
{
    return request(session, answer, (Given){names, values, .count = count});
}

static void reset(cml_session *handle, void *context)
{
    const Given *given = context;
    const SymbolId symbol = find(handle, *given->names).symbol;
    if (symbol != NONE)
        take_report(handle, session_reset(handle->session, symbol, 0));
}

cml_status cml_reset(cml_session *session, const char *name)
{
    return request(session, reset, (Given){.names = &name});
}

static void undo(cml_session *handle, void *context)
{
    (void)context;
    if (require(handle, session_can_undo(handle->session), "there is nothing to undo"))
        handle->report = *session_undo(handle->session);
}

cml_status cml_undo(cml_session *session)
{
    return request(session, undo, (Given){0});
}

static void why(cml_session *handle, void *context)
{
    const Given *given = context;
    const SymbolId symbol = find(handle, *given->names).symbol;
    if (symbol == NONE)
        return;
    Report report = {.outcome = OUTCOME_DONE};
    array_push(handle->turn, &report.events,
               (Event){SEVERITY_NOTE, session_explain(handle->session, handle->turn, symbol)});
    take_report(handle, &report);
}

cml_status cml_why(cml_session *session, const char *name)
{
    return request(session, why, (Given){.names = &name});
}

static void plan(cml_session *handle, void *context)
{
    const Given *given = context;
    TypedAnswers answers = {0};
    proposals_forget(handle->session);
    if (read_answers(handle, given, &answers))
        take_report(handle, proposals_find(handle->session, &answers, given->plans));
}

cml_status cml_plan(cml_session *session, const char *const *names, const char *const *values,
                    size_t count, size_t most)
{
    return request(session, plan, (Given){names, values, count, .plans = most});
}

static void apply_plan(cml_session *handle, void *context)
{
    const Given *given = context;
    handle->report = *proposals_apply(handle->session, given->plans);
}

cml_status cml_apply_plan(cml_session *session, size_t index)
{
    return request(session, apply_plan, (Given){.plans = index});
}

static void save(cml_session *handle, void *context)
{
    static const Destination destinations[] = {[CML_CONFIGURATION] = DESTINATION_CONFIGURATION,
                                               [CML_MACROS] = DESTINATION_MACROS,
                                               [CML_MINIMAL] = DESTINATION_MINIMAL,
                                               [CML_JSON] = DESTINATION_JSON,
                                               [CML_CMAKE] = DESTINATION_CMAKE,
                                               [CML_VALUES] = DESTINATION_VALUES,
                                               [CML_MENUS] = DESTINATION_MENUS};
    const Given *given = context;
    if (!check_path(handle, given->path) ||
        !require(handle, (size_t)given->output < COUNT_OF(destinations),
                 "this version has no such output"))
        return;
    Destinations to = {0};
    to.paths[destinations[given->output]] = arena_string(handle->turn, given->path);
    handle->report = *session_save_to(handle->session, &to);
}

cml_status cml_save(cml_session *session, cml_output output, const char *path)
{
    return request(session, save, (Given){.path = path, .output = output});
}
