#include "common/model/rules.h"

RuleKind rule_kind(const Rulebase *rulebase, RuleId rule)
{
    if (rule >= rule_of_link(rulebase, 0))
        return rule >= rule_of_choice(rulebase, 0) ? RULE_CHOICE : RULE_LINK;
    const Constraint *constraint = &rulebase->constraints.items[rule];
    if (constraint_is_goal(constraint))
        return RULE_GOAL;
    return constraint->kind == CONSTRAINT_ADVISORY ? RULE_ADVICE : RULE_REQUIREMENT;
}

void rule_list_inputs(const Rulebase *rulebase, RuleId rule, Arena *arena, Indices *nodes)
{
    if (rule < rule_of_link(rulebase, 0)) {
        array_push(arena, nodes, rulebase->constraints.items[rule].condition);
    } else if (rule < rule_of_choice(rulebase, 0)) {
        const Link *link = rule_link(rulebase, rule);
        array_push(arena, nodes, rulebase_symbol(rulebase, link->dependent)->value);
        array_push(arena, nodes, rulebase_symbol(rulebase, link->ancestor)->value);
    } else {
        const Choice *choice = rule_choice(rulebase, rule);
        choice_each (id, rulebase, choice) {
            const Symbol *member = rulebase_symbol(rulebase, *id);
            array_push(arena, nodes, member->value);
            if (choice->entry != NONE)
                array_push(arena, nodes, member->visible);
        }
        array_push(arena, nodes, choice->needed);
    }
}

Value link_ceiling(const Evaluator *evaluator, const Link *link)
{
    const Rulebase *rulebase = evaluator->rulebase;
    const Value ancestor = evaluator_symbol(evaluator, link->ancestor);
    if (ancestor == VALUE_M && rulebase_symbol(rulebase, link->dependent)->type == TYPE_TRIT)
        return VALUE_M;
    return value_of_truth(value_is_on(rulebase->values, ancestor));
}

SymbolId choice_shown_member(const Evaluator *evaluator, const Choice *choice)
{
    if (!evaluator_holds(evaluator, choice->needed))
        return NONE;
    for (uint32_t at = 0; at < choice->count; at++) {
        const SymbolId member = rulebase_member(evaluator->rulebase, choice, at);
        if (evaluator_holds(evaluator, rulebase_symbol(evaluator->rulebase, member)->visible))
            return member;
    }
    return NONE;
}

static bool choice_holds(const Evaluator *evaluator, const Choice *choice)
{
    uint32_t on = 0;
    for (uint32_t at = 0; at < choice->count; at++)
        on += evaluator_symbol(evaluator, rulebase_member(evaluator->rulebase, choice, at)) !=
              VALUE_N;
    return on == 1 || (on == 0 && choice_shown_member(evaluator, choice) == NONE);
}

bool rule_holds(const Evaluator *evaluator, RuleId rule)
{
    const Rulebase *rulebase = evaluator->rulebase;
    if (rule < rule_of_link(rulebase, 0))
        return evaluator_holds(evaluator, rulebase->constraints.items[rule].condition);
    if (rule >= rule_of_choice(rulebase, 0))
        return choice_holds(evaluator, rule_choice(rulebase, rule));
    const Link *link = rule_link(rulebase, rule);
    const Value dependent = evaluator_symbol(evaluator, link->dependent);
    return dependent <= link_ceiling(evaluator, link) || !value_is_trit(dependent);
}
