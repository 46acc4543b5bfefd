#include "interpreter/session/loading.h"

#include "interpreter/session/bad_lines.h"
#include "interpreter/session/call.h"
#include "interpreter/session/loaded.h"
#include "interpreter/session/planning.h"
#include "interpreter/session/shortfalls.h"
#include "interpreter/session/transaction.h"

#include <string.h>

static void add_request(Session *session, const Item *item, RequestKind kind)
{
    const Request *earlier = engine_request_for(session->engine, item->symbol);
    if (earlier && value_compare(session->rulebase->values, earlier->value, item->value) != 0) {
        Reason twice = reason_about(REASON_SET_TWICE, item->symbol, item->value,
                                    shortfalls_line(session, item->position));
        twice.other = (Assignment){item->symbol, earlier->value};
        twice.text = string_format(session->state->scratch, "%u", earlier->origin.line);
        call_report(session, SEVERITY_WARNING, twice);
    }
    engine_set(session->state->engine,
               (Request){item->symbol, item->value, kind, item->position, .is_line = true});
}

/* The settings that the open transaction freezes. */
static Requests frozen_lines(Session *session)
{
    Requests settings = {0};
    array_each (const Request, request, engine_requests(session->engine))
        if (request->symbol != NONE && request->kind == REQUEST_FREEZE)
            array_push(session->state->scratch, &settings, *request);
    return settings;
}

static bool commit(Session *session)
{
    const Requests frozen = frozen_lines(session);
    if (session->options.fixes && frozen.count > 0) {
        const Plan plan = planning_find(session, &frozen);
        planning_report(session, &plan);
        transaction_begin(session, plan_is_found(&plan) ? &plan.requests : &frozen);
    }
    if (!transaction_commit(session)) {
        planning_hint(session, &frozen);
        return false;
    }
    loaded_add_offers(session);
    return true;
}

/* For `$$freeze`: freezes those offers since `first` that took effect. */
static bool freeze_offers(Session *session, uint32_t first)
{
    SessionState *state = session->state;
    engine_begin(state->engine);
    for (uint32_t at = first; at < state->loaded.offers.count; at++) {
        Request request = state->loaded.offers.items[at];
        request.kind = REQUEST_FREEZE;
        if (engine_has_value(state->engine, request.symbol, request.value))
            engine_set(state->engine, request);
    }
    return commit(session);
}

static bool apply(Session *session, const Items *items, bool freeze)
{
    Engine *engine = session->state->engine;
    engine_begin(engine);
    engine_expect(engine, items->count);
    array_each (const Item, item, items) {
        const uint32_t first = session->state->loaded.offers.count;
        if (item->kind == ITEM_SETTING)
            add_request(session, item, freeze ? REQUEST_FREEZE : REQUEST_OFFER);
        if (item->kind == ITEM_INFERRED || item->kind == ITEM_MENTION || item->kind == ITEM_NOT_SET)
            engine_recall(engine, item->symbol, item->kind == ITEM_INFERRED ? item->value : NONE,
                          item->position);
        if (item->kind != ITEM_COMMIT && item->kind != ITEM_FREEZE)
            continue;
        if (!commit(session) || (item->kind == ITEM_FREEZE && !freeze_offers(session, first)))
            return false;
        engine_begin(engine);
    }
    return commit(session);
}

static void remember_base(Session *session, uint32_t first_offer)
{
    SessionState *state = session->state;
    Requests lines = {0};
    for (uint32_t at = first_offer; at < state->loaded.offers.count; at++)
        array_push(session->arena, &lines, state->loaded.offers.items[at]);
    array_push(session->arena, &state->base, lines);
}

static void remember_path(Session *session, const char *path, bool is_base)
{
    SessionState *state = session->state;
    array_each (const InputFile, input, &state->inputs)
        if (strcmp(input->path, path) == 0 && input->is_base == is_base)
            return;
    array_push(session->arena, &state->inputs,
               (InputFile){arena_string(session->arena, path), is_base});
}

Outcome loading_load(Session *session, const char *path, LoadKind kind)
{
    SessionState *state = session->state;
    const bool freeze = kind == LOAD_FROZEN;
    Arena *arena = call_input_arena(session);
    int error;
    const Source *source = source_read(arena, path, &error);
    if (!source) {
        call_message(session, SEVERITY_ERROR, NOWHERE, "cannot read %s: %s", path,
                     source_error_text(error));
        return OUTCOME_FAILED;
    }
    Items items = state->format->read(arena, session->rulebase, source);
    array_each (Item, item, &items)
        if (item->kind == ITEM_SKIPPED)
            item->kind = freeze ? ITEM_SETTING : ITEM_UNFIT;
    if (state->format->reconcile)
        state->format->reconcile(arena, state->engine, session->options.replaced, source, &items);
    const Outcome outcome = bad_lines_report(session, &items, freeze);
    if (outcome != OUTCOME_DONE)
        return outcome;

    const uint32_t steps = engine_steps(state->engine);
    const uint32_t offers = state->loaded.offers.count;
    const bool applied = apply(session, &items, freeze);
    engine_join_steps(state->engine, steps);
    if (applied) {
        if (kind == LOAD_BASE)
            remember_base(session, offers);
        remember_path(session, path, kind == LOAD_BASE);
        loaded_remember(session, &items, offers, freeze);
        transaction_report_effects(session);
        return OUTCOME_DONE;
    }
    if (engine_steps(state->engine) > steps)
        engine_undo(state->engine);
    engine_begin(state->engine); /* so that the half that was undone cannot be redone */
    state->loaded.offers.count = offers;
    return OUTCOME_REFUSED;
}

typedef struct {
    Step step;
    bool freeze;
} LoadArguments;

static Outcome load(Session *session, const void *arguments)
{
    const LoadArguments *given = arguments;
    Step step = given->step;
    if (strcmp(step.path, "-") == 0) {
        call_message(session, SEVERITY_ERROR, NOWHERE,
                     "standard input holds this dialogue; name a file");
        return OUTCOME_FAILED;
    }
    step.path = arena_string(call_input_arena(session), step.path);
    const Outcome outcome =
        loading_load(session, step.path, given->freeze ? LOAD_FROZEN : LOAD_PLAIN);
    if (outcome != OUTCOME_DONE)
        return outcome;
    loaded_judge(session);
    call_record_step(session, session->state->sound_steps, step);
    return OUTCOME_DONE;
}

const Report *session_load(Session *session, const char *path, bool freeze, uint32_t where)
{
    return call_run(session, load, &(LoadArguments){{{NONE, NONE}, path, where}, freeze});
}
