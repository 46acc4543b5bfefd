/*
 * Dependency links. When a dependent exceeds its ancestor, the one with the weaker claim moves:
 * the dependent down, or the ancestor up. What a link binds is only a bound, so a review may move
 * it.
 */
#include "interpreter/engine/deduce/deducer.h"
#include "interpreter/engine/deduce/force.h"
#include "interpreter/engine/deduce/support.h"

static const Symbol *record(const Engine *engine, SymbolId symbol)
{
    return rulebase_symbol(engine->rulebase, symbol);
}

static bool is_trit(const Engine *engine, SymbolId symbol)
{
    return record(engine, symbol)->type == TYPE_TRIT;
}

static bool is_logical_question(const Engine *engine, SymbolId symbol)
{
    return engine_is_question(engine, symbol) && type_is_logical(record(engine, symbol)->type);
}

/* The smallest value of the ancestor that allows what the dependent has. */
static Value floor_for(const Engine *engine, const Link *link)
{
    if (!engine_allows_m(engine, link->ancestor))
        return VALUE_Y;
    return is_trit(engine, link->dependent) ? engine_value(engine, link->dependent) : VALUE_M;
}

/* Whether the ancestor would have to be y even if trits were switched on later. */
static bool needs_y_for_good(const Engine *engine, const Link *link)
{
    if (floor_for(engine, link) != VALUE_Y)
        return false;
    if (!is_trit(engine, link->ancestor) || is_trit(engine, link->dependent))
        return true;
    return evaluator_firmness(engine->evaluator, engine->rulebase->heading.trits) ==
           FIRMNESS_FROZEN;
}

/* The other end of the link is the first premise. What a frozen end forces outright is frozen. */
static void bind_ancestor(Engine *engine, RuleId rule, Value value, Firmness firmness)
{
    const Link *link = rule_link(engine->rulebase, rule);
    if (engine_is_frozen(engine, link->dependent) && needs_y_for_good(engine, link))
        firmness = FIRMNESS_FROZEN;
    support_begin(engine);
    support_add(engine, node_of(engine, link->dependent));
    if (is_trit(engine, link->ancestor)) {
        support_watch(engine, engine->rulebase->heading.trits);
        support_watch(engine, state_capped_default(engine, link->ancestor));
    }
    support_bind(engine, (Binding){link->ancestor, value, rule, (uint8_t)firmness,
                                   .cause = CAUSE_DEPENDENT});
}

static void bind_dependent(Engine *engine, RuleId rule)
{
    const Link *link = rule_link(engine->rulebase, rule);
    const Value ceiling = link_ceiling(engine->evaluator, link);
    const bool freezes =
        ceiling == VALUE_N && firmness_of(engine, link->ancestor) == FIRMNESS_FROZEN;
    support_begin(engine);
    support_add(engine, node_of(engine, link->ancestor));
    if (is_trit(engine, link->dependent))
        support_watch(engine, record(engine, link->dependent)->fallback);
    support_bind(engine,
                 (Binding){link->dependent, ceiling, rule,
                           freezes ? FIRMNESS_FROZEN : FIRMNESS_CHILLED, .cause = CAUSE_ANCESTOR});
}

/* Whether this transaction bound the symbol, and not merely through a pick. */
static bool is_newly_chosen(const Engine *engine, SymbolId symbol)
{
    return is_new(engine, top_of(engine, symbol)) && !top_of(engine, symbol)->is_automatic;
}

/* An ancestor that is on only by default is kept on for a dependent that was set. */
static bool needs_ancestor_confirmed(const Engine *engine, const Link *link)
{
    const Binding *top = top_of(engine, link->ancestor);
    if (engine_value(engine, link->dependent) == VALUE_N ||
        !is_newly_chosen(engine, link->dependent) || !is_logical_question(engine, link->ancestor))
        return false;
    if (!top || (top->is_automatic && !top->only_confirms))
        return true;
    return engine_is_frozen(engine, link->dependent) && top->firmness != FIRMNESS_FROZEN &&
           needs_y_for_good(engine, link);
}

/* A default that an answer has just capped is kept down, so that it is left down later on. */
static bool needs_cap_confirmed(const Engine *engine, const Link *link)
{
    if (top_of(engine, link->dependent) || !is_newly_chosen(engine, link->ancestor))
        return false;
    const Value ceiling = link_ceiling(engine->evaluator, link);
    const bool has_fallen =
        value_compare(engine->rulebase->values, engine_value(engine, link->ancestor),
                      state_base_value(engine, link->ancestor)) < 0;
    return has_fallen && engine_value(engine, link->dependent) == ceiling &&
           engine_node_value(engine, record(engine, link->dependent)->fallback) > ceiling;
}

/* A value that links gave as m is only a bound, so they may move it further the same way. */
static bool can_move(const Engine *engine, SymbolId symbol, Cause way)
{
    const Binding *top = top_of(engine, symbol);
    if (!top || top->firmness < FIRMNESS_CHILLED)
        return true;
    return top->firmness == FIRMNESS_CHILLED && top->value == VALUE_M && top->cause == way;
}

static bool dependent_prevails(const Engine *engine, const Link *link)
{
    if (!is_logical_question(engine, link->ancestor))
        return firmness_of(engine, link->dependent) >= FIRMNESS_OFFERED;
    const Binding *top = top_of(engine, link->ancestor);
    if (is_new(engine, top) && top->cause == CAUSE_DEPENDENT && !top->is_automatic &&
        can_move(engine, link->ancestor, CAUSE_DEPENDENT))
        return true;
    return !support_outranks(engine, link->ancestor, link->dependent) ||
           !can_move(engine, link->dependent, CAUSE_ANCESTOR);
}

static bool raise_ancestor(Engine *engine, RuleId rule)
{
    const Link *link = rule_link(engine->rulebase, rule);
    if (!engine_is_question(engine, link->ancestor))
        return force_ancestor(engine, rule, floor_for(engine, link));
    if (!is_logical_question(engine, link->ancestor) ||
        !can_move(engine, link->ancestor, CAUSE_DEPENDENT))
        return false;
    bind_ancestor(engine, rule, floor_for(engine, link), FIRMNESS_CHILLED);
    return true;
}

static Stage mend(Engine *engine, RuleId rule, Stage stage)
{
    const Link *link = rule_link(engine->rulebase, rule);
    if (rule_holds(engine->evaluator, rule)) {
        if (needs_ancestor_confirmed(engine, link))
            bind_ancestor(engine, rule, engine_value(engine, link->ancestor), FIRMNESS_FREE);
        else if (needs_cap_confirmed(engine, link))
            bind_dependent(engine, rule);
        return STAGE_COUNT;
    }
    if (dependent_prevails(engine, link)) {
        if (stage == STAGE_LOWER)
            return STAGE_RAISE;
        if (raise_ancestor(engine, rule) ||
            support_keep_values(engine, rule, node_of(engine, link->ancestor)))
            return STAGE_COUNT;
        if (stage != STAGE_YIELD && firmness_of(engine, link->dependent) == FIRMNESS_OFFERED)
            return STAGE_YIELD;
    }
    if (can_move(engine, link->dependent, CAUSE_ANCESTOR))
        bind_dependent(engine, rule);
    return STAGE_COUNT;
}

/* Whether a binding is an answer that can be changed, or a side effect of one. */
static bool is_due_to_answer(const Binding *binding)
{
    return binding->occasion != OCCASION_START && !binding->is_automatic &&
           binding->firmness != FIRMNESS_OFFERED;
}

/*
 * CML2's first exception. Dependents that went off with an answer to their ancestor do not spring
 * back when something else raises it.
 */
static bool is_left_down(const Engine *engine, const Binding *cap)
{
    const Binding *basis = engine_basis(engine, cap);
    if (!basis || !basis->is_live || !is_due_to_answer(basis))
        return false;
    return basis->symbol == rule_link(engine->rulebase, cap->rule)->ancestor &&
           (basis->cause == CAUSE_ANSWER || basis->cause == CAUSE_ANCESTOR);
}

/*
 * Its second. Answering n to a dependent that was on as a side effect leaves its ancestors on, or
 * it would vanish from the menu as it was answered.
 */
static bool is_left_on(const Engine *engine, const Link *link)
{
    const Binding *top = top_of(engine, link->dependent);
    if (!top || top->cause != CAUSE_ANSWER)
        return false;
    const Binding *below = journal_below(&engine->journal, top);
    return below && below->value != VALUE_N && is_due_to_answer(below);
}

static bool has_same_basis(const Engine *engine, const Binding *deduction)
{
    const Premise *other_end = engine_support(engine, deduction).items;
    return other_end->basis == engine->evaluator->bases[other_end->node];
}

static Value review_cap(const Engine *engine, const Binding *cap)
{
    Value ceiling = link_ceiling(engine->evaluator, rule_link(engine->rulebase, cap->rule));
    if (!has_same_basis(engine, cap))
        ceiling = is_left_down(engine, cap) ? cap->value : VALUE_Y;
    if (ceiling == VALUE_Y)
        return NONE;
    const Binding *below = journal_below(&engine->journal, cap);
    const Value uncapped =
        below ? below->value : engine_node_value(engine, record(engine, cap->symbol)->fallback);
    return uncapped < ceiling ? uncapped : ceiling;
}

static Value review_raise(const Engine *engine, const Binding *raise)
{
    const Link *link = rule_link(engine->rulebase, raise->rule);
    if (engine_value(engine, link->dependent) == VALUE_N && !is_left_on(engine, link))
        return NONE;
    if (engine_value(engine, link->dependent) == VALUE_N)
        return raise->value == VALUE_M && !engine_allows_m(engine, raise->symbol) ? VALUE_Y
                                                                                  : raise->value;
    if (raise->symbol != link->ancestor)
        return support_holds(engine, raise) ? raise->value : NONE;
    if (!has_same_basis(engine, raise))
        return NONE;
    const Binding *below = journal_below(&engine->journal, raise);
    const bool is_y_by_default =
        !engine_answer(engine, raise->symbol) &&
        engine_node_value(engine, state_capped_default(engine, raise->symbol)) == VALUE_Y;
    return is_y_by_default || (below && below->value == VALUE_Y) ? VALUE_Y
                                                                 : floor_for(engine, link);
}

static Value review(const Engine *engine, const Binding *deduction)
{
    return (deduction->cause == CAUSE_ANCESTOR ? review_cap : review_raise)(engine, deduction);
}

const Deducer link_deducer = {.stages = 1U << STAGE_LOWER, .mend = mend, .review = review};
