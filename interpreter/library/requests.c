/* The functions that leave a report. Each checks its arguments, and calls the session once. */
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

/* Each of the next three complains if it returns false or NONE. */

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

static SymbolId find(cml_session *handle, const char *name)
{
    if (!require(handle, name, "no symbol is named"))
        return NONE;
    const SymbolId symbol = rulebase_find(handle->session->rulebase, name, strlen(name));
    if (symbol == NONE)
        handle_complain(handle, session_unknown_name(handle->session, handle->turn, name));
    return symbol;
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
        const SymbolId symbol = find(handle, given->names ? given->names[at] : NULL);
        if (symbol == NONE ||
            !require(handle, given->values && given->values[at], "no value is given"))
            return false;
        array_push(handle->turn, answers, (TypedAnswer){symbol, given->values[at]});
    }
    return true;
}

static void answer(cml_session *handle, void *context)
{
    TypedAnswers answers = {0};
    if (read_answers(handle, context, &answers))
        handle->report = *several_answer(handle->session, &answers, SEVERAL_ALL_OR_NONE);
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
    const SymbolId symbol = find(handle, *given->names);
    if (symbol != NONE)
        handle->report = *session_reset(handle->session, symbol, 0);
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
    const SymbolId symbol = find(handle, *given->names);
    if (symbol != NONE)
        array_push(handle->turn, &handle->report.events,
                   (Event){SEVERITY_NOTE, session_explain(handle->session, handle->turn, symbol)});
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
        handle->report = *proposals_find(handle->session, &answers, given->plans);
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
