#include "interpreter/session/answering.h"

#include "interpreter/session/call.h"
#include "interpreter/session/planning.h"
#include "interpreter/session/transaction.h"

#include "interpreter/reasons/refusal.h"

Value answering_read(Session *session, SymbolId symbol, const char *text)
{
    Value value;
    const char *problem =
        session->state->format->parse_value(session->rulebase, symbol, text, &value);
    if (problem)
        call_message(session, SEVERITY_ERROR, NOWHERE, "%s cannot be '%s': %s",
                     rulebase_symbol_name(session->rulebase, symbol), text, problem);
    return problem ? NONE : value;
}

Requests answering_read_all(Session *session, const TypedAnswers *answers)
{
    Arena *arena = session->state->scratch;
    bool *is_given = arena_new(arena, bool, session->rulebase->symbols.count);
    Requests requests = {0};
    array_each (const TypedAnswer, answer, answers) {
        const Value value = answering_read(session, answer->symbol, answer->text);
        if (is_given[answer->symbol])
            call_message(session, SEVERITY_ERROR, NOWHERE, "%s is answered twice",
                         rulebase_symbol_name(session->rulebase, answer->symbol));
        else if (value != NONE)
            array_push(arena, &requests, (Request){answer->symbol, value, .kind = REQUEST_ANSWER});
        is_given[answer->symbol] = true;
    }
    return requests;
}

/* Only a session `as_is` commits an answer that does not hold. */
static bool give_alone(Session *session, const Requests *requests)
{
    transaction_begin(session, requests);
    if (!transaction_try_commit(session))
        return false;
    record_transaction(&session->state->record, session->engine);
    const Explainer explainer = call_explainer(session);
    array_each (const Request, request, requests)
        if (!engine_has_value(session->engine, request->symbol, request->value))
            call_warn(session, WARNING_LOST, refusal_of_offer(&explainer, request));
    return true;
}

static bool give_with_plan(Session *session, const Requests *requests)
{
    const Plan plan = planning_find(session, requests);
    if (plan_is_found(&plan)) {
        planning_report(session, &plan);
        return planning_apply(session, &plan);
    }
    /* It may still hold as it would without --fix: hidden, or with an unmet dependency. */
    const bool holds = give_alone(session, requests);
    planning_report(session, &plan);
    array_each (const Request, request, requests)
        if (holds)
            call_warn(session, WARNING_NO_PLAN,
                      reason_about(REASON_SET_REGARDLESS, request->symbol, request->value,
                                   request->origin));
    return holds;
}

bool answering_give_all(Session *session, const Requests *requests)
{
    const bool holds =
        session->options.fixes ? give_with_plan(session, requests) : give_alone(session, requests);
    if (holds)
        transaction_report_effects(session);
    return holds;
}

bool answering_give(Session *session, Request request)
{
    return answering_give_all(session, &(Requests){&request, 1, 1});
}

/* A frozen answer cannot be reset. That is reported, and then this returns false. */
static bool reset_one(Session *session, SymbolId symbol)
{
    const Binding *binding = engine_binding(session->engine, symbol);
    if (engine_is_frozen(session->engine, symbol) && binding->cause == CAUSE_ANSWER) {
        call_message(
            session, SEVERITY_ERROR, NOWHERE, "%s is frozen, so it cannot be reset",
            rulebase_setting(session->state->scratch, session->rulebase, symbol, binding->value));
        return false;
    }
    engine_reset(session->state->engine, symbol);
    record_answer(&session->state->record, symbol);
    return true;
}

/* A choice is one question, so all its members are reset together. */
bool answering_add_reset(Session *session, SymbolId symbol)
{
    const Rulebase *rulebase = session->rulebase;
    const EntryId choice = rulebase_choice_of(rulebase, symbol);
    if (choice == NONE)
        return reset_one(session, symbol);
    member_each (member, rulebase, choice)
        if (!reset_one(session, member.symbol))
            return false;
    return true;
}

bool answering_reset(Session *session, SymbolId symbol)
{
    engine_begin(session->state->engine);
    if (!answering_add_reset(session, symbol) || !transaction_try_commit(session))
        return false;
    record_transaction(&session->state->record, session->engine);
    transaction_report_effects(session);
    return true;
}

static Outcome reset(Session *session, const void *arguments)
{
    const Step *step = arguments;
    if (!answering_reset(session, step->answer.symbol))
        return OUTCOME_REFUSED;
    call_record_step(session, session->state->sound_steps, *step);
    return OUTCOME_DONE;
}

const Report *session_reset(Session *session, SymbolId symbol, uint32_t where)
{
    return call_run(session, reset, &(Step){{symbol, NONE}, .where = where});
}

static void forget_plans(Blocked *blocked)
{
    if (blocked->arena)
        arena_free(blocked->arena);
    blocked->arena = NULL;
    blocked->plans = (AnswerSets){0};
}

static void remember_plan(Session *session, const Plan *plan)
{
    Blocked *blocked = &session->state->blocked;
    if (!blocked->arena)
        blocked->arena = arena_child(session->arena);
    const Requests answers = requests_copy(blocked->arena, plan_answers(plan));
    array_push(blocked->arena, &blocked->plans, answers);
}

static Outcome finish_step(Session *session, Request request, uint32_t where)
{
    const Step step = {{request.symbol, request.value}, .where = where};
    call_record_step(session, session->state->sound_steps, step);
    session->state->blocked.request.symbol = NONE;
    forget_plans(&session->state->blocked);
    return OUTCOME_DONE;
}

/* Whether a plan should bring a hidden symbol into view before it is answered. */
static bool waits_for_view(const Session *session, const Reply *reply, Value value)
{
    if (!reply->wants_view || session->options.as_is || session->options.fixes)
        return false;
    return !engine_is_visible(session->engine, reply->symbol) &&
           !engine_has_value(session->engine, reply->symbol, value);
}

static Outcome answer(Session *session, const void *arguments)
{
    const Reply *reply = arguments;
    Blocked *blocked = &session->state->blocked;
    forget_plans(blocked);
    blocked->request.symbol = NONE;
    const Value value =
        reply->text ? answering_read(session, reply->symbol, reply->text) : reply->value;
    if (value == NONE)
        return OUTCOME_REFUSED;
    const Request request = {reply->symbol, value,
                             .kind = reply->freezes ? REQUEST_FREEZE : REQUEST_ANSWER};
    const bool is_tried = !waits_for_view(session, reply, value);
    if (is_tried && answering_give(session, request))
        return finish_step(session, request, reply->where);
    *blocked = (Blocked){request, reply->where, .was_tried = is_tried};
    if (is_tried && (session->options.fixes || engine_is_frozen(session->engine, reply->symbol)))
        return OUTCOME_REFUSED;
    return OUTCOME_BLOCKED;
}

const Report *session_answer(Session *session, Reply reply)
{
    return call_run(session, answer, &reply);
}

static Outcome plan_blocked_answer(Session *session, const void *arguments)
{
    (void)arguments;
    Blocked *blocked = &session->state->blocked;
    if (blocked->request.symbol == NONE)
        return OUTCOME_FAILED;
    const bool is_first = blocked->plans.count == 0;
    const Plan plan =
        planning_offer(session, &(Requests){&blocked->request, 1, 1}, &blocked->plans);
    /* With no plan to show for a hidden symbol, the engine may still take the answer as it is. */
    if (is_first && !blocked->was_tried && plan.answer_count == 0) {
        blocked->was_tried = true;
        if (answering_give(session, blocked->request))
            return finish_step(session, blocked->request, blocked->where);
    }
    call_report(session, SEVERITY_NOTE, plan.reason);
    if (!plan_is_found(&plan)) {
        forget_plans(blocked);
        return OUTCOME_REFUSED;
    }
    remember_plan(session, &plan);
    return OUTCOME_PLANNED;
}

const Report *session_plan(Session *session)
{
    return call_run(session, plan_blocked_answer, NULL);
}

static Outcome apply_plan(Session *session, const void *arguments)
{
    (void)arguments;
    Blocked *blocked = &session->state->blocked;
    if (blocked->plans.count == 0)
        return OUTCOME_FAILED;
    const Plan plan = planning_recall(session, &array_last(&blocked->plans),
                                      &(Requests){&blocked->request, 1, 1});
    forget_plans(blocked);
    if (!planning_apply(session, &plan))
        return OUTCOME_REFUSED;
    planning_report(session, &plan);
    transaction_report_effects(session);
    return finish_step(session, blocked->request, blocked->where);
}

const Report *session_apply_plan(Session *session)
{
    return call_run(session, apply_plan, NULL);
}

Assignment session_blocked_answer(const Session *session)
{
    const Request *request = &session->state->blocked.request;
    return (Assignment){request->symbol, request->value};
}
