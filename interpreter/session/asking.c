/* The part of session.h that answers questions about symbols. */
#include "interpreter/reasons/causes.h"
#include "interpreter/reasons/explain.h"
#include "interpreter/session/call.h"
#include "interpreter/session/naming.h"

static bool lacked_line(const Session *session, SymbolId symbol)
{
    const Binding *binding = engine_binding(session->engine, symbol);
    return record_lacks(&session->state->record, symbol) &&
           !(binding && binding->cause == CAUSE_ANSWER);
}

/* No file has a line for the mode of a choice. It is new if there is a new member to pick. */
bool session_is_new(const Session *session, SymbolId symbol)
{
    const Rulebase *rulebase = session->rulebase;
    const Symbol *record = rulebase_symbol(rulebase, symbol);
    if (!lacked_line(session, symbol))
        return false;
    if (!(record->flags & SYMBOL_ANONYMOUS) || record->entry == NONE)
        return true;
    if (engine_value(session->engine, symbol) != VALUE_Y)
        return false;
    member_each (member, rulebase, record->entry)
        if (engine_is_visible(session->engine, member.symbol) &&
            lacked_line(session, member.symbol))
            return true;
    return false;
}

bool session_is_new_question(const Session *session, SymbolId symbol)
{
    return engine_is_question(session->engine, symbol) &&
           engine_is_visible(session->engine, symbol) && session_is_new(session, symbol);
}

Reason session_explain(const Session *session, Arena *arena, SymbolId symbol)
{
    const Explainer explainer = state_explainer(session, arena);
    return explain_symbol(&explainer, symbol);
}

Reason session_chief_cause(const Session *session, Arena *arena, SymbolId symbol)
{
    const Explainer explainer = state_explainer(session, arena);
    return causes_chief(&explainer, symbol);
}

Reasons session_hiding_causes(const Session *session, Arena *arena, EntryId entry)
{
    const Explainer explainer = state_explainer(session, arena);
    Reasons causes = {0};
    causes_of_hiding_entry(&explainer, entry, VALUE_M, &causes);
    return causes;
}

static Outcome explain_names(Session *session, const void *arguments)
{
    const Strings *names = arguments;
    SessionState *state = session->state;
    state->explained.count = 0;
    array_each (const char *const, name, names) {
        const SymbolId symbol = naming_find(session, *name);
        if (symbol == NONE)
            return OUTCOME_FAILED;
        array_push(session->arena, &state->explained, symbol);
    }
    array_each (const SymbolId, symbol, &state->explained)
        call_report(session, SEVERITY_NOTE, session_explain(session, state->scratch, *symbol));
    return OUTCOME_DONE;
}

const Report *session_why(Session *session, const Strings *names)
{
    return call_run(session, explain_names, names);
}
