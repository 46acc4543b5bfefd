#include "interpreter/reasons/deductions.h"

#include "common/model/suppose.h"

/* What set a deduction off, if that still has its value. */
static Assignment trigger_of(const Engine *engine, const Binding *binding)
{
    const Binding *basis = engine_basis(engine, binding);
    if (!basis || basis->symbol == binding->symbol ||
        !engine_has_value(engine, basis->symbol, basis->value))
        return (Assignment){NONE, NONE};
    return (Assignment){basis->symbol, basis->value};
}

/* The member that has won its choice is an exclusion's only premise. */
static SymbolId winner_of(const Collector *collector, const Binding *binding)
{
    const Support support = engine_support(collector->engine, binding);
    return node_subject(&collector->rulebase->nodes.items[support.items[0].node]);
}

static void add_raise(const Collector *collector, const Binding *binding, Reason reason)
{
    const Engine *engine = collector->engine;
    const SymbolId dependent = reason.rule.symbol;
    const bool needs_only_m =
        engine_allows_m(engine, binding->symbol) &&
        (engine_value(engine, dependent) == VALUE_M || !engine_allows_m(engine, dependent));
    const bool is_by_default =
        suppose_own_value(engine_evaluator(engine), binding->symbol, NONE) == binding->value;
    if (is_by_default && !reason.is_frozen &&
        (binding->only_confirms || (needs_only_m && binding->value == VALUE_Y)))
        return;
    reason.kind = engine_value(engine, dependent) == VALUE_N ? REASON_LEFT_ON : REASON_NEEDED;
    collector_add_due_to(collector, reason, dependent);
}

static void add_cap(const Collector *collector, const Binding *binding, Reason reason)
{
    const Engine *engine = collector->engine;
    const Binding *basis = engine_basis(engine, binding);
    const Value ceiling =
        link_ceiling(engine_evaluator(engine), rule_link(engine_rulebase(engine), binding->rule));
    if (ceiling <= binding->value) {
        collector_add_due_to(collector, reason, reason.rule.ancestor);
    } else if (basis && basis->symbol == reason.rule.ancestor &&
               (basis->value != VALUE_M || binding->value == VALUE_M)) {
        reason.kind = REASON_LEFT_DOWN;
        reason.other = (Assignment){basis->symbol, basis->value};
        collector_add(collector, reason, (Premises){.nodes = {NODE_N}});
    }
}

static bool is_default_member(const Rulebase *rulebase, uint32_t index, SymbolId member)
{
    const Choice *choice = &rulebase->choices.items[index];
    return rulebase_member(rulebase, choice, choice->preferred) == member;
}

static void add_deduction(const Collector *collector, const Binding *binding)
{
    static const ReasonKind kinds[] = {
        [CAUSE_REQUIREMENT] = REASON_REQUIRED, [CAUSE_RANGE] = REASON_NEAREST,
        [CAUSE_DEPENDENT] = REASON_NEEDED,     [CAUSE_ANCESTOR] = REASON_HELD_DOWN,
        [CAUSE_EXCLUSION] = REASON_EXCLUDED,   [CAUSE_HIDING] = REASON_GAVE_WAY,
        [CAUSE_PICK] = REASON_CHOICE_DEFAULT,  [CAUSE_GUESS] = REASON_INFERRED,
        [CAUSE_GOAL] = REASON_INFERRED,
    };
    const Engine *engine = collector->engine;
    const Symbol *symbol = rulebase_symbol(collector->rulebase, binding->symbol);
    const Conflict rule = engine_rule_of(engine, binding);
    Reason reason = collector_reason(collector, kinds[binding->cause]);
    reason.is_frozen = binding->firmness == FIRMNESS_FROZEN;
    Premises premises = cite_conflict(collector->explainer, rule, &reason);
    switch (binding->cause) {
    case CAUSE_DEPENDENT:
        add_raise(collector, binding, reason);
        return;
    case CAUSE_ANCESTOR:
        add_cap(collector, binding, reason);
        return;
    case CAUSE_EXCLUSION:
        collector_add_due_to(collector, reason, winner_of(collector, binding));
        return;
    case CAUSE_REQUIREMENT:
        reason.other = trigger_of(engine, binding);
        premises = (Premises){.support = engine_support(engine, binding)};
        break;
    case CAUSE_RANGE:
        reason.other = (Assignment){binding->symbol, engine_node_value(engine, symbol->fallback)};
        premises = (Premises){.support = engine_support(engine, binding)};
        break;
    case CAUSE_HIDING:
        premises = (Premises){.nodes = {symbol->visible}};
        break;
    case CAUSE_PICK:
        if (!is_default_member(collector->rulebase, rule.index, binding->symbol))
            reason.kind = REASON_PASSED_ON;
        break;
    case CAUSE_GUESS:
        if (!engine_answer(engine, binding->symbol) &&
            suppose_own_value(engine_evaluator(engine), binding->symbol, NONE) == binding->value)
            return;
        break;
    default:
        break;
    }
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
        collector_add_plain(collector, binding->is_line ? REASON_LOADED : REASON_ANSWERED,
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
