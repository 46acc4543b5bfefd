#include "interpreter/library/handle.h"

typedef struct {
    cml_session *handle;
    HandleWork *work;
    void *context;
} Visit;

static void visit(Arena *arena, void *context)
{
    (void)arena;
    const Visit *what = context;
    what->work(what->handle, what->context);
}

/* The caller's locale may have a decimal comma, which must not get into values or files. */
static const char *enter(cml_session *handle, HandleWork *work, void *context)
{
    const locale_t callers = uselocale(handle->c_locale);
    const char *failure = arena_try(handle->arena, visit, &(Visit){handle, work, context});
    uselocale(callers);
    return failure;
}

bool handle_read(cml_session *handle, HandleWork *work, void *context)
{
    return !enter(handle, work, context);
}

void handle_complain(cml_session *handle, const char *text)
{
    handle->complaint = (Event){SEVERITY_ERROR, reason_about(REASON_MESSAGE, NONE, NONE, NOWHERE)};
    handle->complaint.reason.text = text;
    handle->report = (Report){OUTCOME_FAILED, .events = {&handle->complaint, 1, 1}};
}

static void take_turn(cml_session *handle, void *context)
{
    const Visit *what = context;
    handle->turn = arena_child(handle->arena);
    what->work(handle, what->context);
}

cml_status handle_request(cml_session *handle, HandleWork *work, void *context)
{
    _Static_assert((int)CML_FAILED == STATUS_FAILED && (int)CML_REFUSED == STATUS_REFUSED,
                   "a status is the same in the library and the programs");
    /* The arguments may point into the last report, so that is freed only afterwards. */
    Arena *last_turn = handle->turn;
    handle->turn = NULL;
    handle->report = (Report){0};
    handle->message = NULL;
    handle->reasons = NULL;
    const char *failure = enter(handle, take_turn, &(Visit){handle, work, context});
    if (failure)
        handle_complain(handle, failure);
    if (last_turn)
        arena_free(last_turn);
    return (cml_status)report_status(&handle->report);
}
