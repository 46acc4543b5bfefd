/* Opening a session, and moving through its history. */
#include "interpreter/session/call.h"
#include "interpreter/session/saving.h"
#include "interpreter/session/transaction.h"

#include <string.h>

Session *session_open(Arena *parent, const Rulebase *rulebase, SessionOptions options)
{
    Arena *arena = arena_child(parent);
    const uint32_t symbols = rulebase->symbols.count;
    arena_expect(arena, rulebase->nodes.count * sizeof(Value) + symbols * sizeof(Binding));
    SessionState *state = arena_new(arena, SessionState, 1);
    *state = (SessionState){.engine = engine_create(arena, rulebase, options.as_is),
                            .format = (options.for_make ? format_for_make : format_of)(rulebase),
                            .walker = walker_create(arena, rulebase),
                            .record.arena = arena,
                            .blocked.request.symbol = NONE,
                            .baseline = arena_new(arena, Value, symbols),
                            .original = arena_new(arena, Value, symbols)};
    if (!options.banner)
        options.banner = rulebase_name(rulebase, rulebase->heading.banner);
    Session *session = arena_new(arena, Session, 1);
    *session = (Session){arena,   rulebase, state->engine,
                         options, state,    arena_new(arena, struct SearchIndex *, 1)};
    saving_set_baseline(session);
    memcpy(state->original, state->baseline, symbols * sizeof(Value));
    return session;
}

void session_close(Session *session)
{
    arena_free(session->arena);
}

static Outcome travel(Session *session, const void *arguments)
{
    const bool forward = *(const bool *)arguments;
    SessionState *state = session->state;
    if (!(forward ? engine_redo : engine_undo)(state->engine))
        return OUTCOME_FAILED;
    state->report.step = state->history.items[engine_steps(state->engine) - forward].step;
    transaction_report_effects(session);
    state->proposals.plans.count = 0;
    return OUTCOME_DONE;
}

const Report *session_undo(Session *session)
{
    return call_run(session, travel, &(bool){false});
}

const Report *session_redo(Session *session)
{
    return call_run(session, travel, &(bool){true});
}

Value session_original_value(const Session *session, SymbolId symbol)
{
    return session->state->original[symbol];
}

bool session_can_undo(const Session *session)
{
    return engine_steps(session->engine) > 0;
}

bool session_can_redo(const Session *session)
{
    return engine_can_redo(session->engine);
}
