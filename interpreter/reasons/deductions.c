#include "interpreter/reasons/deductions.h"

#include "interpreter/engine/suppose.h"

/*
 * The values under which a rule would be broken if the symbol had another. NULL if none is found.
 */
static const Evaluator *suppose_broken(const Engine *engine, const Binding *binding,
                                       NodeId condition)
{
    const Evaluator *supposed = suppose_withdrawn(engine, binding, condition);
    for (Value other = VALUE_N; supposed && evaluator_holds(supposed, condition); other++)
        supposed = other <= VALUE_Y && value_is_trit(binding->value)
                       ? suppose_answer(engine, binding->symbol, other, condition)
                       : NULL;
    return supposed;
}

/* A rule that holds says little. What forces the value is what would break the rule without it. */
static void add_requirement(const Collector *collector, const Binding *binding, Reason reason,
                            Premises premises)
{
    const Binding *basis = engine_basis(collector->engine, binding);
    if (basis && engine_has_value(collector->engine, basis->symbol, basis->value))
        reason.other = explainer_assignment(collector->explainer, basis->symbol);
    premises.supposed = suppose_broken(collector->engine, binding, premises.nodes[0]);
    /* What followed from the value may have taken away the need for it. */
    if (!premises.supposed && value_is_trit(binding->value))
        reason.kind = REASON_INFERRED;
    collector_add(collector, reason, premises);
}

static void add_link(const Collector *collector, const Binding *binding, Reason reason)
{
    const Engine *engine = collector->engine;
    const Binding *basis = engine_basis(engine, binding);
    const Value cause = engine_value(engine, binding->because);
    if (binding->cause == CAUSE_DEPENDENT) {
        if (binding->redundant && !reason.is_frozen &&
            suppose_own_value(engine, binding->symbol, NONE) == binding->value)
            return;
        reason.kind = cause == VALUE_N ? REASON_LEFT_ON : REASON_NEEDED;
    } else if (basis && engine_ceiling(engine, binding->rule) > binding->value) {
        reason.kind = REASON_LEFT_DOWN;
        reason.other = (Assignment){basis->symbol, basis->value};
        collector_add(collector, reason, (Premises){.nodes = {NODE_N}});
        return;
    }
    collector_add_due_to(collector, reason, binding->because);
}

static bool is_default_member(const Rulebase *rulebase, const Binding *pick)
{
    const Choice *choice = &rulebase->choices.items[pick->rule];
    return rulebase_member(rulebase, choice, choice->preferred) == pick->symbol;
}

static void add_deduction(const Collector *collector, const Binding *binding)
{
    static const ReasonKind kinds[] = {
        [CAUSE_REQUIREMENT] = REASON_REQUIRED, [CAUSE_GOAL] = REASON_INFERRED,
        [CAUSE_DEPENDENT] = REASON_NEEDED,     [CAUSE_ANCESTOR] = REASON_HELD_DOWN,
        [CAUSE_EXCLUSION] = REASON_EXCLUDED,   [CAUSE_HIDING] = REASON_GAVE_WAY,
        [CAUSE_GUESS] = REASON_INFERRED,       [CAUSE_PICK] = REASON_CHOICE_DEFAULT,
    };
    const Conflict rule = engine_rule_of(collector->engine, binding);
    Reason reason = collector_reason(collector, kinds[binding->cause]);
    reason.is_frozen = binding->firmness == FIRMNESS_FROZEN;
    const Premises premises = cite_conflict(collector->explainer, rule, &reason);
    if (binding->cause == CAUSE_PICK && !is_default_member(collector->rulebase, binding))
        reason.kind = REASON_PASSED_ON;
    if (binding->cause == CAUSE_REQUIREMENT)
        add_requirement(collector, binding, reason, premises);
    else if (binding->cause == CAUSE_DEPENDENT || binding->cause == CAUSE_ANCESTOR)
        add_link(collector, binding, reason);
    else if (binding->cause == CAUSE_HIDING)
        collector_add(
            collector, reason,
            (Premises){.nodes = {rulebase_symbol(collector->rulebase, binding->symbol)->visible}});
    else if (rule.kind == CONFLICT_CHOICE)
        collector_add_due_to(collector, reason, binding->because);
    else
        collector_add(collector, reason, premises);
}

void deductions_add(const Collector *collector, const Binding *binding)
{
    if (binding->cause == CAUSE_RECALLED)
        collector_add_plain(collector, REASON_RECALLED, binding->origin);
    else if (binding->cause != CAUSE_ANSWER)
        add_deduction(collector, binding);
    else if (binding->firmness == FIRMNESS_FROZEN)
        collector_add_plain(collector, REASON_FROZEN, binding->origin);
    else
        collector_add_plain(collector, binding->origin.source ? REASON_LOADED : REASON_ANSWERED,
                            binding->origin);
}

void deductions_add_cap(const Collector *collector)
{
    const uint32_t link = engine_capping_link(collector->engine, collector->symbol);
    if (link == NONE)
        return;
    Reason reason = collector_reason(collector, REASON_HELD_DOWN);
    cite_conflict(collector->explainer, (Conflict){CONFLICT_LINK, link}, &reason);
    collector_add_due_to(collector, reason, reason.rule.ancestor);
}
