#include "interpreter/session/loading.h"

#include "interpreter/loading/fates.h"
#include "interpreter/loading/warnings.h"
#include "interpreter/session/call.h"
#include "interpreter/session/planning.h"
#include "interpreter/session/transaction.h"

#include <string.h>

static Warner warner_for(const Session *session)
{
    Warner warner = {call_explainer(session), .shows_all = session->options.verbose};
    warner.explainer.last_choice = arena_new(session->state->scratch, ChoiceOutcome, 1);
    return warner;
}

static void report_events(Session *session, const Warner *warner)
{
    array_each (const Event, event, &warner->events)
        call_report(session, event->severity, event->reason);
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

/* Adds the offers that it has had to leave out to `dropped`. */
static bool commit(Session *session, Requests *dropped)
{
    const Requests frozen = frozen_lines(session);
    if (session->options.fixes && frozen.count > 0) {
        const Plan plan = planning_find(session, &frozen);
        planning_report(session, &plan);
        transaction_begin(session, plan_is_found(&plan) ? &plan.requests : &frozen);
    }
    if (!transaction_try_commit(session)) {
        planning_hint(session, &frozen);
        return false;
    }
    array_each (const Request, request, engine_requests(session->engine))
        if (request->dropped_for.kind != CONFLICT_NONE)
            array_push(session->state->scratch, dropped, *request);
    return true;
}

/* For `$$freeze`: freezes the lines of the latest transaction that took effect. */
static bool freeze_last_step(Session *session)
{
    Requests lines = {0};
    array_each (const Request, request, engine_requests(session->engine)) {
        if (!request->is_line ||
            !engine_has_value(session->engine, request->symbol, request->value))
            continue;
        array_push(session->state->scratch, &lines, *request);
        array_last(&lines).kind = REQUEST_FREEZE;
    }
    transaction_begin(session, &lines);
    return commit(session, &(Requests){0});
}

static bool apply(Session *session, const Items *items, RequestKind kind, Requests *dropped)
{
    Engine *engine = session->state->engine;
    engine_begin(engine);
    engine_expect(engine, items->count);
    array_each (const Item, item, items) {
        if (item->kind == ITEM_SETTING)
            engine_set(engine, (Request){item->symbol, item->value, kind, .is_line = true,
                                         .origin = item->position});
        else if (item->kind == ITEM_INFERRED)
            engine_recall(engine, item->symbol, item->value, item->position);
        else if (item->kind == ITEM_MENTION || item->kind == ITEM_NOT_SET)
            engine_recall(engine, item->symbol, NONE, item->position);
        if (item->kind != ITEM_COMMIT && item->kind != ITEM_FREEZE)
            continue;
        if (!commit(session, dropped) || (item->kind == ITEM_FREEZE && !freeze_last_step(session)))
            return false;
        engine_begin(engine);
    }
    return commit(session, dropped);
}

static void remember_input(Session *session, InputFile input)
{
    SessionState *state = session->state;
    array_each (InputFile, known, &state->inputs) {
        if (input.use != INPUT_INCLUDED && known->use == input.use &&
            strcmp(known->path, input.path) == 0) {
            known->is_gzip = input.is_gzip;
            return;
        }
    }
    input.path = arena_string(session->arena, input.path);
    array_push(session->arena, &state->inputs, input);
}

static uint32_t count_items(const Items *items, ItemKind kind)
{
    uint32_t count = 0;
    array_each (const Item, item, items)
        count += item->kind == kind;
    return count;
}

/* Returns whether to go on. A file to be frozen must be usable in full. */
static Outcome report_reading(Session *session, const Items *items, bool is_frozen)
{
    const uint32_t malformed = count_items(items, ITEM_MALFORMED);
    if (malformed > 0 && malformed == items->count) {
        call_message(session, SEVERITY_ERROR, items->items[0].position,
                     "this is not a saved configuration: %s", items->items[0].text);
        return OUTCOME_FAILED;
    }
    Warner warner = warner_for(session);
    warnings_of_reading(&warner, items, is_frozen,
                        session->options.expects_unknown ? SEVERITY_NOTE : SEVERITY_WARNING);
    report_events(session, &warner);
    if (is_frozen && malformed > 0)
        return OUTCOME_FAILED;
    return is_frozen && count_items(items, ITEM_UNFIT) > 0 ? OUTCOME_REFUSED : OUTCOME_DONE;
}

static Items read_items(const Session *session, Arena *arena, const Source *source, bool is_frozen)
{
    const Format *format = session->state->format;
    Items items = format->read(arena, session->rulebase, source);
    array_each (Item, item, &items)
        if (item->kind == ITEM_SKIPPED)
            item->kind = is_frozen ? ITEM_SETTING : ITEM_UNFIT;
    if (format->reconcile)
        format->reconcile(arena, session->engine, session->options.replaced, source, &items);
    return items;
}

Outcome loading_load(Session *session, const char *path, LoadKind kind)
{
    SessionState *state = session->state;
    const bool is_frozen = kind == LOAD_FROZEN;
    Arena *arena = call_input_arena(session);
    int error;
    const Source *source = source_read(arena, path, &error);
    if (!source) {
        call_message(session, SEVERITY_ERROR, NOWHERE, "cannot read %s: %s", path,
                     source_error_text(error));
        return OUTCOME_FAILED;
    }
    const Items items = read_items(session, arena, source, is_frozen);
    const Outcome outcome = report_reading(session, &items, is_frozen);
    if (outcome != OUTCOME_DONE)
        return outcome;

    const uint32_t steps = engine_steps(state->engine);
    Requests dropped = {0};
    const bool is_applied =
        apply(session, &items, is_frozen ? REQUEST_FREEZE : REQUEST_OFFER, &dropped);
    engine_join_steps(state->engine, steps);
    if (!is_applied) {
        if (engine_steps(state->engine) > steps)
            engine_undo(state->engine);
        engine_begin(state->engine); /* so that the half that was undone cannot be redone */
        return OUTCOME_REFUSED;
    }
    remember_input(
        session, (InputFile){path, kind == LOAD_BASE ? INPUT_BASE : INPUT_PLAIN, source->was_gzip});
    array_each (const Item, item, &items)
        if (item->kind == ITEM_INCLUDED)
            remember_input(session, (InputFile){item->text, .use = INPUT_INCLUDED});
    record_add(&state->record, session->engine, (LoadedFile){arena, source->name, .use = kind},
               &items, &dropped);
    transaction_report_effects(session);
    return OUTCOME_DONE;
}

void loading_settle(Session *session)
{
    const Record *record = &session->state->record;
    fates_judge(session->state->scratch, session->engine, record);
    Warner warner = warner_for(session);
    array_each (LoadedFile *const, file, &record->files) {
        if (!(*file)->is_settled)
            warnings_of_fates(&warner, *file);
        (*file)->is_settled = true;
    }
    report_events(session, &warner);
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
    loading_settle(session);
    call_record_step(session, session->state->sound_steps, step);
    return OUTCOME_DONE;
}

const Report *session_load(Session *session, const char *path, bool freeze, uint32_t where)
{
    return call_run(session, load, &(LoadArguments){{{NONE, NONE}, path, where}, freeze});
}
