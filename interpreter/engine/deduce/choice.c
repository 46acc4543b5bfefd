#include "interpreter/engine/deduce/choice.h"

#include "interpreter/engine/deduce/deducer.h"
#include "interpreter/engine/deduce/support.h"

SymbolId choice_selection(const Engine *engine, RuleId rule)
{
    SymbolId best = NONE;
    choice_each (member, engine->rulebase, rule_choice(engine->rulebase, rule))
        if (engine_value(engine, *member) != VALUE_N &&
            (best == NONE || support_outranks(engine, *member, best)))
            best = *member;
    return best;
}

const Binding *choice_pick(const Engine *engine, RuleId rule)
{
    choice_each (member, engine->rulebase, rule_choice(engine->rulebase, rule)) {
        const Binding *pick = journal_find(&engine->journal, *member, CAUSE_PICK);
        if (pick && pick->rule == rule)
            return pick;
    }
    return NULL;
}

bool choice_is_pending(const Engine *engine, SymbolId symbol)
{
    if (rulebase_choice_of(engine->rulebase, symbol) == NONE ||
        firmness_of(engine, symbol) != FIRMNESS_FREE)
        return false;
    for (RuleId rule = NONE; (rule = state_choice_of(engine, symbol, rule)) != NONE;)
        if (engine->agenda.rules[rule].waiting & 1U << STAGE_PICK &&
            choice_shown_member(engine->evaluator, rule_choice(engine->rulebase, rule)) != NONE &&
            choice_selection(engine, rule) == NONE)
            return true;
    return false;
}

/* If the winner is news, a member that is off is bound too, so that rules can count on it. */
static bool is_to_be_excluded(const Engine *engine, SymbolId member, SymbolId winner)
{
    const Firmness held = firmness_of(engine, member);
    const Firmness claim = firmness_of(engine, winner);
    if (engine_value(engine, member) != VALUE_N)
        return held < FIRMNESS_CHILLED;
    if (claim == FIRMNESS_FROZEN)
        return held < FIRMNESS_FROZEN;
    return claim >= FIRMNESS_OFFERED && held < FIRMNESS_OFFERED &&
           !top_of(engine, winner)->is_automatic;
}

static Stage exclude_others(Engine *engine, RuleId rule, Stage stage)
{
    (void)stage;
    const SymbolId winner = choice_selection(engine, rule);
    if (winner == NONE)
        return STAGE_COUNT;
    const Binding *pick = choice_pick(engine, rule);
    if (pick && pick->symbol != winner && pick->firmness < FIRMNESS_CHILLED) {
        journal_withdraw(&engine->journal, journal_id(&engine->journal, pick));
        return STAGE_LOWER;
    }
    const uint8_t firmness = engine_is_frozen(engine, winner) ? FIRMNESS_FROZEN : FIRMNESS_CHILLED;
    support_begin(engine);
    support_add(engine, node_of(engine, winner));
    choice_each (member, engine->rulebase, rule_choice(engine->rulebase, rule))
        if (*member != winner && is_to_be_excluded(engine, *member, winner))
            support_bind(engine,
                         (Binding){*member, VALUE_N, rule, firmness, .cause = CAUSE_EXCLUSION});
    return STAGE_COUNT;
}

/* The one guard that hides a member. Others may come to do so only because it has given way. */
static NodeId hiding_guard(const Engine *engine, SymbolId member)
{
    const Node *nodes = engine->rulebase->nodes.items;
    NodeId guard = rulebase_symbol(engine->rulebase, member)->visible;
    while (nodes[guard].op == OP_MIN)
        guard = nodes[guard].operands[evaluator_reason(engine->evaluator, guard) == SECOND_OPERAND];
    return guard;
}

void choice_give_way_if_hidden(Engine *engine, RuleId rule, SymbolId member)
{
    const Binding *binding = engine_binding(engine, member);
    if (!binding || binding->cause != CAUSE_ANSWER || binding->was_hidden ||
        firmness_of(engine, member) >= FIRMNESS_OFFERED || engine_is_visible(engine, member))
        return;
    support_begin(engine);
    support_add(engine, hiding_guard(engine, member));
    support_watch(engine, rulebase_symbol(engine->rulebase, member)->visible);
    support_bind(engine, (Binding){member, VALUE_N, rule, .cause = CAUSE_HIDING});
}

/* A pick on trial is chilled, and is judged when the trial ends. */
static bool pick_stands(const Engine *engine, const Binding *pick)
{
    return pick->firmness == FIRMNESS_CHILLED ||
           (engine_is_visible(engine, pick->symbol) &&
            engine_holds(engine, rule_choice(engine->rulebase, pick->rule)->needed));
}

/* Its giving way may change the guard, or hide it by another. Neither brings it back at once. */
static bool is_still_hidden(const Engine *engine, const Binding *hiding)
{
    if (!engine_answer(engine, hiding->symbol) || engine_is_visible(engine, hiding->symbol))
        return false;
    return is_new(engine, hiding) || support_holds(engine, hiding);
}

static Value review(const Engine *engine, const Binding *deduction)
{
    if (deduction->cause == CAUSE_PICK)
        return pick_stands(engine, deduction) ? deduction->value : NONE;
    if (deduction->cause == CAUSE_HIDING)
        return is_still_hidden(engine, deduction) ? deduction->value : NONE;
    return support_holds(engine, deduction) ? deduction->value : NONE;
}

const Deducer choice_deducer = {
    .stages = 1U << STAGE_LOWER | 1U << STAGE_PICK, .mend = exclude_others, .review = review};
