#include "interpreter/session/settings.h"

#include "interpreter/reasons/refusal.h"
#include "interpreter/session/answering.h"
#include "interpreter/session/call.h"
#include "interpreter/session/loading.h"
#include "interpreter/session/naming.h"
#include "interpreter/session/planning.h"
#include "interpreter/session/saving.h"
#include "interpreter/session/transaction.h"

#include <errno.h>
#include <inttypes.h>
#include <string.h>
#include <time.h>
#include <unistd.h>

/* The settings so far. An answer that is refused waits, since a later setting may let it hold. */
typedef struct {
    Session *session;
    Requests given;
    Requests waiting;
    uint32_t first_refusal; /* its place among the report's events, while any answer waits */
    Event *refusal;         /* the events that it made */
    uint32_t refusal_count;
} Progress;

static Outcome load(Progress *progress, const Setting *setting)
{
    Session *session = progress->session;
    if (setting->is_optional && access(setting->text, F_OK) != 0 && errno == ENOENT)
        return OUTCOME_DONE;
    const bool was_clean = !session_has_unsaved_changes(session);
    static const LoadKind kinds[] = {[SETTING_LOAD] = LOAD_PLAIN,
                                     [SETTING_LOAD_FROZEN] = LOAD_FROZEN,
                                     [SETTING_LOAD_BASE] = LOAD_BASE};
    const Outcome outcome = loading_load(session, setting->text, kinds[setting->kind]);
    if (was_clean)
        saving_set_baseline(session);
    return outcome;
}

/* With --fix, makes as many loaded lines hold as can. With --plans, tells how. */
static void repair(Session *session)
{
    if (session->state->record.files.count == 0)
        return;
    if (session->options.plans_to_list > 0)
        planning_list(session, &(Requests){0});
    if (!session->options.fixes)
        return;
    const Plan plan = planning_repair(session);
    planning_report(session, &plan);
    if (plan.requests.count > 0 && planning_apply(session, &plan))
        transaction_report_effects(session);
}

static SymbolId find_symbol(Session *session, const char *name, size_t length)
{
    Arena *arena = session->state->scratch;
    const SymbolId symbol = rulebase_find(session->rulebase, name, length);
    if (symbol == NONE)
        call_message(session, SEVERITY_ERROR, NOWHERE, "%s",
                     session_unknown_name(session, arena, arena_copy(arena, name, length)));
    return symbol;
}

/* Answering a question again, or picking another member of its choice, is meant to replace. */
static void forget_replaced(Progress *progress, SymbolId symbol, bool picks)
{
    const Rulebase *rulebase = progress->session->rulebase;
    const EntryId choice = picks ? rulebase_choice_of(rulebase, symbol) : NONE;
    uint32_t kept = 0;
    array_each (const Request, request, &progress->given)
        if (request->symbol != symbol &&
            (choice == NONE || rulebase_choice_of(rulebase, request->symbol) != choice))
            progress->given.items[kept++] = *request;
    progress->given.count = kept;
}

/* Takes the events of a refusal out of the report, and keeps those of the first. */
static void put_off(Progress *progress, Request request, uint32_t events, uint32_t errors)
{
    SessionState *state = progress->session->state;
    if (progress->waiting.count == 0) {
        progress->first_refusal = events;
        progress->refusal_count = state->report.events.count - events;
        progress->refusal = arena_new(state->scratch, Event, progress->refusal_count);
        memcpy(progress->refusal, state->report.events.items + events,
               progress->refusal_count * sizeof(Event));
    }
    array_push(state->scratch, &progress->waiting, request);
    state->report.events.count = events;
    state->errors = errors;
}

/* A Makefile or a CMake list passes on the quotes that a shell would have taken off. */
static void note_kept_quotes(Session *session, Request request)
{
    const Datum datum = value_datum(session->rulebase->values, request.value);
    const size_t length = datum.kind == DATUM_TEXT ? strlen(datum.text) : 0;
    if (length >= 2 && strchr("\"'", *datum.text) && datum.text[length - 1] == *datum.text)
        call_message(session, SEVERITY_NOTE, NOWHERE,
                     "the quotes in %s are kept as part of the value of %s; give it without them "
                     "if that is not meant",
                     datum.text, rulebase_symbol_name(session->rulebase, request.symbol));
}

static Outcome answer(Progress *progress, const Setting *setting)
{
    Session *session = progress->session;
    SessionState *state = session->state;
    const char *text = setting->text;
    const size_t length = strcspn(text, "=");
    const Rename *rename = rulebase_find_rename(session->rulebase, text, length);
    Request request = {rename ? rename->symbol : find_symbol(session, text, length),
                       .kind = setting->kind == SETTING_FREEZE ? REQUEST_FREEZE : REQUEST_ANSWER};
    if (request.symbol == NONE)
        return OUTCOME_FAILED;
    request.value = answering_read(session, request.symbol, text[length] ? text + length + 1 : "y");
    if (request.value == NONE)
        return OUTCOME_REFUSED;
    if (rename) {
        request.value = rename_value(rename, request.value);
        call_message(
            session, SEVERITY_NOTE, NOWHERE, "%.*s is an old name, so this sets %s", (int)length,
            text,
            rulebase_setting(state->scratch, session->rulebase, request.symbol, request.value));
    }
    note_kept_quotes(session, request);
    const Requests alone = {&request, 1, 1};
    if (session->options.plans_to_list > 0 && transaction_would_hold(session, &alone))
        planning_list(session, &alone);
    const uint32_t events = state->report.events.count;
    const uint32_t errors = state->errors;
    if (!answering_give(session, request)) {
        put_off(progress, request, events, errors);
        return OUTCOME_DONE;
    }
    forget_replaced(progress, request.symbol, request.value == VALUE_Y);
    if (engine_has_value(session->engine, request.symbol, request.value))
        array_push(state->scratch, &progress->given, request);
    return OUTCOME_DONE;
}

static Outcome reset(Progress *progress, const Setting *setting)
{
    const SymbolId symbol = naming_find(progress->session, setting->text);
    if (symbol == NONE)
        return OUTCOME_FAILED;
    forget_replaced(progress, symbol, true);
    return answering_reset(progress->session, symbol) ? OUTCOME_DONE : OUTCOME_REFUSED;
}

static Outcome fill(Progress *progress, const Setting *setting)
{
    Session *session = progress->session;
    uint64_t seed = setting->seed;
    if (setting->fill == FILL_RANDOM && !setting->has_seed) {
        seed = (uint32_t)time(NULL) ^ (uint32_t)getpid() << 16;
        call_message(session, SEVERITY_NOTE, NOWHERE,
                     "--seed %" PRIu64 " gives these answers again", seed);
    }
    repair(session);
    SessionState *state = session->state;
    if (setting->kind == SETTING_FILL)
        fill_open_questions(state->scratch, state->engine, setting->fill, seed);
    else
        fill_regardless(state->scratch, state->engine, setting->fill, seed, setting->odds);
    return OUTCOME_DONE;
}

static Outcome replace(Progress *progress, const Setting *setting)
{
    Session *session = progress->session;
    const Rulebase *rulebase = session->rulebase;
    Engine *engine = session->state->engine;
    if (!engine_holds(engine, rulebase->heading.trits))
        return OUTCOME_DONE;
    Requests offers = {0};
    for (SymbolId symbol = 0; symbol < rulebase->symbols.count; symbol++) {
        const Binding *binding = engine_binding(engine, symbol);
        if (rulebase_symbol(rulebase, symbol)->type == TYPE_TRIT && binding &&
            binding->cause == CAUSE_ANSWER && binding->value == setting->from)
            array_push(session->state->scratch, &offers, (Request){symbol, .value = setting->to});
    }
    transaction_begin(session, &offers);
    if (!transaction_try_commit(session))
        return OUTCOME_REFUSED;
    record_transaction(&session->state->record, session->engine);
    return OUTCOME_DONE;
}

/* Gives the answers that wait in one transaction with the others, so that they undo none. */
static void retry_waiting(Progress *progress)
{
    Session *session = progress->session;
    Engine *engine = session->state->engine;
    if (progress->waiting.count == 0)
        return;
    transaction_begin(session, &progress->waiting);
    bool is_contradicted = false;
    array_each (const Request, request, &progress->given) {
        const Request *rival = engine_request_for(engine, request->symbol);
        is_contradicted |= rival && rival->value != request->value;
        if (!rival && engine_has_value(engine, request->symbol, request->value))
            engine_set(engine, *request);
    }
    array_each (const Request, request, &progress->waiting)
        is_contradicted |= engine_request_for(engine, request->symbol)->value != request->value;
    if (is_contradicted || !engine_check(engine)) {
        engine_roll_back(engine);
        return;
    }
    engine_commit(engine);
    record_transaction(&session->state->record, session->engine);
    transaction_report_effects(session);
    array_each (const Request, request, &progress->waiting)
        array_push(session->state->scratch, &progress->given, *request);
    progress->waiting.count = 0;
}

/* The first refusal is told as it was made, without all that the later settings had to say. */
static void refuse(Progress *progress)
{
    Session *session = progress->session;
    session->state->report.events.count = progress->first_refusal;
    for (uint32_t at = 0; at < progress->refusal_count; at++)
        call_report(session, progress->refusal[at].severity, progress->refusal[at].reason);
    planning_hint(session, &progress->waiting);
}

static void report_undone(const Progress *progress)
{
    Session *session = progress->session;
    const Explainer explainer = call_explainer(session);
    array_each (const Request, request, &progress->given) {
        if (engine_has_value(session->engine, request->symbol, request->value))
            continue;
        Reason undone = refusal_of_offer(&explainer, request);
        undone.kind = REASON_UNDONE;
        call_warn(session, WARNING_UNDONE, undone);
    }
}

/* Makes the present state the start. The files that its answers cite stay for good. */
static void start_here(Session *session)
{
    SessionState *state = session->state;
    engine_forget_steps(state->engine);
    state->history.count = state->sound_steps = 0;
    state->input = NULL;
    array_each (LoadedFile *const, file, &state->record.files) {
        (*file)->step = 0;
        (*file)->is_settled = true;
    }
    memcpy(state->original, state->baseline, session->rulebase->symbols.count * sizeof(Value));
}

static Outcome apply(Session *session, const void *arguments)
{
    static Outcome (*const actions[])(Progress *, const Setting *) = {
        [SETTING_LOAD] = load,     [SETTING_LOAD_FROZEN] = load,     [SETTING_LOAD_BASE] = load,
        [SETTING_ANSWER] = answer, [SETTING_FREEZE] = answer,        [SETTING_RESET] = reset,
        [SETTING_FILL] = fill,     [SETTING_FILL_REGARDLESS] = fill, [SETTING_REPLACE] = replace};
    const Settings *settings = arguments;
    Progress progress = {.session = session};
    Outcome outcome = OUTCOME_DONE;
    array_each (const char *const, name, &session->options.avoided)
        if (find_symbol(session, *name, strlen(*name)) == NONE)
            outcome = OUTCOME_FAILED;
    for (uint32_t at = 0; at < settings->count && outcome == OUTCOME_DONE; at++) {
        const Setting *setting = &settings->items[at];
        outcome = actions[setting->kind](&progress, setting);
        if (outcome == OUTCOME_DONE)
            retry_waiting(&progress);
    }
    if (progress.waiting.count > 0) {
        refuse(&progress);
        outcome = OUTCOME_REFUSED;
    } else if (outcome == OUTCOME_DONE) {
        repair(session);
        loading_settle(session);
        report_undone(&progress);
    }
    start_here(session);
    return outcome == OUTCOME_DONE && session->state->errors > 0 ? OUTCOME_FAILED : outcome;
}

const Report *settings_apply(Session *session, const Settings *settings)
{
    return call_run(session, apply, settings);
}
