#include "interpreter/session/several.h"

#include "interpreter/loading/losses.h"
#include "interpreter/reasons/refusal.h"
#include "interpreter/session/answering.h"
#include "interpreter/session/call.h"
#include "interpreter/session/transaction.h"

typedef struct {
    const TypedAnswers *answers;
    Several how;
} AnswerArguments;

/*
 * Tries the requests as offers, which give way as the lines of a file do, and takes out those that
 * did. Returns whether there were any. Nothing is committed, or an offer might lie dormant.
 */
static bool drop_losers(Session *session, Requests *requests)
{
    Engine *engine = session->state->engine;
    engine_begin(engine);
    array_each (const Request, request, requests)
        engine_set(engine, (Request){request->symbol, request->value, .kind = REQUEST_OFFER});
    const uint32_t before = requests->count;
    if (losses_check(engine, session->state->scratch).is_accepted) {
        const Explainer explainer = call_explainer(session);
        requests->count = 0;
        for (uint32_t at = 0; at < before; at++) {
            const Request request = requests->items[at];
            if (engine_has_value(engine, request.symbol, request.value))
                requests->items[requests->count++] = request;
            else
                call_report(
                    session, SEVERITY_ERROR,
                    refusal_of_offer(&explainer, engine_request_for(engine, request.symbol)));
        }
    }
    engine_roll_back(engine);
    return requests->count < before;
}

static Outcome finish_step(Session *session)
{
    call_record_step(session, session->state->sound_steps, (Step){.answer = {NONE, NONE}});
    return OUTCOME_DONE;
}

static Outcome answer(Session *session, const void *arguments)
{
    const AnswerArguments *given = arguments;
    Requests requests = answering_read_all(session, given->answers);
    if (given->how == SEVERAL_ALL_OR_NONE && session->state->errors > 0)
        return OUTCOME_REFUSED;
    bool may_drop = given->how == SEVERAL_AS_MANY_AS_HOLD && !session->options.fixes;
    while (may_drop && requests.count > 1 && !transaction_would_hold(session, &requests))
        may_drop = drop_losers(session, &requests);
    if (requests.count > 0 ? answering_give_all(session, &requests) : session->state->errors == 0)
        finish_step(session);
    return session->state->errors > 0 ? OUTCOME_REFUSED : OUTCOME_DONE;
}

const Report *several_answer(Session *session, const TypedAnswers *answers, Several how)
{
    return call_run(session, answer, &(AnswerArguments){answers, how});
}

typedef struct {
    const Indices *symbols;
    const Indices *menus;
} ResetArguments;

static void reset_menu(Session *session, RowId menu)
{
    for (RowId row = menu; row < outline_end(session->rulebase, menu); row++) {
        const SymbolId symbol = outline_symbol(session->rulebase, row);
        if (symbol != NONE && engine_binding(session->engine, symbol) &&
            !engine_is_frozen(session->engine, symbol))
            engine_reset(session->state->engine, symbol);
    }
}

static Outcome reset(Session *session, const void *arguments)
{
    const ResetArguments *given = arguments;
    engine_begin(session->state->engine);
    array_each (const SymbolId, symbol, given->symbols)
        if (!answering_add_reset(session, *symbol))
            return OUTCOME_REFUSED;
    array_each (const RowId, menu, given->menus)
        reset_menu(session, *menu);
    if (!transaction_try_commit(session))
        return OUTCOME_REFUSED;
    record_transaction(&session->state->record, session->engine);
    transaction_report_effects(session);
    return finish_step(session);
}

const Report *several_reset(Session *session, const Indices *symbols, const Indices *menus)
{
    return call_run(session, reset, &(ResetArguments){symbols, menus});
}
