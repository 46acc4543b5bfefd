/* What a call on a session comes to: an outcome, and the events on the way, as records. */
#ifndef INTERPRETER_SESSION_REPORT_H
#define INTERPRETER_SESSION_REPORT_H

#include "common/program.h"
#include "interpreter/reasons/reason.h"

typedef enum {
    OUTCOME_DONE,
    OUTCOME_FAILED,  /* bad input, or a failure to read, write or allocate */
    OUTCOME_REFUSED, /* by the rules */
    OUTCOME_BLOCKED, /* refused or hidden, but other answers may let it hold */
    OUTCOME_PLANNED, /* they would, and the last event is the plan */
    OUTCOME_COUNT,
} Outcome;

/* Something that can be undone: an answer, or a load. */
typedef struct {
    Assignment answer; /* whose value is NONE if the answer was reset */
    const char *path;  /* NULL for an answer */
    uint32_t where;    /* as the front end gave it */
} Step;

typedef struct {
    Outcome outcome;
    Events events;
    Step step; /* that was taken, undone or redone */
} Report;

static inline Status report_status(const Report *report)
{
    return report->outcome == OUTCOME_DONE     ? STATUS_DONE
           : report->outcome == OUTCOME_FAILED ? STATUS_FAILED
                                               : STATUS_REFUSED;
}

#endif
