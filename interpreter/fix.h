/*
 * Plans: the fewest other answers that let a refused or hidden setting hold.
 *
 *     const Plan plan = fix_plan(session, arena, request);
 *     show(plan.heading, plan.lines);
 *     if (plan.outcome == PLAN_FOUND && the user agrees)
 *         fix_apply(session, &plan, diagnostics);
 *
 * A plan keeps every frozen value, breaks no rule, adds no unmet dependency, and has been tried
 * on the engine. The solver behind it is loaded by the first call that needs it.
 */
#ifndef INTERPRETER_FIX_H
#define INTERPRETER_FIX_H

#include "interpreter/session.h"

typedef enum {
    PLAN_FOUND,
    PLAN_IMPOSSIBLE,  /* the rules and the frozen values forbid the setting */
    PLAN_UNDECIDED,   /* the search gave up */
    PLAN_UNAVAILABLE, /* there is no solver; the heading names the package that it needs */
} PlanOutcome;

typedef struct {
    PlanOutcome outcome;
    const char *heading; /* one line that states the outcome, and leads into the lines */
    Strings lines;       /* a line for each other answer, or for each rule that is in the way */
    Requests requests;   /* all that fix_apply() answers, the setting itself included */
} Plan;

/*
 * Looks for a plan, which lives in `arena`. The configuration stays as it is, but as after any
 * refusal, what was undone can no longer be redone. The text is not yet made safe for a terminal.
 */
Plan fix_plan(Session *session, Arena *arena, Request setting);

/*
 * Applies a plan that was found, as one undoable step; session_side_effects() then tells what else
 * changed. If the configuration has moved on and the plan is refused, reports it and returns false.
 */
bool fix_apply(Session *session, const Plan *plan, Diagnostics *diagnostics);

/* The rest is --fix: each finds a plan, shows it as notes, and applies it. */

/* In place of session_answer(). */
bool fix_answer(Session *session, Request setting, Diagnostics *diagnostics);

/* If the engine's open transaction freezes settings, adds the answers that they need. */
void fix_frozen_file(Session *session, Diagnostics *diagnostics);

/* Makes as many loaded lines hold as can. Returns whether it took a step. */
bool fix_loaded_files(Session *session, Diagnostics *diagnostics);

#endif
