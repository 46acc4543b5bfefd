#include "interpreter/session/loading.h"

#include "interpreter/session/call.h"
#include "interpreter/session/loaded.h"
#include "interpreter/session/planning.h"
#include "interpreter/session/transaction.h"

#include <string.h>

/* Looking for a near name is slow, so beyond the first few it is not done. */
static void report_unknown_names(Session *session, const Items *items)
{
    uint32_t count = 0;
    array_each (const Item, item, items) {
        if (item->kind != ITEM_UNKNOWN || !loaded_admit(session, &count))
            continue;
        const Position at = loaded_line(session, item->position);
        if (count <= MOST_WARNINGS)
            call_message(session, SEVERITY_WARNING, at, "%s",
                         session_unknown_name(session, session->state->scratch, item->text));
        else
            call_message(session, SEVERITY_WARNING, at, "there is no symbol '%s'", item->text);
    }
    loaded_note_the_rest(session, count, "names are unknown");
}

/* Reports the lines that cannot be used. A file to be frozen must be usable in full. */
static Outcome report_bad_lines(Session *session, const Items *items, bool freeze)
{
    uint32_t malformed = 0;
    array_each (const Item, item, items)
        malformed += item->kind == ITEM_MALFORMED;
    if (malformed > 0 && malformed == items->count) {
        call_message(session, SEVERITY_ERROR, items->items[0].position,
                     "this is not a saved configuration: %s", items->items[0].text);
        return OUTCOME_FAILED;
    }
    const Severity severity = freeze ? SEVERITY_ERROR : SEVERITY_WARNING;
    Outcome outcome = freeze && malformed > 0 ? OUTCOME_FAILED : OUTCOME_DONE;
    array_each (const Item, item, items) {
        if (item->kind == ITEM_MALFORMED)
            call_message(session, severity, item->position, "%s%s", item->text,
                         freeze ? "" : "; the line is left out");
        if (item->kind == ITEM_WARNING || item->kind == ITEM_NOTE)
            call_message(session, item->kind == ITEM_NOTE ? SEVERITY_NOTE : SEVERITY_WARNING,
                         item->position, "%s", item->text);
        if (item->kind != ITEM_UNFIT)
            continue;
        call_message(session, severity, item->position, "this value of %s is %s: %s",
                     rulebase_symbol_name(session->rulebase, item->symbol),
                     freeze ? "refused" : "left out", item->text);
        outcome = freeze && outcome == OUTCOME_DONE ? OUTCOME_REFUSED : outcome;
    }
    report_unknown_names(session, items);
    return outcome;
}

static void add_request(Session *session, const Item *item, Stance stance)
{
    const Rulebase *rulebase = session->rulebase;
    Arena *arena = session->state->scratch;
    const Request *earlier = engine_request_for(session->engine, item->symbol);
    if (earlier && value_compare(rulebase->values, earlier->value, item->value) != 0)
        call_message(session, SEVERITY_WARNING, loaded_line(session, item->position),
                     "%s replaces the %s of line %u",
                     rulebase_setting(arena, rulebase, item->symbol, item->value),
                     rulebase_show(arena, rulebase, item->symbol, earlier->value),
                     earlier->origin.line);
    engine_set(session->state->engine,
               (Request){item->symbol, item->value, stance, .origin = item->position});
}

/* If the open transaction freezes settings, adds the answers that they need. */
static void plan_for_frozen_lines(Session *session)
{
    Requests settings = {0};
    array_each (const Request, request, engine_requests(session->engine))
        if (request->symbol != NONE && request->stance == STANCE_FREEZE)
            array_push(session->state->scratch, &settings, *request);
    if (settings.count == 0)
        return;
    const Plan plan = planning_find(session, &settings);
    planning_report(session, &plan);
    transaction_begin(session, plan_is_found(&plan) ? &plan.requests : &settings);
}

static bool commit(Session *session)
{
    if (session->options.fixes)
        plan_for_frozen_lines(session);
    if (!transaction_commit(session))
        return false;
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
        request.stance = STANCE_FREEZE;
        if (engine_has_value(state->engine, request.symbol, request.value))
            engine_set(state->engine, request);
    }
    return commit(session);
}

static bool apply(Session *session, const Items *items, bool freeze)
{
    Engine *engine = session->state->engine;
    engine_begin(engine);
    array_each (const Item, item, items) {
        const uint32_t first = session->state->loaded.offers.count;
        if (item->kind == ITEM_SETTING)
            add_request(session, item, freeze ? STANCE_FREEZE : STANCE_OFFER);
        if (item->kind == ITEM_INFERRED)
            engine_recall(engine, item->symbol, item->value, item->position);
        if (item->kind != ITEM_COMMIT && item->kind != ITEM_FREEZE)
            continue;
        if (!commit(session) || (item->kind == ITEM_FREEZE && !freeze_offers(session, first)))
            return false;
        engine_begin(engine);
    }
    return commit(session);
}

Outcome loading_load(Session *session, const char *path, bool freeze)
{
    SessionState *state = session->state;
    Arena *arena = call_input_arena(session);
    int error;
    const Source *source = source_read(arena, path, &error);
    if (!source) {
        call_message(session, SEVERITY_ERROR, NOWHERE, "cannot read %s: %s", path,
                     source_error_text(error));
        return OUTCOME_FAILED;
    }
    Items items = state->format->read(arena, session->rulebase, source);
    if (state->format->reconcile)
        state->format->reconcile(arena, state->engine, source, &items);
    const Outcome outcome = report_bad_lines(session, &items, freeze);
    if (outcome != OUTCOME_DONE)
        return outcome;

    const uint32_t steps = engine_steps(state->engine);
    const uint32_t offers = state->loaded.offers.count;
    const bool applied = apply(session, &items, freeze);
    engine_join_steps(state->engine, steps);
    if (applied) {
        loaded_remember(session, &items, offers);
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
    const Outcome outcome = loading_load(session, step.path, given->freeze);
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
