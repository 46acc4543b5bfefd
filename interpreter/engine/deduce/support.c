#include "interpreter/engine/deduce/support.h"

void support_begin(Engine *engine)
{
    engine->support.count = 0;
}

static void add(Engine *engine, Premise premise)
{
    if (engine->rulebase->nodes.items[premise.node].op != OP_CONSTANT)
        array_push(engine->arena, &engine->support, premise);
}

void support_add(Engine *engine, NodeId node)
{
    const Evaluator *evaluator = engine->evaluator;
    add(engine, (Premise){node, evaluator->values[node], .basis = evaluator->bases[node]});
}

void support_watch(Engine *engine, NodeId node)
{
    add(engine, (Premise){node, .value = NONE});
}

/* Whether a node's basis, which is its oldest reason, is too weak to account for its firmness. */
static bool has_firmer_reason(const Engine *engine, NodeId id)
{
    const uint32_t basis = engine->evaluator->bases[id];
    const Firmness firmness = evaluator_firmness(engine->evaluator, id);
    if (firmness == FIRMNESS_FREE || is_question_node(engine, id))
        return false;
    return basis == 0 ||
           firmness_of(engine, journal_binding(&engine->journal, basis - 1)->symbol) < firmness;
}

void support_add_firm(Engine *engine, NodeId root)
{
    const Evaluator *evaluator = engine->evaluator;
    walker_start(engine->walker, root);
    for (NodeId id; (id = walker_next(engine->walker)) != NONE;) {
        const Node *node = &engine->rulebase->nodes.items[id];
        if (!has_firmer_reason(engine, id)) {
            support_add(engine, id);
            continue;
        }
        unsigned reason = evaluator_reason(evaluator, id);
        const bool is_either = node->op == OP_MIN || node->op == OP_MAX || node->op == OP_IMPLIES;
        if (is_either && reason <= SECOND_OPERAND &&
            evaluator_firmness(evaluator, node->operands[reason - 1]) <
                evaluator_firmness(evaluator, id))
            reason ^= FIRST_OPERAND | SECOND_OPERAND;
        walker_add_some(engine->walker, id, reason);
    }
}

static bool follows_from_pick(const Engine *engine)
{
    const Binding *basis = state_latest_in(engine, &engine->support);
    return is_new(engine, basis) ? basis->is_automatic : engine->trial != 0;
}

void support_bind(Engine *engine, Binding deduction)
{
    deduction.occasion = (uint8_t)engine->task.occasion;
    deduction.is_automatic = deduction.firmness != FIRMNESS_FROZEN && follows_from_pick(engine);
    deduction.only_confirms =
        deduction.cause != CAUSE_PICK && engine_value(engine, deduction.symbol) == deduction.value;
    journal_bind(&engine->journal, deduction, &engine->support);
}

void support_revise(Engine *engine, const Binding *old, Binding revision)
{
    journal_withdraw(&engine->journal, journal_id(&engine->journal, old));
    journal_bind(&engine->journal, revision, &engine->support);
}

/*
 * An answer that has come back is never overruled in this way. Nor is a number or a text that has
 * only followed its default, since its old value has nothing to do with the rule.
 */
static bool may_keep(Engine *engine, RuleId rule, SymbolId symbol)
{
    const Binding *binding = engine_binding(engine, symbol);
    const Value before = state_base_value(engine, symbol);
    if (before == engine_value(engine, symbol) || firmness_of(engine, symbol) >= FIRMNESS_OFFERED ||
        (binding && binding->cause == CAUSE_ANSWER))
        return false;
    if (engine->released_in[symbol] == engine->attempt) {
        engine->task.wants_released |= engine->task.withdraws_answer;
        return engine->task.may_keep_released || !engine->task.withdraws_answer;
    }
    return rule_kind(engine->rulebase, rule) == RULE_REQUIREMENT && value_is_trit(before) &&
           rulebase_choice_of(engine->rulebase, symbol) == NONE;
}

bool support_keep_values(Engine *engine, RuleId rule, NodeId formula)
{
    bool is_any_kept = false;
    support_begin(engine);
    walker_start(engine->walker, formula);
    for (NodeId id; (id = walker_next(engine->walker)) != NONE;) {
        const SymbolId symbol = node_subject(&engine->rulebase->nodes.items[id]);
        if (!is_question_node(engine, id)) {
            walker_add_operands(engine->walker, id);
        } else if (may_keep(engine, rule, symbol)) {
            support_bind(engine, (Binding){symbol, state_base_value(engine, symbol), rule,
                                           FIRMNESS_CHILLED, .cause = CAUSE_GUESS});
            is_any_kept = true;
        }
    }
    return is_any_kept;
}

bool support_holds(const Engine *engine, const Binding *deduction)
{
    const Evaluator *evaluator = engine->evaluator;
    const Support support = journal_support(&engine->journal, deduction);
    array_each (const Premise, premise, &support)
        if (premise->value != NONE && (premise->value != evaluator->values[premise->node] ||
                                       premise->basis != evaluator->bases[premise->node]))
            return false;
    return true;
}

/* Zero for a symbol that nobody has bound, or only a pick has. */
static uint32_t recency(const Engine *engine, SymbolId symbol)
{
    const Binding *top = top_of(engine, symbol);
    return top && !top->is_automatic ? top->rank : 0;
}

bool support_outranks(const Engine *engine, SymbolId a, SymbolId b)
{
    const Firmness first = firmness_of(engine, a);
    const Firmness second = firmness_of(engine, b);
    if (first != second && (first >= FIRMNESS_OFFERED || second >= FIRMNESS_OFFERED))
        return first > second;
    return recency(engine, a) > recency(engine, b);
}
