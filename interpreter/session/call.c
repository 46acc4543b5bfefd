#include "interpreter/session/call.h"

typedef struct {
    Session *session;
    CallWork *work;
    const void *arguments;
} Call;

static void release(Arena *arena)
{
    if (arena)
        arena_free(arena);
}

static void release_input(SessionState *state, Arena *arena)
{
    if (arena)
        record_forget(&state->record, arena);
    release(arena);
}

static void cut_history(SessionState *state, uint32_t steps)
{
    while (state->history.count > steps)
        release_input(state, array_pop(&state->history).arena);
}

static void recover(Arena *arena, void *context)
{
    (void)arena;
    SessionState *state = context;
    engine_recover(state->engine, state->sound_steps);
    cut_history(state, state->sound_steps);
    state->needs_recovery = false;
}

static void perform(Arena *arena, void *context)
{
    const Call *call = context;
    SessionState *state = call->session->state;
    if (state->needs_recovery)
        recover(arena, state);
    state->sound_steps = engine_steps(state->engine);
    state->scratch = arena_child(arena);
    state->report.outcome = call->work(call->session, call->arguments);
    /* Every transaction, even one that is refused, makes the engine forget what was undone. */
    if (!engine_can_redo(state->engine))
        cut_history(state, engine_steps(state->engine));
}

/* Nothing here may need memory. If recovery does and gets none, the next call tries it again. */
static void fail(Session *session, const char *failure)
{
    SessionState *state = session->state;
    state->failure = (Event){SEVERITY_ERROR, reason_about(REASON_MESSAGE, NONE, NONE, NOWHERE)};
    state->failure.reason.text = failure;
    state->report = (Report){OUTCOME_FAILED, .events = {&state->failure, 1, 1}};
    state->blocked.plans.count = 0;
    release(state->scratch);
    state->scratch = NULL;
    state->needs_recovery = true;
    arena_try(session->arena, recover, state);
}

const Report *call_run(Session *session, CallWork *work, const void *arguments)
{
    /* The arguments may point into the last report, so that is freed only afterwards. */
    SessionState *state = session->state;
    Arena *last_scratch = state->scratch;
    Arena *last_input = state->input;
    const uint32_t loaded = state->record.ever_loaded;
    state->scratch = state->input = NULL;
    state->report = (Report){0};
    state->errors = 0;
    const char *failure = arena_try(session->arena, perform, &(Call){session, work, arguments});
    release(last_scratch);
    release_input(state, last_input);
    if (failure) {
        record_abandon(&state->record, session->rulebase, loaded);
        fail(session, failure);
    }
    return &state->report;
}

void call_report(Session *session, Severity severity, Reason reason)
{
    SessionState *state = session->state;
    if (reason.warning != WARNING_NONE && session->options.ignored >> reason.warning & 1)
        return;
    if (severity == SEVERITY_WARNING && session->options.strict)
        severity = SEVERITY_ERROR;
    state->errors += severity == SEVERITY_ERROR;
    array_push(state->scratch, &state->report.events, (Event){severity, reason});
}

void call_warn(Session *session, WarningKind kind, Reason reason)
{
    reason.warning = kind;
    call_report(session, SEVERITY_WARNING, reason);
}

void call_message(Session *session, Severity severity, Position at, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    const Reason message = reason_message(session->state->scratch, at, format, arguments);
    va_end(arguments);
    call_report(session, severity, message);
}

Explainer call_explainer(const Session *session)
{
    return state_explainer(session, session->state->scratch);
}

Arena *call_input_arena(Session *session)
{
    SessionState *state = session->state;
    if (!state->input)
        state->input = arena_child(session->arena);
    return state->input;
}

void call_record_step(Session *session, uint32_t steps, Step step)
{
    SessionState *state = session->state;
    state->report.step = step;
    if (session->options.keeps_idle_steps && engine_steps(state->engine) == steps)
        engine_add_idle_step(state->engine);
    engine_join_steps(state->engine, steps);
    cut_history(state, steps);
    if (engine_steps(state->engine) == steps)
        return;
    array_push(session->arena, &state->history, (HistoryEntry){step, state->input});
    state->input = NULL;
    state->proposals.plans.count = 0;
}
