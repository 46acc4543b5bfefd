#include "interpreter/session/settings.h"

#include "interpreter/session/answering.h"
#include "interpreter/session/call.h"
#include "interpreter/session/loaded.h"
#include "interpreter/session/loading.h"
#include "interpreter/session/planning.h"
#include "interpreter/session/saving.h"
#include "interpreter/session/transaction.h"

#include <errno.h>
#include <inttypes.h>
#include <string.h>
#include <time.h>
#include <unistd.h>

static Outcome load(Session *session, const Setting *setting)
{
    if (setting->is_optional && access(setting->text, F_OK) != 0 && errno == ENOENT)
        return OUTCOME_DONE;
    const bool was_clean = !session_has_unsaved_changes(session);
    const Outcome outcome =
        loading_load(session, setting->text, setting->kind == SETTING_LOAD_FROZEN);
    if (was_clean)
        saving_set_baseline(session);
    return outcome;
}

/* With --fix, makes as many loaded lines hold as can. */
static void repair(Session *session)
{
    if (!session->options.fixes || session->state->loaded.offers.count == 0)
        return;
    const Plan plan = planning_repair(session);
    planning_report(session, &plan);
    if (plan.requests.count > 0 && planning_apply(session, &plan))
        transaction_report_effects(session);
}

static Outcome answer(Session *session, const Setting *setting)
{
    Arena *arena = session->state->scratch;
    const char *text = setting->text;
    const size_t length = strcspn(text, "=");
    Request request = {rulebase_find(session->rulebase, text, length),
                       .stance = setting->kind == SETTING_FREEZE ? STANCE_FREEZE : STANCE_ANSWER};
    if (request.symbol == NONE) {
        call_message(session, SEVERITY_ERROR, NOWHERE, "%s",
                     session_unknown_name(session, arena, arena_copy(arena, text, length)));
        return OUTCOME_FAILED;
    }
    request.value = answering_read(session, request.symbol, text[length] ? text + length + 1 : "y");
    return request.value != NONE && answering_give(session, request) ? OUTCOME_DONE
                                                                     : OUTCOME_REFUSED;
}

static Outcome fill(Session *session, const Setting *setting)
{
    uint64_t seed = setting->seed;
    if (setting->fill == FILL_RANDOM && !setting->has_seed) {
        seed = (uint32_t)time(NULL) ^ (uint32_t)getpid() << 16;
        call_message(session, SEVERITY_NOTE, NOWHERE,
                     "--seed %" PRIu64 " gives these answers again", seed);
    }
    repair(session);
    fill_open_questions(session->state->scratch, session->state->engine, setting->fill, seed);
    return OUTCOME_DONE;
}

/* Makes the present state the start. The files that its answers cite stay for good. */
static void start_here(Session *session)
{
    SessionState *state = session->state;
    engine_forget_steps(state->engine);
    state->history.count = state->sound_steps = 0;
    state->input = NULL;
    memcpy(state->original, state->baseline, session->rulebase->symbols.count * sizeof(Value));
}

static Outcome apply(Session *session, const void *arguments)
{
    static Outcome (*const actions[])(Session *, const Setting *) = {[SETTING_LOAD] = load,
                                                                     [SETTING_LOAD_FROZEN] = load,
                                                                     [SETTING_ANSWER] = answer,
                                                                     [SETTING_FREEZE] = answer,
                                                                     [SETTING_FILL] = fill};
    const Settings *settings = arguments;
    Outcome outcome = OUTCOME_DONE;
    for (uint32_t at = 0; at < settings->count && outcome == OUTCOME_DONE; at++)
        outcome = actions[settings->items[at].kind](session, &settings->items[at]);
    if (outcome == OUTCOME_DONE) {
        repair(session);
        loaded_judge(session);
    }
    start_here(session);
    return outcome == OUTCOME_DONE && session->state->errors > 0 ? OUTCOME_FAILED : outcome;
}

const Report *settings_apply(Session *session, const Settings *settings)
{
    return call_run(session, apply, settings);
}
