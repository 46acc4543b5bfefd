/* Requirements, which force values; and advice, which is checked but deduces nothing. */
#include "interpreter/engine/deduce/force.h"
#include "interpreter/engine/suppose.h"

static NodeId condition_of(const Engine *engine, uint32_t index)
{
    return engine->rulebase->constraints.items[index].condition;
}

static bool would_hold(const Evaluator *supposed, NodeId condition)
{
    return supposed && evaluator_holds(supposed, condition);
}

/* Whether the rule leaves a symbol no value but the present one, with all else as it is. */
static bool leaves_no_choice(Engine *engine, NodeId condition, SymbolId symbol)
{
    const Value value = engine_value(engine, symbol);
    if (!value_is_trit(value)) {
        /* Numbers and strings are forced only by equality, so any other one will show it. */
        const Value zero = type_zero(rulebase_symbol(engine->rulebase, symbol)->type);
        const Value other = value != zero ? zero
                            : zero == VALUE_EMPTY
                                ? value_of_text(engine->rulebase->values, " ")
                                : value_of_number(engine->rulebase->values, (Number){1, false});
        return !would_hold(suppose_answer(engine, symbol, other, condition), condition);
    }
    for (Value other = VALUE_N; other <= VALUE_Y; other++)
        if (other != value && (other != VALUE_M || engine_allows_m(engine, symbol)) &&
            would_hold(suppose_answer(engine, symbol, other, condition), condition))
            return false;
    return true;
}

static bool supports(Engine *engine, const Binding *binding)
{
    const NodeId condition = condition_of(engine, binding->rule);
    return !would_hold(suppose_withdrawn(engine, binding, condition), condition) ||
           leaves_no_choice(engine, condition, binding->symbol);
}

/*
 * A rule that forces nothing may be broken only because a value that it relied on was backed out.
 * Then it keeps that value on its own account, though never against an answer that has come back.
 * Returns whether there was any such value.
 */
static bool keep_old_values(Engine *engine, uint32_t index)
{
    const Indices *symbols =
        deducer_questions_behind(engine, condition_of(engine, index), USUAL_STEPS);
    bool kept = false;
    array_each (const SymbolId, symbol, symbols) {
        const Value before = state_base_value(engine, *symbol);
        const Binding *binding = engine_binding(engine, *symbol);
        if (before == engine_value(engine, *symbol) ||
            (binding && binding->cause == CAUSE_ANSWER) ||
            firmness_of(engine, *symbol) >= FIRMNESS_OFFERED || deducer_defers_on(engine, *symbol))
            continue;
        deducer_bind(engine, (Binding){*symbol, before, .firmness = FIRMNESS_CHILLED,
                                       .cause = CAUSE_REQUIREMENT, .rule = index, .because = NONE});
        kept = true;
    }
    if (kept) /* since some of them may be needless */
        agenda_schedule(&engine->agenda, index, STAGE_REVIEW);
    return kept;
}

/*
 * At first, all that this transaction has asked for counts as fixed. If that leaves several ways to
 * mend the rule, it waits until the choices have picked. Then earlier answers count as fixed too,
 * which may leave one way. Only if nothing else helps may offers be what moves.
 */
static Stage mend(Engine *engine, uint32_t index, Stage stage)
{
    const bool is_late = stage == STAGE_YIELD;
    if (force_constraint(engine, index, FIRMNESS_OFFERED, !is_late) ||
        engine_holds(engine, condition_of(engine, index)))
        return STAGE_COUNT;
    if (!is_late)
        return STAGE_YIELD;
    if (!force_constraint(engine, index, FIRMNESS_ANSWERED, false) &&
        !keep_old_values(engine, index))
        force_constraint(engine, index, FIRMNESS_CHILLED, false);
    return STAGE_COUNT;
}

const Deducer requirement_deducer = {.stages = 1U << STAGE_REQUIRE,
                                     .watches_symbols = true,
                                     .list_inputs = deducer_list_condition,
                                     .holds = deducer_condition_holds,
                                     .mend = mend,
                                     .supports = supports};

const Deducer advice_deducer = {.list_inputs = deducer_list_condition,
                                .holds = deducer_condition_holds};
