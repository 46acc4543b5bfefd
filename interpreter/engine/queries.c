/* What can be read off the engine's state, without deducing anything. */
#include "common/model/untyped.h"
#include "interpreter/engine/state.h"

const Requests *engine_requests(const Engine *engine)
{
    return &engine->requests;
}

const Conflicts *engine_refusal(const Engine *engine)
{
    return &engine->refusal;
}

const Changes *engine_changes(const Engine *engine)
{
    return &engine->changes;
}

Conflict rule_as_conflict(const Rulebase *rulebase, RuleId rule)
{
    if (rule >= rule_of_choice(rulebase, 0))
        return (Conflict){CONFLICT_CHOICE, rule - rule_of_choice(rulebase, 0)};
    if (rule >= rule_of_link(rulebase, 0))
        return (Conflict){CONFLICT_LINK, rule - rule_of_link(rulebase, 0)};
    return (Conflict){CONFLICT_CONSTRAINT, rule};
}

RuleId rule_of_conflict(const Rulebase *rulebase, Conflict conflict)
{
    switch (conflict.kind) {
    case CONFLICT_CONSTRAINT:
        return conflict.index;
    case CONFLICT_LINK:
        return rule_of_link(rulebase, conflict.index);
    case CONFLICT_CHOICE:
        return rule_of_choice(rulebase, conflict.index);
    default:
        return NONE;
    }
}

bool conflicts_include(const Conflicts *conflicts, Conflict conflict)
{
    array_each (const Conflict, each, conflicts)
        if (each->kind == conflict.kind && each->index == conflict.index)
            return true;
    return false;
}

const Request *engine_request_for(const Engine *engine, SymbolId symbol)
{
    const uint32_t at = engine->request_of[symbol];
    const bool known = at < engine->requests.count && engine->requests.items[at].symbol == symbol;
    return known ? &engine->requests.items[at] : NULL;
}

Limit engine_limit_behind(const Engine *engine, Conflict conflict)
{
    const RuleId rule = rule_of_conflict(engine->rulebase, conflict);
    return rule == NONE || !engine->limits ? LIMIT_NOT_REACHED : engine->limits[rule];
}

const Rulebase *engine_rulebase(const Engine *engine)
{
    return engine->rulebase;
}

const Evaluator *engine_evaluator(const Engine *engine)
{
    return engine->evaluator;
}

Value engine_value(const Engine *engine, SymbolId symbol)
{
    return evaluator_symbol(engine->evaluator, symbol);
}

Value engine_node_value(const Engine *engine, NodeId node)
{
    return engine->evaluator->values[node];
}

bool engine_value_fits(const Engine *engine, SymbolId symbol, Value present, Value wanted)
{
    Values *values = engine->rulebase->values;
    if (present == wanted)
        return true;
    if (rulebase_symbol(engine->rulebase, symbol)->flags & SYMBOL_OPTIONAL)
        wanted = untyped_is_true(values, wanted) ? untyped_data(values, wanted) : VALUE_ZERO;
    return value_compare(values, present, wanted) == 0;
}

bool engine_has_value(const Engine *engine, SymbolId symbol, Value value)
{
    return engine_value_fits(engine, symbol, engine_value(engine, symbol), value);
}

bool engine_holds(const Engine *engine, NodeId node)
{
    return evaluator_holds(engine->evaluator, node);
}

bool engine_is_visible(const Engine *engine, SymbolId symbol)
{
    return engine_holds(engine, rulebase_symbol(engine->rulebase, symbol)->visible);
}

bool engine_is_saved(const Engine *engine, SymbolId symbol)
{
    return engine_holds(engine, rulebase_symbol(engine->rulebase, symbol)->saved);
}

bool engine_is_frozen(const Engine *engine, SymbolId symbol)
{
    const Binding *top = top_of(engine, symbol);
    return top && top->firmness == FIRMNESS_FROZEN;
}

bool engine_is_as_is(const Engine *engine)
{
    return engine->as_is;
}

bool engine_is_question(const Engine *engine, SymbolId symbol)
{
    return rulebase_symbol(engine->rulebase, symbol)->flags & SYMBOL_QUESTION;
}

bool engine_is_gated(const Engine *engine, SymbolId symbol)
{
    return rulebase_symbol(engine->rulebase, symbol)->flags & SYMBOL_GATED;
}

bool engine_heeds_answer(const Engine *engine, SymbolId symbol)
{
    return engine_is_question(engine, symbol) &&
           (!engine_is_gated(engine, symbol) || engine_is_visible(engine, symbol));
}

bool engine_enforces_answer(const Engine *engine, SymbolId symbol)
{
    return engine_is_question(engine, symbol) && !engine_is_gated(engine, symbol);
}

bool engine_allows_m(const Engine *engine, SymbolId symbol)
{
    return rulebase_symbol(engine->rulebase, symbol)->type == TYPE_TRIT &&
           engine_holds(engine, engine->rulebase->heading.trits);
}

/* A deduction that agrees with the binding below is not the real cause, unless it freezes that. */
const Binding *engine_binding(const Engine *engine, SymbolId symbol)
{
    const Binding *binding = top_of(engine, symbol);
    while (binding && binding->rule != NONE && binding->firmness != FIRMNESS_FROZEN) {
        const Binding *below = journal_below(&engine->journal, binding);
        if (!below || below->value != binding->value || binding->cause == CAUSE_GOAL)
            break;
        binding = below;
    }
    return binding;
}

const Binding *engine_answer(const Engine *engine, SymbolId symbol)
{
    return journal_find(&engine->journal, symbol, CAUSE_ANSWER);
}

Conflict engine_rule_of(const Engine *engine, const Binding *binding)
{
    return rule_as_conflict(engine->rulebase, binding->rule);
}

Support engine_support(const Engine *engine, const Binding *binding)
{
    return journal_support(&engine->journal, binding);
}

const Binding *engine_basis(const Engine *engine, const Binding *binding)
{
    const Support support = engine_support(engine, binding);
    return state_latest_in(engine, &support);
}

const Binding *engine_lost_binding(const Engine *engine, const Change *change)
{
    return journal_binding(&engine->journal, change->lost);
}

uint32_t engine_capping_link(const Engine *engine, SymbolId symbol)
{
    const Rulebase *rulebase = engine->rulebase;
    if (rulebase->links.count == 0)
        return NONE;
    index_each (rule, &engine->agenda.watchers, node_of(engine, symbol)) {
        const Link *link =
            rule_kind(rulebase, *rule) == RULE_LINK ? rule_link(rulebase, *rule) : NULL;
        if (link && link->dependent == symbol &&
            link_ceiling(engine->evaluator, link) == engine_value(engine, symbol))
            return rule_as_conflict(rulebase, *rule).index;
    }
    return NONE;
}

bool engine_is_set(const Engine *engine, SymbolId symbol)
{
    stack_each (binding, &engine->journal, symbol)
        if (binding->cause == CAUSE_ANSWER || binding->occasion == OCCASION_ANSWER)
            return true;
    if (!top_of(engine, symbol) || engine->was_guessed[symbol])
        return engine->was_guessed[symbol];
    const Value by_default = engine_node_value(engine, state_capped_default(engine, symbol));
    const bool is_raised = by_default == VALUE_M && !engine_allows_m(engine, symbol);
    return engine_value(engine, symbol) != (is_raised ? VALUE_Y : by_default);
}

bool engine_is_deduced(const Engine *engine, SymbolId symbol)
{
    const Binding *binding = engine_binding(engine, symbol);
    if (!binding || binding->only_confirms)
        return false;
    return binding->cause != CAUSE_ANSWER && binding->cause != CAUSE_PICK &&
           binding->cause != CAUSE_EXCLUSION;
}

const Binding *engine_inference(const Engine *engine, SymbolId symbol)
{
    stack_each (binding, &engine->journal, symbol)
        if (binding->cause != CAUSE_ANSWER)
            return binding;
    return NULL;
}

const Binding *state_latest_in(const Engine *engine, const Support *support)
{
    uint32_t latest = 0;
    array_each (const Premise, premise, support)
        if (premise->basis > latest)
            latest = premise->basis;
    return latest == 0 ? NULL : journal_binding(&engine->journal, latest - 1);
}

/* A choice also watches what its members' visibility reads; a group watches only its members. */
static bool has_member(const Rulebase *rulebase, const Choice *choice, SymbolId watched)
{
    return choice->entry == NONE || choice->entry == rulebase_choice_of(rulebase, watched);
}

/* Choices are the last rules, so they are at the end of the list of watchers. */
RuleId state_choice_of(const Engine *engine, SymbolId member, RuleId before)
{
    const Rulebase *rulebase = engine->rulebase;
    const Index *watchers = &engine->agenda.watchers;
    if (rulebase->choices.count == 0)
        return NONE;
    const NodeId node = node_of(engine, member);
    for (uint32_t at = watchers->starts[node + 1]; at-- > watchers->starts[node];) {
        const RuleId rule = watchers->items[at];
        if (rule < rule_of_choice(rulebase, 0))
            break;
        if (rule < before && has_member(rulebase, rule_choice(rulebase, rule), member))
            return rule;
    }
    return NONE;
}

NodeId state_capped_default(const Engine *engine, SymbolId question)
{
    const Node *node = &engine->rulebase->nodes.items[node_of(engine, question)];
    while (node->op == OP_SYMBOL || node->op == OP_RAISE)
        node = &engine->rulebase->nodes.items[node->operands[0]];
    return node->op == OP_ANSWER ? node->operands[1] : NODE_N;
}
