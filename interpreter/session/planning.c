#include "interpreter/session/planning.h"

#include "interpreter/session/call.h"
#include "interpreter/session/loaded.h"
#include "interpreter/session/transaction.h"
#include "interpreter/solver/contradiction.h"
#include "interpreter/solver/planner.h"
#include "interpreter/solver/sat.h"

/* A contradiction among hundreds of rules is cut short, unless the session is verbose. */
enum { MOST_OBSTACLES = 20 };

/* Nobody asked for a hint, so it must not keep them waiting, even to encode the rules. */
enum { HINT_SECONDS = 2, MOST_NODES_FOR_HINT = 500000, MOST_HINTED = 8 };

/* A plan that needs no other answer, so far. `purpose` is for an aim that is not one setting. */
static Plan empty_plan(const Requests *settings, CitationKind purpose)
{
    Plan plan = {.reason = reason_about(REASON_PLAN, NONE, NONE, NOWHERE)};
    if (settings->count == 1)
        plan.reason =
            reason_about(REASON_PLAN, settings->items->symbol, settings->items->value, NOWHERE);
    else
        plan.reason.rule.kind = purpose;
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
    array_each (const Request, setting, settings)
        array_push(arena, &plan->requests, *setting);
}

static void list_obstacles(const Session *session, const SatLibrary *library, const Aim *aim,
                           Reason *plan)
{
    plan->kind = REASON_PLAN_IMPOSSIBLE;
    plan->beneath =
        contradiction_explain(session->state->scratch, library, session->engine, &aim->settings);
    if (plan->beneath.count > MOST_OBSTACLES && !session->options.verbose) {
        plan->omitted = plan->beneath.count - MOST_OBSTACLES;
        plan->beneath.count = MOST_OBSTACLES;
    }
}

static void solve(Session *session, const Aim *aim, Plan *plan)
{
    SessionState *state = session->state;
    const SatLibrary *library = sat_load_library(state->scratch, &plan->reason.text);
    if (!library) {
        plan->reason.kind = REASON_PLAN_UNAVAILABLE;
        return;
    }
    Arena *solver_arena = arena_child(state->scratch);
    Requests answers = {0};
    const Verdict verdict = planner_search(solver_arena, library, state->engine, aim, &answers);
    if (verdict == VERDICT_POSSIBLE)
        adopt(session, plan, &answers, &aim->settings);
    arena_free(solver_arena);
    if (verdict == VERDICT_IMPOSSIBLE && aim->seconds > HINT_SECONDS)
        list_obstacles(session, library, aim, &plan->reason);
    else if (verdict != VERDICT_POSSIBLE)
        plan->reason.kind = REASON_PLAN_UNDECIDED;
}

Plan planning_find(Session *session, const Requests *settings)
{
    Plan plan = empty_plan(settings, CITES_FROZEN_FILE);
    if (planner_is_needless(session->state->scratch, session->state->engine, settings))
        adopt(session, &plan, &(Requests){0}, settings);
    else
        solve(session, &(Aim){.settings = *settings, .seconds = LIMIT_PLAN_SECONDS}, &plan);
    return plan;
}

/* Lines about symbols that are not questions are ignored, since no answer is meant by them. */
Plan planning_repair(Session *session)
{
    const Loaded *loaded = &session->state->loaded;
    Arena *arena = session->state->scratch;
    Aim aim = {.seconds = LIMIT_PLAN_SECONDS};
    bool is_whole = true;
    for (uint32_t at = 0; at < loaded->offers.count; at++) {
        const Request *line = &loaded->offers.items[at];
        if (loaded->offer_of[line->symbol] != at ||
            !engine_is_question(session->engine, line->symbol))
            continue;
        array_push(arena, &aim.wishes, *line);
        is_whole &= engine_has_value(session->engine, line->symbol, line->value);
    }
    Conflicts conflicts = {0};
    engine_find_conflicts(session->engine, arena, &conflicts, &conflicts);
    Plan plan = empty_plan(&aim.settings, CITES_LOADED_FILES);
    if (!is_whole || conflicts.count > 0)
        solve(session, &aim, &plan);
    return plan;
}

Plan planning_recall(Session *session, const Requests *requests)
{
    const Requests answers = {requests->items, .count = requests->count - 1};
    const Requests setting = {&array_last(requests), .count = 1};
    Plan plan = empty_plan(&setting, CITES_NOTHING);
    adopt(session, &plan, &answers, &setting);
    return plan;
}

void planning_report(Session *session, const Plan *plan)
{
    if (!plan_is_found(plan) || plan->reason.beneath.count > 0)
        call_report(session, SEVERITY_NOTE, plan->reason);
}

void planning_hint(Session *session, const Requests *settings)
{
    if (session->options.fixes || settings->count == 0 ||
        session->rulebase->nodes.count > MOST_NODES_FOR_HINT)
        return;
    Plan plan = empty_plan(settings, CITES_NOTHING);
    solve(session, &(Aim){.settings = *settings, .seconds = HINT_SECONDS}, &plan);
    Reason *hint = &plan.reason;
    if (!plan_is_found(&plan) || hint->beneath.count == 0)
        return;
    hint->kind = REASON_FIX_HINT;
    hint->omitted = hint->beneath.count > MOST_HINTED ? hint->beneath.count - MOST_HINTED : 0;
    hint->beneath.count -= hint->omitted;
    call_report(session, SEVERITY_NOTE, *hint);
}

bool planning_apply(Session *session, const Plan *plan)
{
    transaction_begin(session, &plan->requests);
    if (!transaction_commit(session))
        return false;
    loaded_excuse(session);
    return true;
}
