#include "interpreter/engine/deduce/propagate.h"

#include "interpreter/engine/deduce/support.h"

const Deducer *propagate_deducer(const Rulebase *rulebase, RuleId rule)
{
    static const Deducer no_deducer = {0};
    static const Deducer *const deducers[RULE_KIND_COUNT] = {
        [RULE_REQUIREMENT] = &requirement_deducer,
        [RULE_GOAL] = &goal_deducer,
        [RULE_ADVICE] = &no_deducer,
        [RULE_LINK] = &link_deducer,
        [RULE_CHOICE] = &choice_deducer,
    };
    return deducers[rule_kind(rulebase, rule)];
}

/*
 * What a later answer has overturned is left as it was until it shows again. A cap is not, since
 * other caps may rest on it even while it is covered; see link.c.
 */
static bool is_shelved(const Engine *engine, const Binding *deduction)
{
    const Binding *top = top_of(engine, deduction->symbol);
    if (top->value == deduction->value || deduction->cause == CAUSE_ANCESTOR)
        return false;
    const Binding *answer = engine_answer(engine, deduction->symbol);
    return answer && answer->rank > deduction->rank;
}

static Value verdict_on(const Engine *engine, const Binding *deduction)
{
    const bool is_for_good = deduction->firmness == FIRMNESS_FROZEN && !is_new(engine, deduction);
    if (is_for_good || is_shelved(engine, deduction))
        return deduction->value;
    const Deducer *deducer = propagate_deducer(engine->rulebase, deduction->rule);
    if (deducer->review && !binding_is_guess(deduction))
        return deducer->review(engine, deduction);
    return support_holds(engine, deduction) ? deduction->value : NONE;
}

static void revise_value(Engine *engine, const Binding *deduction, Value value, uint32_t round)
{
    const Support support = journal_support(&engine->journal, deduction);
    array_copy(engine->arena, &engine->support, &support);
    Binding revision = *deduction;
    revision.value = value;
    state_take_turn(engine, revision.rule, round);
    support_revise(engine, deduction, revision);
}

static void review(Engine *engine, const Binding *deduction, uint32_t round)
{
    const Value value = verdict_on(engine, deduction);
    const bool is_on_top = deduction == top_of(engine, deduction->symbol);
    agenda_wake_rule(&engine->agenda, deduction->rule);
    if (value == deduction->value) {
        /* A confirmation changes no premise, but can change the need, so that is tried again. */
        support_begin(engine);
        if (deduction->cause == CAUSE_GUESS && is_on_top)
            support_revise(engine, deduction, *deduction);
    } else if (value != NONE && is_on_top && !state_is_out_of_turns(engine, deduction->rule)) {
        revise_value(engine, deduction, value, round);
    } else {
        state_withdraw(engine, deduction, round);
    }
}

/* All in a round are judged by the same values, so the order of the list makes no difference. */
void propagate_reviews(Engine *engine)
{
    Indices *reviews = &engine->agenda.reviews;
    for (state_refresh(engine); reviews->count > 0; state_refresh(engine)) {
        const uint32_t round = ++engine->clock;
        array_each (const BindingId, id, reviews) {
            const Binding *deduction = journal_binding(&engine->journal, *id);
            if (deduction->is_live)
                review(engine, deduction, round);
        }
        reviews->count = 0;
    }
}

void propagate_judge(Engine *engine, RuleId rule)
{
    const RuleState *state = &engine->agenda.rules[rule];
    if (!state->waiting && !state->is_broken && !rule_holds(engine->evaluator, rule))
        agenda_note_broken(&engine->agenda, rule);
}

void propagate_rule(Engine *engine, RuleId rule, Stage stage)
{
    if (!engine->as_is && !state_is_out_of_turns(engine, rule)) {
        const Stage next = propagate_deducer(engine->rulebase, rule)->mend(engine, rule, stage);
        if (next != STAGE_COUNT)
            agenda_schedule(&engine->agenda, rule, next);
        propagate_reviews(engine);
    }
    propagate_judge(engine, rule);
}

void propagate(Engine *engine)
{
    propagate_reviews(engine);
    for (Stage stage = 0; stage < STAGE_PICK;) {
        const RuleId rule = agenda_take(&engine->agenda, stage);
        if (rule != NONE)
            propagate_rule(engine, rule, stage);
        stage = rule == NONE ? stage + 1 : 0;
    }
}
