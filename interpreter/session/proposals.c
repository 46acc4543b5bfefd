#include "interpreter/session/proposals.h"

#include "interpreter/session/answering.h"
#include "interpreter/session/call.h"
#include "interpreter/session/planning.h"
#include "interpreter/session/transaction.h"

typedef struct {
    const TypedAnswers *answers;
    size_t most;
} FindArguments;

void proposals_forget(Session *session)
{
    Proposals *proposals = &session->state->proposals;
    if (proposals->arena)
        arena_free(proposals->arena);
    *proposals = (Proposals){0};
}

/* That the plans have run out goes without saying, but not that the search for one gave up. */
static void report_end(Session *session, const Plan *plan, uint32_t found)
{
    if (plan->reason.kind != REASON_PLANS_EXHAUSTED)
        call_report(session, found > 0 ? SEVERITY_NOTE : SEVERITY_ERROR, plan->reason);
}

static Outcome find(Session *session, const void *arguments)
{
    const FindArguments *given = arguments;
    Proposals *proposals = &session->state->proposals;
    proposals_forget(session);
    proposals->arena = arena_child(session->arena);
    if (given->answers->count == 0 || given->most < 1 || given->most > LIMIT_PLANS) {
        call_message(session, SEVERITY_ERROR, NOWHERE,
                     "ask for 1 to %d plans, for at least one answer", LIMIT_PLANS);
        return OUTCOME_FAILED;
    }
    proposals->settings =
        requests_copy(proposals->arena, answering_read_all(session, given->answers));
    if (session->state->errors > 0)
        return OUTCOME_REFUSED;
    AnswerSets plans = {0};
    Plan plan;
    do {
        plan = planning_offer(session, &proposals->settings, &plans);
        if (!plan_is_found(&plan)) {
            report_end(session, &plan, plans.count);
            break;
        }
        call_report(session, SEVERITY_NOTE, plan.reason);
        array_push(proposals->arena, &plans, requests_copy(proposals->arena, plan_answers(&plan)));
    } while (plans.count < given->most && plan.answer_count > 0);
    proposals->plans = plans;
    return plans.count > 0                               ? OUTCOME_DONE
           : plan.reason.kind == REASON_PLAN_UNAVAILABLE ? OUTCOME_FAILED
                                                         : OUTCOME_REFUSED;
}

const Report *proposals_find(Session *session, const TypedAnswers *answers, size_t most)
{
    return call_run(session, find, &(FindArguments){answers, most});
}

static Outcome apply(Session *session, const void *arguments)
{
    const size_t index = *(const size_t *)arguments;
    const Proposals *proposals = &session->state->proposals;
    if (index >= proposals->plans.count) {
        call_message(session, SEVERITY_ERROR, NOWHERE,
                     "there is no such plan; they count from 0, and last until an answer changes");
        return OUTCOME_FAILED;
    }
    const Plan plan =
        planning_recall(session, &proposals->plans.items[index], &proposals->settings);
    if (!planning_apply(session, &plan))
        return OUTCOME_REFUSED;
    planning_report(session, &plan);
    transaction_report_effects(session);
    call_record_step(session, session->state->sound_steps, (Step){.answer = {NONE, NONE}});
    return OUTCOME_DONE;
}

const Report *proposals_apply(Session *session, size_t index)
{
    return call_run(session, apply, &index);
}
