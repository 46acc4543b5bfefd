#include "interpreter/reasons/explain.h"

#include "common/model/suppose.h"
#include "interpreter/reasons/causes.h"
#include "interpreter/reasons/probes.h"

enum {
    MOST_DEPTH = 10,  /* of the reasons for reasons */
    MOST_TRACED = 60, /* symbols in one explanation */
};

typedef struct {
    const Explainer *explainer;
    SymbolId traced[MOST_TRACED];
    uint32_t count;
} Trace;

static bool is_traced(const Trace *trace, SymbolId symbol)
{
    for (uint32_t at = 0; at < trace->count; at++)
        if (trace->traced[at] == symbol)
            return true;
    return false;
}

/* Below the top, one sufficient reason for each value keeps the explanation short. */
static void trace_grounds(Trace *trace, Reason *reason, size_t depth)
{
    const Explainer *explainer = trace->explainer;
    array_each (const Assignment, ground, &reason->grounds) {
        const bool is_repeated = is_traced(trace, ground->symbol);
        Reason cause = explainer_reason(explainer, is_repeated ? REASON_REPEATED : REASON_CUT_SHORT,
                                        ground->symbol);
        if (!is_repeated && depth < MOST_DEPTH && trace->count < MOST_TRACED) {
            trace->traced[trace->count++] = ground->symbol;
            cause = causes_chief(explainer, ground->symbol);
            trace_grounds(trace, &cause, depth + 1);
        }
        array_push(explainer->arena, &reason->beneath, cause);
    }
}

static Reason explain_visibility(const Explainer *explainer, SymbolId symbol)
{
    if (engine_is_visible(explainer->engine, symbol))
        return explainer_reason(explainer, REASON_VISIBLE, symbol);
    const bool is_question = engine_is_question(explainer->engine, symbol);
    Reason part =
        explainer_reason(explainer, is_question ? REASON_INVISIBLE : REASON_NEVER_VISIBLE, symbol);
    causes_of_invisibility(explainer, symbol, &part.beneath);
    return part;
}

/* The default that an answer hides; or, for a symbol that is off, what could switch it on. */
static void add_alternatives(const Explainer *explainer, Reason *explanation)
{
    const SymbolId symbol = explanation->symbol;
    const Binding *binding = engine_binding(explainer->engine, symbol);
    Reason part = explainer_reason(explainer, REASON_DEFAULT, symbol);
    if (binding && binding->cause == CAUSE_ANSWER &&
        engine_heeds_answer(explainer->engine, symbol)) {
        part.value = suppose_own_value(engine_evaluator(explainer->engine), symbol, NONE);
        if (part.value != NONE && !engine_has_value(explainer->engine, symbol, part.value))
            causes_of_default(explainer, symbol, &part.beneath);
    }
    if (part.beneath.count == 0 && explanation->value == VALUE_N) {
        part = explainer_reason(explainer, REASON_COULD_BE_ON, symbol);
        part.omitted = causes_dormant(explainer, symbol, &part.beneath);
    }
    if (part.beneath.count > 0)
        array_push(explainer->arena, &explanation->beneath, part);
}

Reason explain_symbol(const Explainer *explainer, SymbolId symbol)
{
    const Rulebase *rulebase = explainer->rulebase;
    const Reason visibility = explain_visibility(explainer, symbol);
    Reason value = explainer_reason(explainer, REASON_VALUE, symbol);
    causes_of_value(explainer, symbol, &value.beneath);
    Reason probes = explainer_reason(explainer, REASON_PROBES, symbol);
    probes_add_behind(explainer, &value.beneath, PROBES_IN_EXPLANATION, &probes.beneath);
    probes_add_behind(explainer, &visibility.beneath, PROBES_IN_EXPLANATION, &probes.beneath);
    if (visibility.beneath.count > 0 &&
        reason_is_same(value.beneath.items, visibility.beneath.items))
        value = explainer_reason(explainer, REASON_VALUE_OF_HIDDEN, symbol);

    Reason explanation = explainer_reason(explainer, REASON_EXPLANATION, symbol);
    const EntryId entry = rulebase_symbol(rulebase, symbol)->entry;
    if (entry != NONE)
        explanation.place = rulebase_position(rulebase, rulebase_caption(rulebase, entry)->place);
    array_push(explainer->arena, &explanation.beneath, value);
    add_alternatives(explainer, &explanation);
    array_push(explainer->arena, &explanation.beneath, visibility);

    Trace trace = {explainer, {symbol}, 1};
    array_each (Reason, part, &explanation.beneath)
        array_each (Reason, reason, &part->beneath)
            if (part->kind != REASON_DEFAULT && part->kind != REASON_COULD_BE_ON)
                trace_grounds(&trace, reason, 1);
    if (probes.beneath.count > 0)
        array_push(explainer->arena, &explanation.beneath, probes);
    return explanation;
}
