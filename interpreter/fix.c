#include "interpreter/fix.h"

Plan fix_plan(Session *session, Arena *arena, Request setting)
{
    return (Plan){.outcome = PLAN_UNAVAILABLE,
                  .heading = string_format(
                      arena, "the solver is not available to find a way to %s",
                      rulebase_setting(session->rulebase, setting.symbol, setting.value))};
}

bool fix_apply(Session *session, const Plan *plan, Diagnostics *diagnostics)
{
    Engine *engine = session->engine;
    engine_begin(engine);
    array_each (const Request, request, &plan->requests)
        engine_set(engine, *request);
    if (!engine_check(engine)) {
        explain_refusal(&session->explainer, diagnostics);
        engine_roll_back(engine);
        return false;
    }
    engine_commit(engine);
    session_excuse_offers(session);
    return true;
}
