/*
 * How a transaction is checked. Most need no search, and are attempted as a whole. The others are
 * split into a task for each part of the rulebase, so that no search depends on unrelated symbols:
 *
 *     if (!task_try_whole(engine))
 *         for (task_split(engine); task_next(engine);)
 *             ...         may drop offers, and use search.h and attempt.h to try the task again
 *     task_finish(engine);
 */
#ifndef INTERPRETER_ENGINE_TASK_H
#define INTERPRETER_ENGINE_TASK_H

#include "interpreter/engine/engine.h"

/* What a search tries: that a choice does not pick a member, or that a question has a value. */
typedef struct {
    SymbolId symbol;
    Value value;       /* NONE for a member that is passed over */
    RuleId choice;     /* of that member */
    Conflict conflict; /* that it is meant to avoid */
} Assumption;

typedef ARRAY(Assumption) Assumptions;

typedef struct {
    uint32_t part;     /* NONE for the whole */
    Indices requests;  /* by their places in the transaction, as are the next */
    Indices others;    /* recalls and resets */
    Occasion occasion; /* OCCASION_START if all is to be deduced from the defaults */
    JournalMark start;
    uint32_t first_change;

    /* How it is attempted. */
    Assumptions assumptions;
    bool may_keep_released; /* a rule may keep a value whose binding has just been withdrawn */
    bool binds_dropped;     /* dropped offers are bound too, more weakly than any answer */

    /* What has come of it. */
    Conflicts conflicts;
    bool withdraws_answer; /* without that, released values may always be kept */
    bool wants_released;   /* a rule would have kept such a value */
    bool is_cut_short;     /* a search has ended at its limit */
    uint64_t effort_left;  /* for searches, in units of about one binding */
} Task;

/* Returns whether the attempt has no conflict. */
bool task_try_whole(Engine *engine);

/* Winds back. Each call of the second ends a task, and returns the next as search.h has left it. */
void task_split(Engine *engine);
Task *task_next(Engine *engine);

/* Returns whether the transaction may be committed. */
bool task_finish(Engine *engine);

/* Leaves an offer out of further attempts; or with NO_CONFLICT, takes it in again. */
void task_drop(Engine *engine, uint32_t place, Conflict reason);

/* Deduces from the defaults. The refusal then lists the rules that no search could mend. */
void task_start(Engine *engine);

#endif
