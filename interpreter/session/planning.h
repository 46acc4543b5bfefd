/*
 * Plans: the least disturbing answers that let a refused or hidden setting hold.
 *
 * A plan keeps every frozen value, breaks no rule, adds no unmet dependency, and has been tried
 * on the engine. The solver behind it is loaded by the first call that needs it.
 */
#ifndef INTERPRETER_SESSION_PLANNING_H
#define INTERPRETER_SESSION_PLANNING_H

#include "interpreter/session/state.h"

/* It lasts as long as the report of the call that found it. */
typedef struct {
    Reason reason;     /* one of the kinds REASON_PLAN... */
    Requests requests; /* of one that is found: the other answers, and then the settings */
    uint32_t answer_count;
} Plan;

static inline Requests plan_answers(const Plan *plan)
{
    return (Requests){plan->requests.items, .count = plan->answer_count};
}

static inline bool plan_is_found(const Plan *plan)
{
    return plan->reason.kind == REASON_PLAN;
}

/* Each leaves the configuration as it is, but what was undone can no longer be redone. */
Plan planning_find(Session *session, const Requests *settings);

/* The best that differs from those passed over, with the side effects that it would have. */
Plan planning_offer(Session *session, const Requests *settings, const AnswerSets *passed);

/* A plan that makes as many of the loaded lines hold as can. */
Plan planning_repair(Session *session);

/* Reports as many plans as the options ask for. Without settings, they are repairs. */
void planning_list(Session *session, const Requests *settings);

/* The plan that some answers make. */
Plan planning_recall(Session *session, const Requests *answers, const Requests *settings);

/* Puts a plan in the report, unless it says only that nothing is needed. */
void planning_report(Session *session, const Plan *plan);

/* After a refusal without --fix: lists plans if asked to, or tells of one that is soon found. */
void planning_hint(Session *session, const Requests *settings);

/* Gives the answers of a plan that was found. Reports a refusal, and returns false. */
bool planning_apply(Session *session, const Plan *plan);

#endif
