/* Rules are judged here on an evaluator of its own, with none of the engine's help. */
#include "tests/property/needs.h"

#include "interpreter/engine/state.h"
#include "interpreter/reasons/causes.h"
#include "interpreter/reasons/wording.h"

static Value own_answer(const Engine *engine, SymbolId symbol)
{
    const Binding *answer = engine_answer(engine, symbol);
    return answer ? answer->value : NONE;
}

static Evaluator *evaluate_with(Arena *arena, const Engine *engine, SymbolId symbol, Value answer)
{
    Evaluator *evaluator = evaluator_create(arena, engine_rulebase(engine), false);
    for (SymbolId id = 0; id < engine_rulebase(engine)->symbols.count; id++)
        evaluator->answers[id] = engine_evaluator(engine)->answers[id];
    evaluator->answers[symbol].value = answer;
    evaluator_start_over(evaluator);
    return evaluator;
}

static bool breaks_link(const Evaluator *evaluator, const Link *link)
{
    const Value dependent = evaluator_symbol(evaluator, link->dependent);
    const Value ancestor = evaluator_symbol(evaluator, link->ancestor);
    if (dependent == VALUE_N || !value_is_trit(dependent))
        return false;
    if (ancestor == VALUE_M && dependent == VALUE_Y)
        return rulebase_symbol(evaluator->rulebase, link->dependent)->type == TYPE_TRIT;
    return !value_is_on(evaluator->rulebase->values, ancestor);
}

/* A pick that would be hidden is as good as none. */
static bool breaks_choice(const Evaluator *evaluator, const Choice *choice)
{
    uint32_t on = 0;
    bool is_any_visible = false;
    for (uint32_t at = 0; at < choice->count; at++) {
        const SymbolId member = rulebase_member(evaluator->rulebase, choice, at);
        on += evaluator_symbol(evaluator, member) != VALUE_N;
        is_any_visible |=
            evaluator_holds(evaluator, rulebase_symbol(evaluator->rulebase, member)->visible);
    }
    return on > 1 || (on == 0 && is_any_visible && evaluator_holds(evaluator, choice->needed));
}

static bool breaks_rule(const Evaluator *evaluator, uint32_t line)
{
    const Rulebase *rulebase = evaluator->rulebase;
    bool breaks = false;
    array_each (const Constraint, rule, &rulebase->constraints)
        breaks |= (!line || rule->place.line == line) && rule->kind != CONSTRAINT_ADVISORY &&
                  !evaluator_holds(evaluator, rule->condition);
    array_each (const Link, rule, &rulebase->links)
        breaks |= (!line || rule->place.line == line) && breaks_link(evaluator, rule);
    array_each (const Choice, rule, &rulebase->choices)
        breaks |= (!line || rule->place.line == line) && breaks_choice(evaluator, rule);
    return breaks;
}

/* Works all out again from the other questions' values, as if nothing followed from this one. */
static void keep_other_values(Evaluator *evaluator, const Engine *engine, SymbolId symbol)
{
    Value *values = evaluator->values;
    for (NodeId id = 0; id < evaluator->rulebase->nodes.count; id++) {
        const Node *node = &evaluator->rulebase->nodes.items[id];
        const NodeId *operands = node->operands;
        if (node->op == OP_SYMBOL && node_subject(node) != symbol &&
            engine_is_question(engine, node_subject(node)))
            values[id] = engine_node_value(engine, id);
        else if (node->op == OP_SYMBOL)
            values[id] = values[operands[0]];
        else if (node->op > OP_RANK)
            values[id] = operator_apply(evaluator->rulebase->values, node->op, values[operands[0]],
                                        values[operands[1]], values[operands[2]]);
    }
}

bool needs_breaks_rule(Arena *arena, const Engine *engine, SymbolId symbol, Value answer,
                       uint32_t line)
{
    Arena *scratch = arena_child(arena);
    Evaluator *evaluator = evaluate_with(scratch, engine, symbol, answer);
    bool breaks = breaks_rule(evaluator, line);
    keep_other_values(evaluator, engine, symbol);
    breaks = breaks || breaks_rule(evaluator, line);
    for (SymbolId id = 0; id < evaluator->rulebase->symbols.count; id++)
        if (id != symbol && evaluator->answers[id].only_confirms)
            evaluator->answers[id] = NO_ANSWER;
    evaluator_start_over(evaluator);
    breaks = breaks || breaks_rule(evaluator, line);
    arena_free(scratch);
    return breaks;
}

/*
 * The manual states these exceptions. An answer that was lowered and then raised again stays off
 * what it was, just as one that was only lowered does.
 */
static bool is_exempt(const Engine *engine, const Reason *reason)
{
    const Binding *cap = journal_find(&engine->journal, reason->symbol, CAUSE_ANCESTOR);
    const Value answer = own_answer(engine, reason->symbol);
    if (reason->kind == REASON_INFERRED)
        return answer != NONE && cap && cap->value < answer && cap->value < reason->value;
    if (reason->kind == REASON_NEEDED)
        return answer != NONE && answer > reason->value;
    return reason->kind == REASON_LEFT_ON || reason->kind == REASON_LEFT_DOWN ||
           reason->kind == REASON_GAVE_WAY;
}

const char *needs_check(Arena *arena, const Engine *engine)
{
    const Explainer explainer = explainer_create(arena, engine);
    for (SymbolId symbol = 0; symbol < explainer.rulebase->symbols.count; symbol++) {
        const Binding *binding = engine_binding(engine, symbol);
        if (!binding || binding->cause == CAUSE_ANSWER)
            continue;
        Arena *scratch = arena_child(arena);
        const Evaluator *without =
            evaluate_with(scratch, engine, symbol, own_answer(engine, symbol));
        const bool is_needless =
            evaluator_symbol(without, symbol) != engine_value(engine, symbol) &&
            !breaks_rule(without, 0);
        arena_free(scratch);
        const Reason reason = causes_chief(&explainer, symbol);
        if (is_needless && !is_exempt(engine, &reason))
            return string_format(arena, "no rule needs %s",
                                 wording_cause(arena, explainer.rulebase, &reason));
    }
    return NULL;
}
