#include "interpreter/session/transaction.h"

#include "interpreter/loading/losses.h"
#include "interpreter/reasons/change.h"
#include "interpreter/reasons/refusal.h"
#include "interpreter/session/call.h"

enum { MOST_EFFECTS = 20 };

void transaction_begin(Session *session, const Requests *requests)
{
    engine_begin(session->state->engine);
    array_each (const Request, request, requests)
        engine_set(session->state->engine, *request);
}

bool transaction_try_commit(Session *session)
{
    Engine *engine = session->state->engine;
    const Checked checked = losses_check(engine, session->state->scratch);
    if (checked.is_accepted) {
        if (checked.is_cut_short)
            call_message(session, SEVERITY_NOTE, NOWHERE,
                         "the search for the fewest lines to leave out stopped at its limit, so "
                         "fewer may do");
        engine_commit(engine);
        return true;
    }
    const Explainer explainer = call_explainer(session);
    call_report(session, SEVERITY_ERROR, refusal_of_transaction(&explainer));
    engine_roll_back(engine);
    return false;
}

/* That picking one member of a choice drops another goes without saying. */
static bool is_replaced_member(const Session *session, SymbolId symbol, const Request *request)
{
    const EntryId choice = rulebase_choice_of(session->rulebase, symbol);
    return choice != NONE && choice == rulebase_choice_of(session->rulebase, request->symbol) &&
           request->value != VALUE_N;
}

/* A file is expected to change much, so of its effects only the deductions are reported. */
static bool is_worth_telling(const Session *session, SymbolId symbol)
{
    const Engine *engine = session->engine;
    const Requests *requests = engine_requests(engine);
    const uint32_t flags = rulebase_symbol(session->rulebase, symbol)->flags;
    if (requests->count > 0 && requests->items[0].is_line)
        return engine_is_deduced(engine, symbol) &&
               engine_binding(engine, symbol)->cause != CAUSE_RECALLED;
    return (flags & SYMBOL_QUESTION || session->options.verbose) &&
           !(requests->count == 1 && is_replaced_member(session, symbol, requests->items));
}

/* Deductions come before the values that merely follow, so that a cut list keeps them. */
static Reason list_effects(Session *session, ReasonKind kind, uint32_t most)
{
    const Engine *engine = session->engine;
    const Explainer explainer = call_explainer(session);
    Reason effects = reason_about(kind, NONE, NONE, NOWHERE);
    for (int is_bound = 1; is_bound >= 0; is_bound--) {
        array_each (const Change, change, engine_changes(engine)) {
            if ((engine_binding(engine, change->symbol) != NULL) != is_bound ||
                engine_request_for(engine, change->symbol) ||
                rulebase_symbol(session->rulebase, change->symbol)->flags & SYMBOL_ANONYMOUS)
                continue;
            const bool tells = is_worth_telling(session, change->symbol);
            if (tells && (effects.beneath.count < most || session->options.verbose))
                array_push(explainer.arena, &effects.beneath, change_cause(&explainer, change));
            else
                effects.omitted += tells || kind == REASON_PREVIEW;
        }
    }
    return effects;
}

void transaction_report_effects(Session *session)
{
    const Reason effects = list_effects(session, REASON_SIDE_EFFECTS, MOST_EFFECTS);
    if (effects.beneath.count > 0)
        call_report(session, SEVERITY_NOTE, effects);
}

Reason transaction_preview(Session *session, bool lists)
{
    return list_effects(session, REASON_PREVIEW, lists ? MOST_EFFECTS : 0);
}

bool transaction_would_hold(Session *session, const Requests *requests)
{
    transaction_begin(session, requests);
    const bool holds = engine_check(session->state->engine);
    engine_roll_back(session->state->engine);
    return holds;
}
