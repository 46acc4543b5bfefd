/*
 * Plans: the fewest other answers that let a refused or hidden setting hold.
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
} Plan;

static inline bool plan_is_found(const Plan *plan)
{
    return plan->reason.kind == REASON_PLAN;
}

/* Each leaves the configuration as it is, but what was undone can no longer be redone. */
Plan planning_find(Session *session, const Requests *settings);

/* A plan that makes as many of the loaded lines hold as can. */
Plan planning_repair(Session *session);

/* The plan that a list of requests makes, of which the last is the setting. */
Plan planning_recall(Session *session, const Requests *requests);

/* Puts a plan in the report, unless it says only that nothing is needed. */
void planning_report(Session *session, const Plan *plan);

/* After a refusal without --fix: reports that there is a plan, if a short search finds one. */
void planning_hint(Session *session, const Requests *settings);

/* Gives the answers of a plan that was found. Reports a refusal, and returns false. */
bool planning_apply(Session *session, const Plan *plan);

#endif
