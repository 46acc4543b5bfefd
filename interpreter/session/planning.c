#include "interpreter/session/planning.h"

#include "common/process.h"
#include "interpreter/loading/fates.h"
#include "interpreter/session/call.h"
#include "interpreter/session/transaction.h"
#include "interpreter/solver/planner/contradiction.h"
#include "interpreter/solver/planner/planner.h"
#include "interpreter/solver/sat/sat.h"

#include <string.h>

/* How long a search that was asked for may take, with the explanation if it fails. */
enum { LIMIT_PLAN_SECONDS = 30 };

/* A contradiction among hundreds of rules is cut short, unless the session is verbose. */
enum { MOST_OBSTACLES = 20, MOST_LAST_RESORTS = 6 };

/* Nobody asked for a hint, so it must not keep them waiting, even to encode the rules. */
enum { HINT_SECONDS = 2, MOST_NODES_FOR_HINT = 500000, MOST_HINTED = 8 };

/* What the plan is sought for, which decides how much is said of it. */
typedef enum { USE_APPLY, USE_OFFER, USE_LIST, USE_HINT } Use;

static void cut_short(const Session *session, Reason *reason, uint32_t most)
{
    if (reason->beneath.count > most && !session->options.verbose) {
        reason->omitted = reason->beneath.count - most;
        reason->beneath.count = most;
    }
}

/* A plan that needs no other answer, so far. */
static Plan empty_plan(const Requests *settings)
{
    Plan plan = {.reason = reason_about(REASON_PLAN, NONE, NONE, NOWHERE)};
    if (settings->count == 1)
        plan.reason =
            reason_about(REASON_PLAN, settings->items->symbol, settings->items->value, NOWHERE);
    else if (settings->count == 0)
        plan.reason.rule.kind = CITES_LOADED_FILES;
    else
        plan.reason.rule.kind = settings->items->is_line ? CITES_FROZEN_FILE : CITES_SETTINGS;
    return plan;
}

static void adopt(const Session *session, Plan *plan, const Requests *answers,
                  const Requests *settings)
{
    const Rulebase *rulebase = session->rulebase;
    Arena *arena = session->state->scratch;
    array_each (const Request, answer, answers) {
        const EntryId entry = rulebase_symbol(rulebase, answer->symbol)->entry;
        Reason line = reason_about(REASON_SETTING, answer->symbol, answer->value, NOWHERE);
        if (entry != NONE)
            line.text = rulebase_prose(rulebase, rulebase_caption(rulebase, entry)->prompt);
        array_push(arena, &plan->reason.beneath, line);
        array_push(arena, &plan->requests, *answer);
    }
    plan->answer_count = answers->count;
    array_each (const Request, setting, settings)
        array_push(arena, &plan->requests, *setting);
}

static bool is_among(const Requests *requests, SymbolId symbol)
{
    array_each (const Request, request, requests)
        if (request->symbol == symbol)
            return true;
    return false;
}

static bool is_last_resort(const Session *session, const Aim *aim, SymbolId symbol)
{
    bool is_avoided = rulebase_symbol(session->rulebase, symbol)->flags & SYMBOL_LAST_RESORT;
    array_each (const SymbolId, avoided, &aim->avoided)
        is_avoided |= *avoided == symbol;
    return is_avoided && !is_among(&aim->settings, symbol);
}

/* Those of the open transaction. That one board replaces another goes without saying. */
static Reason find_last_resorts(const Session *session, const Aim *aim)
{
    Reason resorts = reason_about(aim->passed.count > 0 ? REASON_LAST_RESORT : REASON_ONLY_RESORT,
                                  NONE, NONE, NOWHERE);
    for (int says_all = 0; says_all <= 1 && resorts.beneath.count == 0; says_all++)
        array_each (const Change, change, engine_changes(session->engine)) {
            const Value value = engine_value(session->engine, change->symbol);
            if (is_last_resort(session, aim, change->symbol) &&
                (says_all || value != VALUE_N ||
                 rulebase_choice_of(session->rulebase, change->symbol) == NONE))
                array_push(session->state->scratch, &resorts.beneath,
                           reason_about(REASON_SETTING, change->symbol, value, NOWHERE));
        }
    cut_short(session, &resorts, MOST_LAST_RESORTS);
    return resorts;
}

/* Tries the plan, and adds to its reason what would come of it. */
static void foresee(Session *session, const Aim *aim, Use use, Plan *plan)
{
    SessionState *state = session->state;
    transaction_begin(session, &plan->requests);
    if (engine_check(state->engine)) {
        const Reason resorts = find_last_resorts(session, aim);
        if (resorts.beneath.count > 0)
            array_push(state->scratch, &plan->reason.beneath, resorts);
        if (use != USE_APPLY) {
            const Reason effects = transaction_preview(session, use == USE_OFFER);
            array_push(state->scratch, &plan->reason.beneath, effects);
        }
    }
    engine_roll_back(state->engine);
}

static void explain_failure(const Session *session, const SatLibrary *library, const Aim *aim,
                            Reason *plan)
{
    plan->kind = aim->passed.count > 0 ? REASON_PLANS_EXHAUSTED : REASON_PLAN_IMPOSSIBLE;
    if (plan->kind == REASON_PLAN_IMPOSSIBLE)
        plan->beneath = contradiction_explain(session->state->scratch, library, session->engine,
                                              &aim->settings, aim->deadline);
    cut_short(session, plan, MOST_OBSTACLES);
}

static Indices find_avoided(const Session *session)
{
    Indices avoided = {0};
    array_each (const char *const, name, &session->options.avoided) {
        const SymbolId symbol = rulebase_find(session->rulebase, *name, strlen(*name));
        if (symbol != NONE)
            array_push(session->state->scratch, &avoided, symbol);
    }
    return avoided;
}

static Plan solve(Session *session, Aim aim, Use use)
{
    SessionState *state = session->state;
    Plan plan = empty_plan(&aim.settings);
    const SatLibrary *library = sat_load_library(state->scratch, &plan.reason.text);
    if (!library) {
        plan.reason.kind = REASON_PLAN_UNAVAILABLE;
        return plan;
    }
    aim.avoided = find_avoided(session);
    aim.record = &state->record;
    aim.deadline = process_clock() + (use == USE_HINT ? HINT_SECONDS : LIMIT_PLAN_SECONDS);
    Arena *solver_arena = arena_child(state->scratch);
    Requests answers = {0};
    const Verdict verdict = planner_search(solver_arena, library, state->engine, &aim, &answers);
    if (verdict == VERDICT_POSSIBLE)
        adopt(session, &plan, &answers, &aim.settings);
    arena_free(solver_arena);
    if (verdict == VERDICT_IMPOSSIBLE && use != USE_HINT)
        explain_failure(session, library, &aim, &plan.reason);
    else if (verdict != VERDICT_POSSIBLE)
        plan.reason.kind = REASON_PLAN_UNDECIDED;
    else if (plan.answer_count > 0 && use != USE_HINT)
        foresee(session, &aim, use, &plan);
    return plan;
}

static Plan find(Session *session, Aim aim, Use use)
{
    if (!planner_is_needless(session->state->scratch, session->state->engine, &aim.settings))
        return solve(session, aim, use);
    Plan plan = empty_plan(&aim.settings);
    if (aim.passed.count > 0)
        plan.reason.kind = REASON_PLANS_EXHAUSTED;
    else
        adopt(session, &plan, &(Requests){0}, &aim.settings);
    return plan;
}

Plan planning_find(Session *session, const Requests *settings)
{
    return find(session, (Aim){.settings = *settings}, USE_APPLY);
}

Plan planning_offer(Session *session, const Requests *settings, const AnswerSets *passed)
{
    return find(session, (Aim){*settings, .passed = *passed}, USE_OFFER);
}

/*
 * Returns whether there is anything to repair. Lines about symbols that are not questions are
 * ignored, since no answer is meant by them.
 */
static bool aim_at_repair(const Session *session, Aim *aim)
{
    Arena *arena = session->state->scratch;
    const Requests lines = fates_open_lines(arena, session->engine, &session->state->record);
    bool is_whole = true;
    array_each (const Request, line, &lines) {
        if (!engine_is_question(session->engine, line->symbol))
            continue;
        array_push(arena, &aim->wishes, *line);
        is_whole &= engine_has_value(session->engine, line->symbol, line->value);
    }
    Conflicts conflicts = {0};
    engine_find_conflicts(session->engine, arena, &conflicts, &conflicts);
    return !is_whole || conflicts.count > 0;
}

Plan planning_repair(Session *session)
{
    Aim aim = {0};
    return aim_at_repair(session, &aim) ? solve(session, aim, USE_APPLY)
                                        : empty_plan(&aim.settings);
}

void planning_list(Session *session, const Requests *settings)
{
    Aim aim = {.settings = *settings};
    if (settings->count == 0 && !aim_at_repair(session, &aim))
        return;
    while (aim.passed.count < session->options.plans_to_list) {
        const Plan plan = (settings->count > 0 ? find : solve)(session, aim, USE_LIST);
        const bool has_answers = plan_is_found(&plan) && plan.answer_count > 0;
        if (has_answers || !plan_is_found(&plan) || aim.passed.count == 0)
            call_report(session, SEVERITY_NOTE, plan.reason);
        if (!has_answers)
            return;
        array_push(session->state->scratch, &aim.passed, plan_answers(&plan));
    }
}

Plan planning_recall(Session *session, const Requests *answers, const Requests *settings)
{
    Plan plan = empty_plan(settings);
    adopt(session, &plan, answers, settings);
    return plan;
}

void planning_report(Session *session, const Plan *plan)
{
    if (!plan_is_found(plan) || plan->answer_count > 0)
        call_report(session, SEVERITY_NOTE, plan->reason);
}

void planning_hint(Session *session, const Requests *settings)
{
    if (settings->count > 0 && session->options.plans_to_list > 0) {
        planning_list(session, settings);
        return;
    }
    if (session->options.fixes || settings->count == 0 ||
        session->rulebase->nodes.count > MOST_NODES_FOR_HINT)
        return;
    Plan plan = solve(session, (Aim){.settings = *settings}, USE_HINT);
    if (!plan_is_found(&plan) || plan.answer_count == 0)
        return;
    plan.reason.kind = REASON_FIX_HINT;
    cut_short(session, &plan.reason, MOST_HINTED);
    call_report(session, SEVERITY_NOTE, plan.reason);
}

bool planning_apply(Session *session, const Plan *plan)
{
    transaction_begin(session, &plan->requests);
    if (!transaction_try_commit(session))
        return false;
    record_transaction(&session->state->record, session->engine);
    return true;
}
